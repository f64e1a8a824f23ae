// Package editor is the dialog in which a problem's formula is changed. It checks
// the formula as it is typed, and shows how it would be split and solved.
package editor

import (
	"context"
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

type editor struct {
	*screen.State
	instance *problem.Instance
	spec     problem.Spec
	race     func(problem.Spec) error
	opened   *formula.Formula // the instance's, which tells its unknowns from its data

	line     line
	chosen   int  // among the choices
	browsing bool // the arrows have moved it since the last edit

	verdict  verdict
	checking bool // one check runs at a time
	entered  bool // enter was the last key, so nothing counts as half typed
	places   [][]int
}

// verdict is what a check found of a text.
type verdict struct {
	editor         *editor
	text           string
	plan, warnings []string
	unknowns       []formula.Variable
	err            error
}

// New returns an editor of spec's formula, on an instance that has spec's data.
// Enter calls race with the changed spec.
func New(s *screen.State, in *problem.Instance, spec problem.Spec, race func(problem.Spec) error) screen.Dialog {
	e := &editor{State: s, instance: in, spec: spec, race: race, line: newLine(spec.Objective())}
	var err error
	if e.opened, err = formula.Parse(in.Spec.Objective()); err != nil {
		e.opened = &formula.Formula{}
	}
	e.checkNow()
	return e
}

func (e *editor) Keys() keys.Table {
	return keys.Table{
		{Keys: []string{"enter"}, Short: "race", Do: keys.Run(e.enter)},
		{Keys: []string{"tab"}, Short: "complete", Do: e.editing(func(tea.KeyMsg) { e.complete() })},
		{Keys: []string{"up", "down", "shift+tab"}, Label: "↑/↓", Short: "choose", Do: keys.Step(e.stepChoice, "up", "shift+tab")},
		{Keys: []string{"ctrl+r"}, Short: "reset", Do: e.editing(func(tea.KeyMsg) { e.reset() })},
		{Keys: []string{"esc"}, Short: "cancel", Do: keys.Run(e.Dismiss)},
		{Do: e.editing(e.line.press)},
	}
}

func (e *editor) editing(edit func(tea.KeyMsg)) func(tea.KeyMsg) tea.Cmd {
	return func(key tea.KeyMsg) tea.Cmd {
		edit(key)
		e.chosen, e.browsing, e.entered = 0, false, false
		return e.check()
	}
}

// reset brings back the problem's own formula, or else the one that the editor opened with.
func (e *editor) reset() {
	e.line = newLine(e.spec.Objective())
	if own, err := e.spec.WithObjective(""); err == nil && own.Objective() != "" {
		e.line = newLine(own.Objective())
	}
}

func (e *editor) checked() bool { return e.verdict.editor != nil && e.verdict.text == e.line.String() }

// check finds the verdict on the text. What needs the data is a command, which takes its turn for a core.
func (e *editor) check() tea.Cmd {
	if e.checking || e.checked() {
		return nil
	}
	v, in, share := e.read(), e.instance, e.Share
	if v.err != nil {
		e.verdict = v
		return nil
	}
	e.checking = true
	return func() tea.Msg {
		if err := share.Do(context.Background(), func() error { v = v.on(in); return nil }); err != nil {
			v.err = err
		}
		return v
	}
}

func (e *editor) checkNow() {
	if e.checked() {
		return
	}
	if e.verdict = e.read(); e.verdict.err == nil {
		e.verdict = e.verdict.on(e.instance)
	}
}

// read returns the verdict on what needs no data: the grammar, and a guest's limits.
func (e *editor) read() verdict {
	v := verdict{editor: e, text: e.line.String()}
	if _, v.err = formula.Parse(v.text); v.err == nil {
		var spec problem.Spec
		if spec, v.err = e.spec.WithObjective(v.text); v.err == nil {
			v.err = e.Allows(spec)
		}
	}
	return v
}

// on completes a verdict with the instance's data. Only a small formula is built; a large one has its shapes checked.
func (v verdict) on(in *problem.Instance) verdict {
	err := in.Preview(v.text, func(m *formula.Model) {
		var plan solve.Plan
		plan, v.err = solve.Explain(m.Problem, solve.Best(m.Problem))
		v.plan = append(m.Split.Lines(), "Default: "+plan.Method, "Certificate: "+plan.Certificate)
		v.warnings, v.unknowns = m.Warnings, m.Unknowns
	})
	if errors.Is(err, problem.ErrNeedsBuild) {
		v.plan = []string{"No mistake so far. Enter builds it, and checks the rest."}
	} else if err != nil {
		v.err = err
	}
	return v
}

func (e *editor) enter() {
	e.entered = true
	e.checkNow()
	if e.verdict.err == nil {
		spec, err := e.spec.WithObjective(e.line.String())
		if err == nil {
			err = e.race(spec)
		}
		if e.verdict.err = err; err == nil {
			e.Dismiss()
		}
	}
	if start, _, found := e.mistakeAt(); found {
		e.line.at, e.chosen = start, 0
	}
}

func (e *editor) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case verdict:
		if msg.editor != e {
			return nil
		}
		if e.checking = false; !e.checked() {
			e.verdict = msg
		}
		return e.check()
	case tea.MouseMsg:
		if row, col := msg.Y-1, msg.X-2; screen.Clicked(msg) && row >= 0 && row < len(e.places) && col >= 0 {
			e.line.at, e.chosen = e.places[row][min(col, len(e.places[row])-1)], 0
		}
	}
	return nil
}

// mistakeAt returns the characters that the verdict finds fault with.
func (e *editor) mistakeAt() (start, end int, found bool) {
	m, ok := errors.AsType[*formula.Mistake](e.verdict.err)
	if !ok || !e.checked() || m.Source != e.verdict.text {
		return 0, 0, false
	}
	start = m.Column(m.Source) - 1
	return start, start + len([]rune(m.Source[m.Start:m.End])), true
}
