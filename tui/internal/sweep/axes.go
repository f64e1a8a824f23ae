package sweep

import (
	"errors"
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/lab/result"
	engine "github.com/saddle/saddle/internal/lab/sweep"
)

// refine zooms in on the selected cell.
func (m *Model) refine() error {
	g, cell, across := m.grid(), m.selected().Cell, m.heat.Grid().Across
	finer := engine.Refine(across, g.axes[across], cell.Value(across))
	if finer == nil {
		return errors.New("this cell has no " + across.Symbol() + " to refine around; select one with a number")
	}
	if m.view == fairView { // the other methods keep their own best cells
		finer = union(g.axes[across], finer)
	}
	before := g.axes
	if err := m.setAxis(across, finer); err != nil {
		return err
	}
	g.undo, m.follow = append(g.undo, before), true
	return nil
}

func union(a, b []string) []string {
	return slices.Concat(a, slices.DeleteFunc(b, func(value string) bool { return slices.Contains(a, value) }))
}

func (m *Model) back() {
	g := m.grid()
	g.axes, g.undo = g.undo[len(g.undo)-1], g.undo[:len(g.undo)-1]
	m.follow = true
	m.start()
}

// setAxis sweeps other values of one setting, or with none leaves it alone.
func (m *Model) setAxis(axis result.Axis, values []string) error {
	axes := maps.Clone(m.grid().axes)
	axes[axis] = values
	return m.setAxes(axes)
}

func (m *Model) setAxes(axes engine.Axes) error {
	before := m.grid().axes
	m.grid().axes = axes
	if _, err := m.prepare(); err != nil {
		m.grid().axes = before
		return err
	}
	m.start()
	return nil
}

// nextAxis sweeps τ against the next setting that applies.
func (m *Model) nextAxis() {
	others, axes := result.Axes[1:], m.grid().axes
	current := slices.IndexFunc(others, func(a result.Axis) bool { return len(axes[a]) > 0 })
	for i := range others {
		axis := others[(current+1+i)%len(others)]
		if m.off(axis) == "" && m.setAxes(engine.Axes{result.Tau: axes[result.Tau], axis: m.suggestion(axis)}) == nil {
			m.follow = true
			return
		}
	}
}
