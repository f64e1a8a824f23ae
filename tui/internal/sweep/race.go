package sweep

import (
	"cmp"
	"errors"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/screen"
)

// toRace returns the problem that Enter races, and the runs that it races there.
func (m *Model) toRace() (v result.Variant, runs []result.Run, ok bool) {
	if m.view == suiteView {
		v, ok = m.suite.variant()
		return v, slices.DeleteFunc(m.file.Part(v).Runs, func(r result.Run) bool { return r.Status == result.Failed }), ok
	}
	tile := m.selected()
	if tile == nil {
		return v, nil, false
	}
	if m.view != fairView {
		return tile.Variant, []result.Run{tile.Run}, true
	}
	for _, s := range m.standings() {
		if s.Variant == tile.Variant {
			runs = append(runs, s.Run)
		}
	}
	return tile.Variant, runs, true
}

// race sends the selected cell to the Race screen, or each method's best, or the selected problem.
func (m *Model) race() error {
	v, runs, _ := m.toRace()
	keepRuns := m.view == pathView && !m.opened()
	var methods []solve.Method
	for _, run := range runs[:min(len(runs), lab.MaxRuns)] {
		method, err := solve.ParseMethod(cmp.Or(run.Chosen, run.Method))
		if err != nil && !keepRuns {
			return err
		}
		methods = append(methods, method)
	}
	setup := m.state.Snapshot.Setup
	if m.view == suiteView || m.opened() {
		e := m.file.Entry(v)
		setup.Problem, setup.Tol, setup.MaxIter = e.Problem.Spec(), e.Settings.Tol, e.Settings.MaxIter
	}
	var err error
	if setup.Problem, err = v.Apply(setup.Problem); err != nil {
		return err
	}
	switch {
	case len(methods) == 0:
		return errors.New("no method has run on this problem")
	case keepRuns:
		err = m.state.Load(setup)
	case m.view != mapView || m.opened():
		err = m.state.Load(setup, methods...)
	case v != result.Variant{}:
		if err = m.state.Load(setup); err == nil {
			err = m.state.AddRun(methods[0])
		}
	default:
		if err = m.state.AddRun(methods[0]); err == nil {
			m.state.Race.Restart()
		}
	}
	if err == nil {
		m.state.Show(screen.Race)
	}
	return err
}
