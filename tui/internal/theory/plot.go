package theory

import (
	"math"
	"slices"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
)

// curve is a series with its name in the legend.
type curve struct {
	chart.Series
	name string
}

// plot is a chart under a legend.
type plot struct {
	curves []curve // later ones are drawn on top, and named first
	x      chart.Axis
	marks  []chart.Mark
	y      chart.Axis // the zero value is logarithmic, and fits the curves
	cursor float64    // 0: none
}

func (p plot) render(s Scene, w, h int) string {
	c := chart.Chart{X: p.x, Y: p.y, Marks: p.marks, Cursor: p.cursor, HasCursor: p.cursor > 0}
	if c.Y == (chart.Axis{}) {
		c.Y.Log = true
	}
	for _, curve := range p.curves {
		c.Series = append(c.Series, curve.Series)
	}
	legend := p.legend(s, w)
	return layout.Stack(layout.Stack(legend...), c.Render(s.Theme, w, h-len(legend)))
}

func (p plot) legend(s Scene, w int) []string {
	th := s.Theme
	samples := map[chart.Stroke]string{chart.Solid: "──", chart.Heavy: "━━", chart.Dashed: "╌╌"}
	var entries, lines []string
	for _, c := range slices.Backward(p.curves) {
		entries = append(entries, th.Style(c.Color).Render(samples[c.Stroke]+c.Label)+" "+c.name)
	}
	if p.cursor > 0 {
		entries = append(entries, th.Accent.Render("┊")+" this run")
	}
	for _, entry := range entries {
		if last := len(lines) - 1; last >= 0 && layout.Width(th.Text(lines[last]+entry))+3 <= w {
			lines[last] += "   " + entry
		} else {
			lines = append(lines, entry)
		}
	}
	return lines
}

func (s Scene) measured(name string, x, y []float64) curve {
	return curve{chart.Series{X: x, Y: y, Color: s.color(), Stroke: chart.Heavy}, name}
}

// bound is the dashed curve of what theorem t says, named so if it is not proved.
func (s Scene) bound(t solve.Theorem, name string, x, y []float64) curve {
	c := curve{chart.Series{X: x, Y: y, Stroke: chart.Dashed}, name}
	if !s.proves(t) {
		c.Color, c.name = s.Theme.Colors.Muted, name+", not proved"
	}
	return c
}

// iterations returns 1, …, n and an axis for them.
func iterations(n int, label string) ([]float64, chart.Axis) {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(i + 1)
	}
	return x, chart.Axis{Log: true, Min: 1, Max: float64(max(n, 10)), Label: label}
}

// part returns sign·v where that is positive, and holes elsewhere.
func part(values []float64, sign float64) (kept []float64, count int) {
	kept = make([]float64, len(values))
	for i, v := range values {
		if kept[i] = math.NaN(); sign*v > 0 {
			kept[i] = sign * v
			count++
		}
	}
	return kept, count
}

// firstOver returns the first iteration at which a is over b by more than rounding, or 0.
func firstOver(a, b []float64) int {
	for i := range a {
		if a[i] > b[i]+1e-9*math.Abs(b[i]) {
			return i + 1
		}
	}
	return 0
}
