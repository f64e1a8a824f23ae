package sweep

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	engine "github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/screen"
)

// guestCells is the most cells in a sweep on a shared server.
const guestCells = 100

// job is a sweep running in the background.
type job struct {
	*engine.Sweep
	stop context.CancelFunc
	done chan struct{}
	err  error // set before done is closed
}

// allowed says why a plan may not run here.
func allowed(state *screen.State, in *lab.Instance, plan engine.Plan) error {
	cells, err := plan.Cells(in.Spec)
	if err != nil {
		return err
	}
	if state.Guest != nil && len(cells) > guestCells {
		return fmt.Errorf("this server sweeps at most %d cells: use fewer values", guestCells)
	}
	for _, cell := range cells {
		p, _ := strconv.Atoi(cell.Value(result.P))
		if err := state.AllowsP(p); err != nil {
			return err
		}
		if cell.Variant == (result.Variant{}) {
			continue
		}
		spec, err := cell.Apply(in.Spec)
		if err == nil {
			err = state.Allows(spec)
		}
		if err != nil {
			return err
		}
	}
	return plan.Validate(in.Problem)
}

func (m *Model) plan(axes engine.Axes) engine.Plan {
	setup := m.state.Snapshot.Setup
	goal := lab.Goal{Tol: setup.Tol, MaxIter: cmp.Or(setup.MaxIter, lab.DefaultMaxIter), Timeout: m.state.Timeout}
	plan := engine.Plan{Methods: []solve.Method{m.method}, Axes: axes, Full: m.full, Goal: goal}
	switch m.view {
	case fairView:
		plan.Methods = m.raceMethods()
	case pathView:
		plan.Methods = []solve.Method{engine.Default}
	case suiteView:
		plan.Methods, plan.OwnTol = m.suiteMethods(), true
	}
	return plan
}

// raceMethods are the race's methods that can run, untuned, each once.
func (m *Model) raceMethods() []solve.Method {
	var methods []solve.Method
	for _, run := range m.state.Snapshot.Runs {
		if method := engine.Untuned(run.Method); run.Err == nil && !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	if len(methods) == 0 {
		return []solve.Method{m.method}
	}
	return methods
}

// suiteMethods are the race's methods, untuned. The default of the race's problem stands for each problem's own.
func (m *Model) suiteMethods() []solve.Method {
	methods := m.raceMethods()
	if best := solve.Best(m.state.Snapshot.Instance.Problem); slices.Contains(m.state.Methods(), best) {
		methods = slices.DeleteFunc(methods, func(method solve.Method) bool { return method == engine.Untuned(best) })
	}
	return append(methods, engine.Default)
}

// prepare returns the sweep that the view and its settings ask for.
func (m *Model) prepare() (*engine.Sweep, error) {
	in, plan, options := m.state.Snapshot.Instance, m.plan(m.grid().axes), engine.Options{Share: m.state.Share}
	if m.view == suiteView {
		problems, err := suite.Open(m.problems)
		if err != nil {
			return nil, err
		}
		return engine.NewBench(problems, plan, options)
	}
	if err := allowed(m.state, in, plan); err != nil {
		return nil, err
	}
	return engine.New(in, plan, options)
}

// startJob runs that sweep, taking what cells it can from earlier results.
func (m *Model) startJob() (*job, error) {
	s, err := m.prepare()
	if err != nil {
		return nil, err
	}
	for _, file := range m.earlier {
		s.Reuse(file)
	}
	j := &job{Sweep: s, done: make(chan struct{})}
	ctx, stop := context.WithCancel(m.ctx)
	j.stop = stop
	go func() {
		defer close(j.done)
		if err := s.Run(ctx); ctx.Err() == nil {
			j.err = err
		}
		j.stop()
	}()
	return j, nil
}

func (j *job) ended() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}
