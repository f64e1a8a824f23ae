package setup

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/editor"
	"github.com/saddle/saddle/tui/internal/form"
)

// canEdit reports whether there is a formula, and data to check another against.
func (p *Pane) canEdit() bool {
	in := p.Snapshot.Instance
	return in != nil && in.Spec.Problem == p.Spec().Problem && p.Spec().Objective() != ""
}

func (p *Pane) editFormula() {
	if p.canEdit() {
		p.Open(editor.New(p.State, p.Snapshot.Instance.Instance, p.Spec(), p.raceFormula))
	}
}

func (p *Pane) formulaField() form.Field {
	return form.Field{Label: "Formula", Value: p.Spec().Kind().Formula, About: "What is minimised. E edits it.", Open: p.editFormula, Opens: "edit"}
}

// raceFormula races on a spec with another formula. Runs that are still the first
// ones give way to those that suit it.
func (p *Pane) raceFormula(spec problem.Spec) error {
	setup := p.Snapshot.Setup
	first := p.Spec().Kind().Methods(p.Snapshot.Instance.Problem)
	setup.Problem = spec
	p.posed()
	if slices.EqualFunc(first, p.Methods(), func(a, b solve.Method) bool { return a.Normalized() == b }) {
		_, methods := Defaults(p.State, spec)
		return p.Load(setup, methods...)
	}
	return p.Load(setup)
}
