package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/theme"
)

// namedCoefficients is how many coefficients get a colour and a number of their own.
const namedCoefficients = 6

// pathPane shows the solutions of a sweep over λ: their pictures or coefficients, and how good they are.
type pathPane struct {
	paths     []result.Path
	row, cell int // the selected path, and solution on it
	gallery   gallery
}

// set replaces the paths. With follow the selection goes to the best solution.
func (p *pathPane) set(f result.File, follow bool) {
	p.paths = f.Paths()
	if p.move(0, 0); follow && len(p.paths) > 0 {
		if p.cell = p.paths[p.row].Best; p.cell < 0 {
			p.cell = len(p.paths[p.row].Solutions) / 2
		}
	}
}

func (p *pathPane) move(across, down int) {
	if p.row = max(min(p.row+down, len(p.paths)-1), 0); len(p.paths) > 0 {
		p.cell = max(min(p.cell+across, len(p.paths[p.row].Solutions)-1), 0)
	}
}

func (p *pathPane) click(x, y int) bool {
	at, hit := p.gallery.at(x, y)
	if hit {
		p.cell = at
		p.move(0, 0)
	}
	return hit
}

func (p *pathPane) selected() *result.Tile {
	if len(p.paths) == 0 {
		return nil
	}
	s := p.paths[p.row].Solutions[p.cell]
	return &result.Tile{Run: s.Run, Missing: s.Missing}
}

// parts lays the pane out. If form is not nil, it takes the place of the selected solution's figures.
func (p *pathPane) parts(th *theme.Theme, w, h int, title string, form func(layout.Rect) string) []layout.Part {
	path, all := p.paths[p.row], layout.Rect{W: w, H: h}
	keys := []string{""} // the L-curve
	if path.Best >= 0 {
		keys = []string{result.PSNR}
	}
	top, bottom := all.CutTop(h / 2)
	var charts, detail layout.Rect
	switch {
	case w >= wideFrom && h >= tallFrom:
		top, bottom = all.CutTop(h - 15)
		if charts, detail = bottom.CutLeft(w - formWidth); path.Best >= 0 {
			keys = append(keys, "")
		}
	case w >= 2*formWidth:
		charts, detail = bottom.CutLeft(w - 30)
	case form != nil:
		top, detail = layout.Rect{}, all
	default:
		charts = bottom
	}
	if form == nil {
		form = func(r layout.Rect) string { return p.detailPanel(th, r) }
	}
	parts := []layout.Part{{Rect: top, Draw: func(r layout.Rect) string { return p.solutionsPanel(th, r, title) }}, {Rect: detail, Draw: form}}
	for i, key := range keys {
		var r layout.Rect
		r, charts = charts.CutLeft(charts.W / (len(keys) - i))
		parts = append(parts, layout.Part{Rect: r, Draw: func(r layout.Rect) string { return p.chartPanel(th, r, key) }})
	}
	return parts
}

// solutionsPanel draws a table's coefficients, or any other problem's pictures.
func (p *pathPane) solutionsPanel(th *theme.Theme, r layout.Rect, title string) string {
	path := p.paths[p.row]
	panel := layout.Panel{Title: "Solutions", Note: safetext.Terminal(strings.TrimSpace(title + " " + path.Name.String())), Focused: true}
	w, h := panel.Inner(r.W, r.H)
	names := path.Coefficients()
	if len(names) == 0 {
		pictures := p.gallery.render(th, path, p.cell, layout.Rect{X: r.X + 1, Y: r.Y + 1, W: w, H: h})
		if panel.Foot = fmt.Sprintf("%d of %d", p.cell+1, len(path.Solutions)); path.Best >= 0 {
			panel.Foot += " · ★ nearest to the truth"
		}
		return panel.Render(th, pictures, r.W, r.H)
	}
	c := p.againstWeight()
	for i, name := range slices.Backward(names[:min(len(names), 4*namedCoefficients)]) {
		s := chart.Series{X: path.Weights(), Y: path.Coefficient(name), Color: th.Colors.Faint}
		if i < namedCoefficients {
			s.Color = th.Series(i)
		}
		c.Series = append(c.Series, s)
	}
	panel.Title, p.gallery.shown = "Coefficients", nil
	return panel.Render(th, c.Render(th, w, h), r.W, r.H)
}

