// Package theory is the Theory screen, and its views as widgets for other screens.
package theory

import (
	"fmt"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Scene is what the views draw.
type Scene struct {
	Theme   *theme.Theme
	Report  study.Report
	Runs    []lab.RunState // the race of the report's Methods, for its outcomes; may be nil
	Names   []string       // what a lesson calls its runs; if set, only they are drawn
	Presses int            // how many times the colour orderings have been advanced
}

// View is one picture of the theory.
type View struct {
	Name    string // one lower-case word
	Title   string
	Formula []string
	More    string // background, for where there is room

	foot    string                  // a key to the picture
	ready   func(study.Report) bool // nil: it needs no report
	draw    func(s Scene, w, h int) string
	explain func(s Scene) string
}

// Views lists every view, in the order of the screen's tabs.
func Views() []View {
	return []View{spectrumView, ergodicView, innerView, descentView, checklistView, coloursView, slowView}
}

// Figures lists the Views, and those that only other screens show by themselves.
func Figures() []View { return append(Views(), fadingView) }

// Ready reports whether the scene has what the view needs.
func (v View) Ready(s Scene) bool { return v.ready == nil || v.ready(s.Report) }

// Explain says in a few plain words what to see, or nothing until the view is ready.
func (v View) Explain(s Scene) string {
	if !v.Ready(s) {
		return ""
	}
	return unbreakable.Replace(v.explain(s))
}

// unbreakable keeps the two sides of a relation on one line.
var unbreakable = strings.NewReplacer(" = ", "\u00a0=\u00a0", " ≽ ", "\u00a0≽\u00a0", " ≻ ", "\u00a0≻\u00a0", " < ", "\u00a0<\u00a0")

// Render draws the view in a titled panel of exactly w×h. The panel says if the
// problem was reduced, and a view with a bound says whether it is proved.
func (v View) Render(s Scene, w, h int) string {
	th, panel := s.Theme, layout.Panel{Title: v.Title, Foot: v.foot, Padded: true}
	innerW, innerH := panel.Inner(w, h)
	var body string
	switch {
	case innerW == 0 || innerH == 0:
	case v.Ready(s):
		body = v.draw(s, innerW, innerH)
	case s.Report.Err != nil:
		body = layout.Message(th, th.Bad, safetext.Terminal(s.Report.Err.Error()), innerW, innerH)
	default:
		body = layout.Message(th, th.Muted, "Computing…", innerW, innerH)
	}
	if v.ready != nil {
		panel.Note = s.Report.Reduction
		if layout.Width(th.Text(panel.Title+panel.Note))+len("+  -  +") > w {
			panel.Note, panel.Foot = "", panel.Note
		}
	}
	return panel.Render(th, body, w, h)
}

func observed(r study.Report) bool { return r.Observation != nil }

// run returns the race's state of the run at index, if the scene has it.
func (s Scene) run(index int) (lab.RunState, bool) {
	if index < 0 || index >= len(s.Runs) {
		return lab.RunState{}, false
	}
	return s.Runs[index], true
}

func (s Scene) color() theme.Color { return s.Theme.Series(s.Report.Selected) }

func (s Scene) proves(t solve.Theorem) bool { return s.Report.Observation.Checklist.Proves(t) }

// verdict is the line over a bound that says whether the run is entitled to it.
func (s Scene) verdict(t solve.Theorem, w int) string {
	th, missing := s.Theme, s.Report.Observation.Checklist.Missing(t)
	if len(missing) == 0 {
		reason := " this run meets every assumption."
		if w < len("+ Proved:"+reason) {
			reason = " every assumption holds."
		}
		return th.Good.Bold(true).Render("✓ Proved:") + th.Good.Render(reason)
	}
	const head = "✗ Not proved."
	claims := make([]string, len(missing))
	for i, a := range missing {
		claims[i] = a.Claim
	}
	for shown := len(claims); shown > 0; shown-- {
		rest := " Missing: " + strings.Join(claims[:shown], "; ")
		if shown < len(claims) {
			rest += fmt.Sprintf("; and %d more", len(claims)-shown)
		}
		if layout.Width(th.Text(head+rest)) <= w {
			return th.Warn.Bold(true).Render(head) + th.Warn.Render(rest)
		}
	}
	return th.Warn.Bold(true).Render(head)
}

// plural writes "1 step" or "3 steps".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
