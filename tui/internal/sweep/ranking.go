package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
)

// rankingPanel lists the finished cells of the selected cell's problem, the best first, with bars where there is room.
func (m *Model) rankingPanel(r layout.Rect) string {
	th, tile := m.state.Theme, m.selected()
	panel := layout.Panel{Title: "Ranking", Note: "by " + string(m.metric), Padded: true}
	w, h := panel.Inner(r.W, r.H)
	if tile == nil {
		return panel.Render(th, "", r.W, r.H)
	}
	runs := m.ranked(tile.Variant)
	longest := 0.0
	for _, run := range runs {
		longest = max(longest, m.metric.Of(run))
	}
	var lines []string
	for i, run := range runs {
		style, place, cost := th.Plain, strconv.Itoa(i+1), export.Cost(run, m.metric)
		if !run.Converged() {
			style, place = th.Muted, ""
		}
		if run.Cell == tile.Cell {
			style = th.Title
		}
		name := m.methodName(run.Cell)
		if m.heat.Grid().Method == "" { // full titles would not fit
			name = safetext.Terminal(run.Without(result.Tau, result.P, result.Inner).Method + " " + run.Tuning())
		}
		lines = append(lines, th.Muted.Render(fmt.Sprintf("%2s ", place))+style.Render(layout.Left(th, name, w-4-len(cost))+" "+cost))
		if len(lines)+len(runs)-i <= h && run.Converged() {
			lines = append(lines, "   "+bar(th.Good, m.metric.Of(run)/longest, true, w-3))
		}
	}
	return panel.Render(th, strings.Join(lines, "\n"), r.W, r.H)
}

// ranked returns the runs on one variant: those that converged by their cost, then the rest by their gap.
func (m *Model) ranked(v result.Variant) []result.Run {
	runs := slices.DeleteFunc(slices.Clone(m.file.Runs), func(r result.Run) bool { return r.Variant != v })
	return result.File{Runs: runs}.Ranked(m.metric)
}

const rivalsShown = 4

// chartPanel draws the selected cell's curve beside the best few, or each method's best.
func (m *Model) chartPanel(r layout.Rect) string {
	th := m.state.Theme
	c := gapChart(m.metric, m.file.Settings.Tol)
	panel := layout.Panel{Title: "Relative objective gap"}
	if m.view == fairView {
		for i, s := range m.standings() {
			c.Series = append(c.Series, m.curve(&s.Tile, chart.Series{Label: strconv.Itoa(i + 1), Color: th.Series(i)}))
		}
	} else if tile := m.selected(); tile != nil {
		panel.Note = "━ selected"
		runs := m.ranked(tile.Variant)
		for _, run := range runs[:min(len(runs), rivalsShown)] {
			if run.Converged() && run.Cell != tile.Cell {
				c.Series = append(c.Series, gapCurve(run.Trace, m.metric, chart.Series{Color: th.Colors.Faint}))
			}
		}
		if best, ok := m.best(tile.Variant, m.metric); ok && best.Cell != tile.Cell {
			c.Series = append(c.Series, m.curve(&result.Tile{Run: best}, chart.Series{Label: "★", Color: th.Colors.Good}))
			panel.Note += " · ★ best"
		}
		c.Series = append(c.Series, m.curve(tile, chart.Series{Color: th.Colors.Accent, Stroke: chart.Heavy}))
	}
	w, h := panel.Inner(r.W, r.H)
	return panel.Render(th, c.Render(th, w, h), r.W, r.H)
}

func (m *Model) curve(tile *result.Tile, s chart.Series) chart.Series {
	trace := tile.Trace
	if tile.Missing {
		trace = m.progress.Started[tile.Cell].Trace
	}
	return gapCurve(trace, m.metric, s)
}

func gapChart(metric result.Metric, tol float64) chart.Chart {
	c := chart.Chart{X: chart.Axis{Label: metric.Label()}, Y: chart.Axis{Log: true}}
	if tol > 0 {
		c.Marks = []chart.Mark{{Y: tol, Label: "tol"}}
		c.Y.Min, c.Y.Max = tol, max(1, tol*10)
	}
	return c
}

func gapCurve(trace lab.Trace, metric result.Metric, s chart.Series) chart.Series {
	for _, p := range trace {
		if x := metric.At(p); result.Number(x).Finite() {
			s.X, s.Y = append(s.X, x), append(s.Y, p.Gap)
		}
	}
	return s
}
