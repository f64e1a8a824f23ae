package theory

import (
	"math"
	"slices"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

// histograms draws spectra one over another, on a shared logarithmic axis.
type histograms struct {
	Scene
	paper *canvas.Canvas

	left, right int     // the first column of bars, and the one after the last
	wall        int     // the column of the eigenvalue 1
	perDecade   float64 // columns
	figures     []figure
}

// figure is a column of numbers beside the bars.
type figure struct {
	title string
	width int
	text  func(band) string
}

func drawSpectra(s Scene, w, h int) string {
	const heading, axis, tallest = 1, 2, 10
	if h <= heading+axis {
		return ""
	}
	bands := s.visible(s.bands(), h-heading-axis)
	if len(bands) == 0 {
		return ""
	}
	height := min((h-heading-axis)/len(bands), tallest)
	bottom := heading + height*len(bands)
	g := newHistograms(s, bands, w, bottom+axis)
	g.drawFrame(bottom)

	counts, most := make([][]int, len(bands)), 1
	for i, b := range bands {
		counts[i] = make([]int, w)
		for _, v := range b.values {
			x := g.column(v)
			if !b.swept && v > 1+1e-6 { // however slightly the condition is broken, show it
				x = min(max(x, g.wall+1), w-1)
			}
			counts[i][x]++
		}
		most = max(most, slices.Max(counts[i]))
	}
	for i, b := range bands {
		base := heading + (i+1)*height - 1
		g.drawBars(b, counts[i], most, base, height)
		g.drawSlowest(b, base, height)
		g.drawLabels(b, base, height)
	}
	return layout.Center(s.Theme, g.paper.String(), w, h)
}

func newHistograms(s Scene, bands []band, w, h int) histograms {
	g := histograms{Scene: s, paper: canvas.New(s.Theme, w, h), right: w}
	least, largest := 0.1, 1.0
	for _, b := range bands {
		g.left = max(g.left, layout.Width(b.name)+2, len(b.how)+4)
		if len(b.values) > 0 {
			least, largest = min(least, b.values[0]), max(largest, b.values[len(b.values)-1])
		}
	}
	g.left = min(g.left, w/3)
	const leastBars = 22
	for _, f := range s.figures() {
		if g.right-f.width-g.left >= leastBars {
			g.figures, g.right = append(g.figures, f), g.right-f.width
		}
	}
	// The axis ends at most this many decades from 1; what lies beyond is drawn at its ends.
	below, above := min(-1.1*math.Log10(least), 8), min(max(math.Log10(largest)*1.1, 0), 3)
	g.perDecade = max(float64(g.right-g.left-4), 1) / (below + above)
	g.wall = g.left + int(below*g.perDecade+0.5)
	return g
}

func (s Scene) figures() []figure {
	figures := []figure{
		{"κ", 7, func(b band) string { return number.Compact(rounded(b.values.Condition(), 3)) }},
		{"slack", 8, func(b band) string {
			if b.swept {
				return ""
			}
			return slackText(b.values)
		}},
	}
	if len(s.Runs) > 0 {
		figures = append(figures, figure{"race its", 10, s.outcome})
	}
	return figures
}

func (g histograms) column(v float64) int {
	offset := math.Round(math.Log10(v) * g.perDecade)
	return max(min(max(g.wall+int(offset), g.left), g.right-1, g.paper.W-1), 0)
}

func (g histograms) drawFrame(bottom int) {
	colors := g.Theme.Colors
	faint, muted := canvas.Pen{FG: colors.Faint}, canvas.Pen{FG: colors.Muted}
	for x := g.left; x < g.right; x++ {
		g.paper.Set(x, bottom, '─', faint)
	}
	for y := 1; y < bottom; y++ {
		g.paper.Set(g.wall+1, y, '┊', canvas.Pen{FG: colors.Bad})
	}
	free := g.paper.W
	for e := int(float64(g.right-1-g.wall) / g.perDecade); float64(g.wall)+float64(e)*g.perDecade > float64(g.left)-0.6; e-- {
		x, label := g.column(math.Pow10(e)), number.Short(math.Pow10(e))
		g.paper.Set(x, bottom, '┬', faint)
		if start := x - len(label)/2; start+len(label) < free {
			g.paper.Text(start, bottom+1, label, muted)
			free = start
		}
	}
	g.paper.Text(1, bottom+1, layout.Clip(g.Theme, "eigenvalue", free-2), muted)
	if fast := "full step"; g.wall-g.left >= 18 {
		g.paper.Text(g.left, 0, "← slow", muted)
		g.paper.Text(g.wall+1-len(fast), 0, fast, muted)
	}
	if g.right-g.wall >= 9 {
		g.paper.Text(g.wall+2, 0, "unsafe", canvas.Pen{FG: colors.Bad})
	}
	x := g.right
	for _, f := range g.figures {
		x = g.paper.Text(x, 0, layout.Right(g.Theme, f.title, f.width), muted)
	}
}

func (g histograms) pen(b band) canvas.Pen {
	if b.run < 0 {
		return canvas.Pen{FG: g.Theme.Colors.Muted}
	}
	return canvas.Pen{FG: g.Theme.Series(b.run)}
}

// drawBars scales by the logarithm of the count, so that a lone eigenvalue shows.
func (g histograms) drawBars(b band, counts []int, most, base, height int) {
	blocks := []rune("▁▂▃▄▅▆▇█")
	if g.Theme.ASCII {
		blocks = []rune("..::|||#")
	}
	eighths := 8*height - min(2*height, 8) // the rest parts it from the band above
	for x := g.left; x <= g.right-1; x++ {
		pen := g.pen(b)
		if x > g.wall && !b.swept {
			pen.FG = g.Theme.Colors.Bad
		}
		if counts[x] == 0 {
			if x <= g.wall {
				g.paper.Set(x, base, '_', canvas.Pen{FG: g.Theme.Colors.Faint})
			}
			continue
		}
		bar := max(2, int(math.Round(float64(eighths)*math.Log1p(float64(counts[x]))/math.Log1p(float64(most)))))
		for y := base; bar > 0; y, bar = y-1, bar-8 {
			g.paper.Set(x, y, blocks[min(bar, 8)-1], pen)
		}
	}
}

// drawSlowest writes the least eigenvalue over its bar, if there is a clear place.
func (g histograms) drawSlowest(b band, base, height int) {
	if len(b.values) == 0 {
		return
	}
	text, x := percent(b.values[0]), g.column(b.values[0])
	left := max(min(x-len(text)/2, g.wall-len(text)-1), g.left)
	blank := func(y int) bool {
		for x := left; x < left+len(text); x++ {
			if glyph, _ := g.paper.At(x, y); glyph != 0 {
				return false
			}
		}
		return true
	}
	for y := base - 1; y > base-height; y-- {
		if blank(y) {
			g.paper.Text(left, y, text, g.pen(b))
			return
		}
	}
}

func (g histograms) drawLabels(b band, base, height int) {
	th, pen, y := g.Theme, g.pen(b), base
	if height > 1 && b.how != "" {
		g.paper.Text(3, base, layout.Clip(th, b.how, g.left-4), canvas.Pen{FG: th.Colors.Muted})
		y--
	}
	pen.Bold = true
	if b.run == g.Report.Selected {
		g.paper.Set(0, y, '▸', pen)
	}
	g.paper.Text(1, y, layout.Clip(th, b.name, g.left-2), pen)
	x := g.right
	for _, f := range g.figures {
		text, ink := f.text(b), canvas.Pen{Bold: b.run == g.Report.Selected}
		if text == "broken" || text == "diverged" {
			ink.FG = th.Colors.Bad
		}
		x = g.paper.Text(x, base, layout.Right(th, text, f.width), ink)
	}
}
