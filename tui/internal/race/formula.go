package race

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/editor"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
)

// canEdit reports whether there is a formula, and data to check another against.
func (m *Model) canEdit() bool {
	in := m.Snapshot.Instance
	return in != nil && in.Spec.Problem == m.Spec().Problem && m.Spec().Objective() != ""
}

func (m *Model) formulaKeys() keys.Table {
	return keys.Table{{Keys: []string{"E"}, Short: "formula", Help: "show the problem as a formula, and edit it", Group: "Settings",
		Off: !m.canEdit(), Do: keys.Run(m.editFormula)}}
}

func (m *Model) editFormula() {
	if m.canEdit() {
		m.Open(editor.New(m.State, m.Snapshot.Instance.Instance, m.Spec(), m.raceFormula))
	}
}

func (m *Model) formulaField() form.Field {
	return form.Field{Label: "Formula", Value: m.Spec().Kind().Formula, About: "What is minimised. E edits it.", Open: m.editFormula, Opens: "edit"}
}

// raceFormula races on a spec with another formula. Runs that are still the first
// ones give way to those that suit it.
func (m *Model) raceFormula(spec problem.Spec) error {
	setup := m.Snapshot.Setup
	first := m.Spec().Kind().Methods(m.Snapshot.Instance.Problem)
	setup.Problem = spec
	m.charts.Axis.Reset()
	m.welcome = false
	if slices.EqualFunc(first, m.Methods(), func(a, b solve.Method) bool { return a.Normalized() == b }) {
		_, methods := Defaults(m.State, spec)
		return m.Load(setup, methods...)
	}
	return m.Load(setup)
}