// againstWeight returns a chart along the path, with a cursor at the selected solution.
func (p *pathPane) againstWeight() chart.Chart {
	path := p.paths[p.row]
	weights := path.Weights()
	return chart.Chart{
		X:      chart.Axis{Log: path.Logarithmic(), Min: weights[0], Max: weights[len(weights)-1], Label: safetext.Terminal(path.Weight.Symbol())},
		Cursor: weights[p.cell], HasCursor: true,
	}
}

// chartPanel draws one measure against the weight, or with no key the L-curve.
func (p *pathPane) chartPanel(th *theme.Theme, r layout.Rect, key string) string {
	path, c := p.paths[p.row], p.againstWeight()
	panel := layout.Panel{Title: "PSNR in dB", Note: fmt.Sprintf("%s from %s to %s", c.X.Label, number.Short(c.X.Min), number.Short(c.X.Max))}
	curve := chart.Series{X: path.Weights(), Y: path.Extras(key), Color: th.Colors.Accent}
	if key == "" {
		panel.Title, panel.Note = "L-curve", "penalty against fit"
		path.Solutions = slices.DeleteFunc(slices.Clone(path.Solutions), func(s result.Solution) bool {
			return math.IsNaN(s.Extra(result.Fit))
		})
		slices.SortFunc(path.Solutions, func(a, b result.Solution) int { return cmp.Compare(a.Extra(result.Fit), b.Extra(result.Fit)) })
		curve.X, curve.Y = path.Extras(result.Fit), path.Extras(result.Penalty)
		c.X, c.Cursor = chart.Axis{Label: "fit"}, p.selected().Extra(result.Fit)
		if c.HasCursor = !math.IsNaN(c.Cursor); len(curve.X) > 1 {
			c.X.Min, c.X.Max = curve.X[0], curve.X[len(curve.X)-1]
			c.X.Log = c.X.Min > 0 && c.X.Max > 100*c.X.Min
		}
	}
	c.Series = []chart.Series{curve}
	w, h := panel.Inner(r.W, r.H)
	return panel.Render(th, c.Render(th, w, h), r.W, r.H)
}

func (p *pathPane) detailPanel(th *theme.Theme, r layout.Rect) string {
	path := p.paths[p.row]
	s := path.Solutions[p.cell]
	panel := layout.Panel{Title: caption(path, p.cell), Note: cmp.Or(s.Outcome(), "not run yet"), Padded: true}
	w, h := panel.Inner(r.W, r.H)
	line := func(label, value string) string { return layout.Ends(th, label, value, w) }
	lines := []string{line(th.Muted.Render("Iterations"), export.Cost(s.Run, result.Iterations))}
	for _, extra := range [][3]string{
		{result.PSNR, "PSNR", "%.2f dB"}, {result.SSIM, "SSIM", "%.4f"}, {result.Error, "Relative error", "%.3g"},
		{result.Fit, "Fit", "%.5g"}, {result.Penalty, "Penalty", "%.5g"},
	} {
		if value := s.Extra(extra[0]); !math.IsNaN(value) {
			lines = append(lines, line(th.Muted.Render(extra[1]), fmt.Sprintf(extra[2], value)))
		}
	}
	names := path.Coefficients()
	for i, name := range names[:min(len(names), namedCoefficients)] {
		lines = append(lines, line(th.Style(th.Series(i)).Render(layout.Clip(th, safetext.Terminal(name), w/2)), number.Compact(float64(s.Instance.Coefficients[name]))))
	}
	style, advice := th.Muted, "There is no truth to measure against. A usual choice is where the L-curve bends."
	switch {
	case path.Best == 0 || path.Best == len(path.Solutions)-1:
		style, advice = th.Warn, "The best is at an end of the range: look beyond it."
	case path.Best > 0:
		style, advice = th.Good, caption(path, path.Best)+" is the nearest to the truth."
	}
	if more := layout.Paragraph(th, style, advice, w); len(lines)+len(more) < h {
		lines = append(append(lines, ""), more...)
	}
	return panel.Render(th, strings.Join(lines, "\n"), r.W, r.H)
}

func caption(path result.Path, i int) string {
	text := safetext.Terminal(path.Weight.Symbol()) + "=" + result.FormatSetting(path.Solutions[i].Weight)
	if i == path.Best {
		return "★ " + text
	}
	return text
}
