package race

import (
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Status implements screen.Screen.
func (m *Model) Status() string {
	s := m.Snapshot
	pace := ""
	switch {
	case s.Pace == lab.FullPace:
		pace = " · full speed"
	case s.Pace != lab.AutoPace:
		pace = fmt.Sprintf(" · pace %s/s", number.Compact(float64(s.Pace)))
	}
	switch {
	case m.Saved():
		return "saved results"
	case s.Phase == lab.Failed:
		return "cannot start"
	case s.Phase == lab.Certifying:
		return "finding the optimum"
	case s.Reference.Verdict != "":
		return "the problem is " + string(s.Reference.Verdict)
	case s.Phase != lab.Racing:
		return "setting up"
	case s.Paused:
		return "paused" + pace
	case m.Finished():
		return "finished" + pace
	case pace == "" && s.Rate > 0:
		return fmt.Sprintf("running · %.0f iterations/s", s.Rate)
	}
	return "running" + pace
}

// heading names the problem and its input as they were solved.
func (m *Model) heading() string {
	if in := m.Snapshot.Instance; in != nil {
		return in.Spec.Kind().Title + ", " + safetext.Terminal(in.Label)
	}
	if m.Saved() {
		return m.Spec().Kind().Title + ", " + safetext.Terminal(m.Opened.Problem.Label)
	}
	return m.Spec().Kind().Title
}

func (m *Model) openDetails() { m.Open(screen.NewReader(m.State, "Details", 96, m.details)) }

func (m *Model) details(w int) []string {
	th, kind := m.Theme, m.Spec().Kind()
	var lines []string
	section := func(title string, style layout.Styler, paragraphs ...string) {
		if len(paragraphs) > 0 {
			lines = slices.Concat(lines, layout.Paragraph(th, th.Bold, title, w), layout.Paragraph(th, style, strings.Join(paragraphs, "\n"), w), []string{""})
		}
	}
	section(m.heading(), th.Plain, "min "+kind.Formula, kind.Summary)
	if run, at, ok := m.Selected(); ok {
		if words := m.Outcome(run).Sentence; words != "" {
			section(fmt.Sprintf("How run %d went", at+1), th.Warn, words)
		}
		if in := m.Snapshot.Instance; in != nil {
			lines = slices.Concat(lines, layout.Paragraph(th, th.Bold, fmt.Sprintf("How run %d treats min f(x) + g(Ax)", at+1), w),
				m.planLines(problem.FullPlan(in.Problem, in.Split, run.Method), w), []string{""})
		}
	}
	if m.Snapshot.Phase == lab.Racing {
		section("Optimum", th.Plain, m.optimumDetails()...)
	}
	section("The charts", th.Plain, m.chartDetails())
	if in := m.Snapshot.Instance; in != nil {
		var notes []string
		for _, note := range in.Notes {
			notes = append(notes, safetext.Terminal(note))
		}
		section("Notes on the input", th.Plain, notes...)
	}
	if m.Spec().Problem == problem.OwnName {
		return lines
	}
	section("The command that reproduces this race", th.Accent, m.commands()...)
	return append(lines, layout.Paragraph(th, th.Muted, "Quitting prints it on one line, ready to copy.", w)...)
}

// planLines sets the labels of a plan in a column, if there is room for one.
func (m *Model) planLines(plan []string, w int) (lines []string) {
	const column = 13
	th := m.Theme
	for _, line := range plan {
		label, text, labelled := strings.Cut(line, ": ")
		if label = th.Text(label); !labelled || layout.Width(label) >= column || w < 4*column {
			lines = append(lines, layout.Paragraph(th, th.Plain, line, w)...)
			continue
		}
		for _, part := range layout.Paragraph(th, th.Plain, text, w-column) {
			lines = append(lines, th.Muted.Render(label)+strings.Repeat(" ", column-layout.Width(label))+part)
			label = ""
		}
	}
	return lines
}

// chartDetails gives the formulas that the charts' titles put in words.
func (m *Model) chartDetails() string {
	const gap = "The gap is |Φ − Φ*|/|Φ*|, for the objective Φ. The violation is "
	if m.Constrained() {
		return gap + "that of the constraints, relative to their size."
	}
	return gap + "that of Aᵀz + y = 0: the root mean square of M₁(x⁺ − x)."
}

func (m *Model) optimumDetails() []string {
	reference := m.Snapshot.Reference
	lines := []string{roster.OptimumText(reference)}
	if reference.Known && reference.Accuracy > 0 && !reference.Estimated {
		lines = append(lines, fmt.Sprintf("It lies from %.12g to %.12g, and no smaller gap can be told apart.", reference.Bounds.Lower, reference.Bounds.Upper))
	}
	if in := m.Snapshot.Instance; in != nil && reference.Known {
		for _, extra := range in.Extras(reference.Optimum) {
			lines = append(lines, fmt.Sprintf("%s: %.6g", extra.Label, extra.Value))
		}
	}
	return lines
}
