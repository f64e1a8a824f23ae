package export

import (
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/saddle/saddle/internal/lab/result"
)

const (
	pathHeight     vg.Length = 160
	mostInARow               = 6
	mostPictures             = 3 * mostInARow
	namedPathCount           = 6 // coefficients with a look of their own
)

// writePaths charts quality against the weight, or with no truth the L-curve. Beside
// that go the first path's coefficients, and under it its pictures.
func writePaths(w io.Writer, f result.File, format Format, _ Options) error {
	paths := f.Paths()
	if len(paths) == 0 {
		return errors.New("there is no sweep over a weight to draw")
	}
	var plots []*plot.Plot
	var labels []string
	var keys []look
	first, names := paths[0], paths[0].Coefficients()
	switch {
	case f.Has(result.SSIM) && len(names) == 0:
		plots = append(plots, qualityPlot(paths, result.PSNR, "PSNR (dB)"), qualityPlot(paths, result.SSIM, "SSIM"))
	case f.Has(result.Error):
		plots = append(plots, qualityPlot(paths, result.Error, "relative error"))
	default:
		plots = append(plots, lCurve(paths))
	}
	if len(names) > 0 {
		plots = append(plots, coefficientPlot(first, names))
		labels = names[:min(len(names), namedPathCount)]
	} else if len(paths) > 1 {
		for _, p := range paths {
			labels = append(labels, p.Name.String())
		}
	}
	for i := range labels {
		keys = append(keys, lookOf(i))
	}
	legend, gallery := newLegend(labels, keys), newGallery(first)
	return render(w, format, figureWidth, titleHeight+pathHeight+legend.height()+gallery.height(), func(c draw.Canvas) {
		c = drawTitle(c, heading(f))
		gallery.draw(c)
		c = draw.Crop(c, 0, 0, gallery.height(), 0)
		legend.draw(c)
		tiles := draw.Tiles{Rows: 1, Cols: len(plots), PadX: 14, PadBottom: legend.height()}
		for i, p := range plots {
			p.Draw(tiles.At(c, i, 0))
		}
	})
}

// points is a plot.Plotter of a line, with a marker at every sample unless it is plain.
type points struct {
	look
	samples []sample
	plain   bool
	star    *sample
	labels  []string
}

// addPoints adds the pairs that are finite, once their logarithms are taken where asked.
func addPoints(p *plot.Plot, line points, xs, ys []float64, logX, logY bool, star int) {
	labels := line.labels
	line.labels = nil
	for i := range xs {
		s := sample{xs[i], ys[i]}
		if logX {
			s.x = math.Log10(s.x)
		}
		if logY {
			s.y = math.Log10(s.y)
		}
		if !result.Number(s.x + s.y).Finite() {
			continue
		}
		if line.samples = append(line.samples, s); i == star {
			line.star = &s
		}
		if labels != nil {
			line.labels = append(line.labels, labels[i])
		}
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = min(p.X.Min, s.x), max(p.X.Max, s.x), min(p.Y.Min, s.y), max(p.Y.Max, s.y)
	}
	p.Add(line)
}

func (v points) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	at := make([]vg.Point, len(v.samples))
	for i, s := range v.samples {
		at[i] = vg.Point{X: x(s.x), Y: y(s.y)}
	}
	line := v.line()
	if v.plain {
		line.Width = 0.5
	}
	c.StrokeLines(line, at)
	const apart = 16
	last := vg.Point{X: -apart}
	for i, point := range at {
		if !v.plain {
			v.mark(c, point)
		}
		if step := point.Sub(last); v.labels != nil && step.Dot(step) > apart*apart {
			c.FillText(textStyle(smallSize-1, draw.XLeft, draw.YBottom), point.Add(vg.Point{X: 3, Y: 2}), v.labels[i])
			last = point
		}
	}
	if v.star != nil {
		drawStar(c, vg.Point{X: x(v.star.x), Y: y(v.star.y)}, 6.5)
	}
}

func drawStar(c draw.Canvas, at vg.Point, radius vg.Length) {
	corners := make([]vg.Point, 10)
	for i := range corners {
		sin, cos := math.Sincos(float64(i) * math.Pi / 5)
		corners[i] = at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(radius * (1 - 0.56*vg.Length(i%2))))
	}
	c.FillPolygon(ink, corners)
}

