package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

// detailPanel explains the selected cell, or the setting being edited.
func (m *Model) detailPanel(r layout.Rect) string {
	panel := layout.Panel{Padded: true}
	title, lines := m.detail(panel.Inner(r.W, r.H))
	panel.Title = title
	return panel.Render(m.state.Theme, strings.Join(lines, "\n"), r.W, r.H)
}

// detail returns as much of that explanation as fits in w×h.
func (m *Model) detail(w, h int) (title string, lines []string) {
	th, tile := m.state.Theme, m.selected()
	switch {
	case m.editing && m.live():
		return m.form.Focused(m.fields()).Label, m.fieldHelp(w)
	case tile == nil:
		return "Cell", nil
	}
	lines = layout.Paragraph(th, th.Plain, m.verdict(tile), w)
	for _, more := range [][]string{m.winners(tile.Variant, w), m.advice(tile, w)} {
		if len(more) > 0 && len(lines)+len(more) < h {
			lines = append(lines, "")
		}
		if len(lines)+len(more) <= h {
			lines = append(lines, more...)
		}
	}
	return cmp.Or(strings.TrimSpace(m.methodName(tile.Cell)+" "+safetext.Terminal(tile.Variant.String())), "Cell"), lines
}

// methodName says as much of a cell's method as tells it from the others on the map.
func (m *Model) methodName(c result.Cell) string {
	family, shared := "", result.Cell{Method: m.heat.Grid().Method}
	if shared.Method == "" {
		family = familyName(c.Method)
	} else if shared.Value(result.Inner) == "" {
		family = c.Value(result.Inner)
	}
	parts := []string{family, c.Tuning()}
	for _, axis := range append([]result.Axis{result.Relax}, m.file.Varied()...) {
		if axis.OfMethod() && shared.Method != "" && shared.Value(axis) != c.Value(axis) {
			parts = append(parts, axis.Name()+"="+c.Value(axis))
		}
	}
	return safetext.Terminal(strings.Join(strings.Fields(strings.Join(parts, " ")), " "))
}

// verdict says how a cell ended, and why.
func (m *Model) verdict(tile *result.Tile) string {
	run, started := m.progress.Started[tile.Cell]
	if !tile.Missing {
		run = tile.Run
	}
	spent := fmt.Sprintf("%d iterations, %s", run.Iterations, strings.ReplaceAll(export.Duration(run.Seconds), " ", "\u00a0"))
	if run.Iterations == 1 {
		spent = strings.Replace(spent, "iterations", "iteration", 1)
	}
	if run.Passes > 0 {
		spent += ", " + export.Amount(float64(run.Passes), result.Passes) + "\u00a0passes"
	}
	gap := "a gap of " + number.Scientific(float64(run.Gap))
	if m.file.Problem.Constrained {
		gap += " and a violation of " + number.Scientific(float64(run.Violation))
	}
	switch {
	case tile.Missing && started:
		return fmt.Sprintf("Under way: %s so far, at %s.", spent, gap)
	case tile.Missing && m.job != nil:
		return "Waiting for its turn."
	case tile.Missing:
		return "Not run."
	case run.Converged():
		return strings.TrimSpace(fmt.Sprintf("Converged: %s. %s", spent, safetext.Terminal(run.Note)))
	case lab.NoOptimum(run.Status):
		return fmt.Sprintf("Found %s after %s. %s", run.Status, spent, safetext.Terminal(run.Note))
	case run.CutShort:
		return fmt.Sprintf("Cut short after %s, at %s: too far behind to be the best.", spent, gap)
	}
	return map[solve.Status]string{
		solve.Diverged:  "Diverged: the iterates blew up after " + spent + ".",
		solve.MaxIter:   "Reached the iteration limit after " + spent + ", at " + gap + ".",
		solve.Timeout:   "Ran out of time after " + spent + ", at " + gap + ".",
		solve.Cancelled: "Interrupted after " + spent + ", at " + gap + ".",
	}[run.Status]
}

// best returns the best cell on one variant of the problem.
func (m *Model) best(v result.Variant, metric result.Metric) (result.Run, bool) {
	for _, group := range m.file.ByVariant() {
		if group.Name.Variant == v {
			return group.Best(metric)
		}
	}
	return result.Run{}, false
}

// winners names the best cell by each measure.
func (m *Model) winners(v result.Variant, w int) []string {
	th := m.state.Theme
	var lines []string
	for _, metric := range m.file.Metrics() {
		best, ok := m.best(v, metric)
		if !ok {
			return nil
		}
		name := m.methodName(best.Cell)
		label := layout.Left(th, th.Muted.Render("Best by "+string(metric)), len("Best by iterations "))
		if layout.Width(label+th.Text(name)) <= w {
			lines = append(lines, label+th.Good.Render(name))
		} else {
			lines = append(lines, label, "  "+th.Good.Render(name))
		}
	}
	return lines
}

// advice warns when the best τ may lie outside the range.
func (m *Model) advice(tile *result.Tile, w int) []string {
	g, th := m.heat.Grid(), m.state.Theme
	best, ok := m.best(tile.Variant, m.metric)
	if m.view == fairView {
		best, ok = tile.Run, tile.Converged()
	}
	numbers := slices.DeleteFunc(slices.Clone(g.Columns), func(c string) bool { return c == "auto" })
	at := slices.Index(numbers, best.Value(result.Tau))
	if !ok || m.job != nil || !m.live() || g.Across != result.Tau || len(numbers) < 2 || at != 0 && at != len(numbers)-1 {
		return nil
	}
	return layout.Paragraph(th, th.Warn, "The best τ is at an end of the range: refine there to look beyond.", w)
}
