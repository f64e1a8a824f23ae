package theory

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
)

var checklistView = View{
	Name: "checklist", Title: "The theorems' assumptions, for this run",
	More: "The ergodic theorem bounds the gap of the averages, for exact steps. The inner theorem bounds the error of inexact ones by c(p). " +
		"The descent theorem builds on that to prove that the iterates converge. A mark in a column shows that the theorem needs that line.",
	foot:  "needed by the theorems:  1/N ergodic,  c(p) inner,  L↓ descent",
	ready: observed, draw: drawChecklist, explain: explainChecklist,
}

var theorems = []struct {
	solve.Theorem
	name, promise string
}{
	{solve.ErgodicTheorem, "1/N", "the averages' gap falls as 1/N"},
	{solve.InnerTheorem, "c(p)", "the inner error is under c(p)"},
	{solve.DescentTheorem, "L↓", "L falls, and the iterates converge"},
}

func (s Scene) look(v solve.Verdict) (mark string, style lipgloss.Style) {
	switch v {
	case solve.Holds:
		return "✓", s.Theme.Good
	case solve.Fails:
		return "✗", s.Theme.Bad
	}
	return "?", s.Theme.Warn
}

// theoremLook is the look of a theorem as a whole.
func (s Scene) theoremLook(t solve.Theorem) (mark string, style lipgloss.Style) {
	if s.proves(t) {
		return s.look(solve.Holds)
	}
	return s.look(solve.Fails)
}

func drawChecklist(s Scene, w, h int) string {
	th, list := s.Theme, s.Report.Observation.Checklist
	columns := []layout.Column{{Title: "  Assumption"}, {Title: "Here", Flex: true, Min: 24, Drop: 2}}
	total := []string{th.Bold.Render("  Proved for this run"), ""}
	for _, t := range theorems {
		mark, style := s.theoremLook(t.Theorem)
		columns = append(columns, layout.Column{Title: t.name, Drop: 1})
		total = append(total, style.Bold(true).Render(map[string]string{"✓": "yes", "✗": "no"}[mark]))
	}
	var hidden []string
	if room := h - 2; len(list) > room { // what fails matters most
		list = slices.Clone(list)
		slices.SortStableFunc(list, func(a, b solve.Assumption) int { return rank(a) - rank(b) })
		room = max(room-1, 0)
		list, hidden = list[:room], []string{th.Muted.Render(fmt.Sprintf("  and %d more, in a taller window", len(list)-room))}
	}
	var rows [][]string
	for _, a := range list {
		rows = append(rows, s.checklistRow(a))
	}
	lines := slices.Concat(layout.Table(th, columns, append(rows, total), w), hidden)
	if last := len(lines) - 1; h > len(lines) {
		lines = slices.Insert(lines, last, th.Faint.Render(strings.Repeat("─", min(w, layout.Width(strings.TrimRight(lines[0], " "))))))
	}
	if h >= 2*len(lines)+1 {
		return layout.Center(th, trimLines(strings.Join(lines, "\n\n")), w, h)
	}
	return layout.Center(th, trimLines(strings.Join(lines, "\n")), w, h)
}

func rank(a solve.Assumption) int {
	return slices.Index([]solve.Verdict{solve.Fails, solve.Unknown, solve.Holds}, a.Verdict)
}

func trimLines(block string) string {
	lines := strings.Split(block, "\n")
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return strings.Join(lines, "\n")
}

func (s Scene) checklistRow(a solve.Assumption) []string {
	mark, style := s.look(a.Verdict)
	evidence := style
	if a.Verdict == solve.Holds {
		evidence = s.Theme.Muted
	}
	row := []string{style.Bold(true).Render(mark) + " " + a.Claim, evidence.Render(a.Evidence)}
	for _, t := range theorems {
		cell := s.Theme.Faint.Render(" ·")
		if a.NeededBy&t.Theorem != 0 {
			cell = style.Render(" " + mark)
		}
		row = append(row, cell)
	}
	return row
}

func explainChecklist(s Scene) string {
	switch ergodic, descent := s.proves(solve.ErgodicTheorem), s.proves(solve.DescentTheorem); {
	case ergodic && descent:
		return "Every assumption holds. The iterates must converge, and the gap of their averages must stay under its 1/N bound."
	case descent:
		return "The iterates must converge, by the descent theorem. The 1/N bound is not proved for this run."
	case ergodic:
		return "The gap of the averages must stay under its 1/N bound. The descent theorem, which is built for inexact steps, asks for more than this run has."
	}
	run, _ := s.run(s.Report.Selected)
	switch overstepped := s.Report.Observation.Slack < 0; {
	case run.Status == solve.Converged && overstepped:
		return "This run breaks the step condition and converged all the same. The condition is enough, not always needed; a larger overstep will find the edge."
	case run.Status == solve.Converged:
		return "No theorem covers this run, yet in the race it converged in " + plural(run.Iterations, "iteration") +
			". The paper's own experiments converge with no guarantee too."
	case run.Status == solve.Diverged || s.Report.Observation.Diverged:
		return "No theorem covers this run, and it diverges."
	case overstepped:
		return "This run breaks the step condition, so no theorem covers it. It may blow up or, where g* keeps z bounded, swing for ever."
	}
	return "No theorem covers this run. It may converge all the same: the paper's own experiments do, with no guarantee."
}