func qualityPlot(paths []result.Path, key, label string) *plot.Plot {
	p, log := newPlot(weightLabel(paths[0]), label), paths[0].Logarithmic()
	for i, path := range paths {
		addPoints(p, points{look: lookOf(i)}, path.Weights(), path.Extras(key), log, false, path.Best)
	}
	setSnug(&p.X, log)
	setSnug(&p.Y, false)
	return p
}

func weightLabel(p result.Path) string {
	return fitted(p.Weight.Symbol(), textStyle(labelSize, 0, 0), maxLabelWidth)
}

func lCurve(paths []result.Path) *plot.Plot {
	p := newPlot("fit to the data", "penalty, at each "+weightLabel(paths[0]))
	log := paths[0].PositiveTradeoff()
	for i, path := range paths {
		line := points{look: lookOf(i)}
		for _, weight := range path.Weights() {
			line.labels = append(line.labels, result.FormatSetting(weight))
		}
		addPoints(p, line, path.Extras(result.Fit), path.Extras(result.Penalty), log, log, -1)
	}
	setSnug(&p.X, log)
	setSnug(&p.Y, log)
	return p
}

func coefficientPlot(path result.Path, names []string) *plot.Plot {
	p := newPlot(weightLabel(path), "coefficients")
	for i, name := range slices.Backward(names) {
		line := points{look: lookOf(i)}
		if i >= namedPathCount {
			line = points{look: look{color: faintInk}, plain: true}
		}
		addPoints(p, line, path.Weights(), path.Coefficient(name), path.Logarithmic(), false, -1)
	}
	setSnug(&p.X, path.Logarithmic())
	setSnug(&p.Y, false)
	return p
}

// gallery is the rows of a path's pictures, each over its weight.
type gallery struct {
	pictures []image.Image
	captions []string
	best     int
	columns  int
	cell     vg.Point // of a picture
}

const pictureGap vg.Length = 4

func newGallery(path result.Path) gallery {
	g := gallery{best: -1}
	stride := (len(path.Solutions)-1)/mostPictures + 1
	for i, s := range path.Solutions {
		picture := s.Instance.Image()
		if picture == nil || (i-max(path.Best, 0))%stride != 0 {
			continue
		}
		if i == path.Best {
			g.best = len(g.pictures)
		}
		g.pictures = append(g.pictures, picture)
		g.captions = append(g.captions, fmt.Sprintf("%s = %s", weightLabel(path), result.FormatSetting(s.Weight)))
	}
	if n := len(g.pictures); n > 0 {
		rows := (n-1)/mostInARow + 1
		g.columns = (n-1)/rows + 1
		size := g.pictures[0].Bounds().Size()
		g.cell.X = min(figureWidth/vg.Length(g.columns)-pictureGap, 120)
		g.cell.Y = g.cell.X * vg.Length(min(float64(size.Y)/float64(size.X), 1))
	}
	return g
}

func (g gallery) rowHeight() vg.Length { return g.cell.Y + lineHeight + pictureGap }

func (g gallery) height() vg.Length {
	if g.columns == 0 {
		return 0
	}
	return vg.Length((len(g.pictures)-1)/g.columns+1) * g.rowHeight()
}

func (g gallery) draw(c draw.Canvas) {
	for i, picture := range g.pictures {
		under := vg.Point{
			X: c.Center().X + (vg.Length(i%g.columns)-vg.Length(g.columns-1)/2)*(g.cell.X+pictureGap),
			Y: c.Min.Y + g.height() - vg.Length(i/g.columns+1)*g.rowHeight() + lineHeight,
		}
		size := vg.Point{X: vg.Length(picture.Bounds().Dx()), Y: vg.Length(picture.Bounds().Dy())}
		size = size.Scale(min(g.cell.X/size.X, g.cell.Y/size.Y))
		corner := under.Sub(vg.Point{X: size.X / 2})
		c.DrawImage(vg.Rectangle{Min: corner, Max: corner.Add(size)}, picture)
		style := textStyle(smallSize, draw.XCenter, draw.YTop)
		if i == g.best {
			style.Font.Weight = xfont.WeightBold
			drawStar(c, under.Sub(vg.Point{X: style.Width(g.captions[i])/2 + 7, Y: 6.5}), 4.5)
		}
		c.FillText(style, under.Sub(vg.Point{Y: 2}), g.captions[i])
	}
}
