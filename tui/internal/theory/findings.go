package theory

import (
	"fmt"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

// findings returns a line on the step condition and one for each theorem: its
// promise if that is proved, and otherwise what was measured.
func (s Scene) findings(w int) []string {
	lines := make([]string, 1+len(theorems))
	if !observed(s.Report) {
		if s.Report.Busy {
			lines[0] = s.Theme.Muted.Render("Measuring…")
		}
		return lines
	}
	th, o := s.Theme, s.Report.Observation
	lines[0] = th.Good.Render("✓") + " the step condition holds"
	if o.Slack < 0 {
		lines[0] = th.Bad.Render("✗") + " the step condition is broken"
	}
	for i, t := range theorems {
		if s.proves(t.Theorem) {
			lines[i+1] = layout.Ends(th, th.Good.Render("✓")+" "+t.promise, th.Good.Render("proved"), w)
		} else {
			lines[i+1] = layout.Ends(th, th.Accent.Render("•")+" "+s.measure(t.Theorem), th.Muted.Render("seen"), w)
		}
	}
	return lines
}

// measure says what the run did of that which a theorem is about.
func (s Scene) measure(t solve.Theorem) string {
	o := s.Report.Observation
	switch {
	case t == solve.DescentTheorem:
		_, falls := part(o.Descent, 1)
		_, rises := part(o.Descent, -1)
		return fmt.Sprintf("L falls in %d of %s", falls, plural(falls+rises, "step"))
	case t == solve.InnerTheorem && !s.Report.Method().HasZStep():
		return "it takes no inner iterations"
	case t == solve.InnerTheorem:
		return "the inner error is at most " + number.Short(o.WorstInnerError())
	case len(o.ErgodicBound) == 0 || firstOver(o.ErgodicGap, o.ErgodicBound) > 0:
		return "the averages' gap breaks its bound"
	}
	return "the averages' gap keeps under 1/N"
}
