package problem

import (
	"image"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/formula"
)

// drawByShape chooses how an x of that shape is drawn and saved: as a picture, as
// a line over the signal that it fits, or as stems.
func (b *builder) drawByShape(x formula.Shape) {
	if x.Cols > 0 {
		b.drawAsPicture(x)
		return
	}
	b.Rows, b.Cols = x.Rows, 1
	b.layout = layout{planes: 1, rows: x.Rows, drawn: true}
	data, matrix := []float64{0}, formula.Array{}
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(b.env.Data))) {
		switch a := b.env.Data[name]; {
		case a.Operator != nil:
			b.Rows, b.Cols, matrix = a.Rows, a.Cols, a
		case len(a.Values) >= len(data) && a.Cols == 0 && len(a.Values) > 1:
			data = a.Values
		}
	}
	const fewest = 16 // entries of a signal
	switch stems := (stemView{data, b.truth}); {
	case len(data) == x.Rows && x.Rows >= fewest && matrix.Rows != x.Rows:
		b.view = signalView{data}
	case matrix.Values != nil && levels(data) <= 2: // labels would be a solid block
		b.view = matrixView{stems, matrix, magnitude(matrix.Values)}
	default:
		b.view = stems
	}
}

// matrixView shows a dense matrix as the input.
type matrixView struct {
	stemView
	matrix  formula.Array
	largest float64
}

func (v matrixView) input(b box) *image.RGBA {
	return b.fit(3, 4).signed(v.matrix.Rows, v.matrix.Cols, func(i int) float64 { return math.Cbrt(v.matrix.Values[i] / v.largest) })
}

func (b *builder) drawAsPicture(x formula.Shape) {
	result := b.unknownImage(x.Rows, x.Cols)
	result.Channels = x.Layers
	blank := result
	blank.Rows, blank.Cols, blank.Channels, blank.Pix = 1, 1, 1, []float64{0}
	// The input is the picture with the most shades, which a mask is not.
	input := blank
	for _, g := range b.pictures {
		if g.Channels > input.Channels || g.Channels == input.Channels && levels(g.Pix) > levels(input.Pix) {
			input = g
		}
	}
	if b.view = (scanView{input, result}); input.array().Shape == x {
		b.view, result = imageView{input}, input
	}
	b.layout = result.layout()
	b.layout.stretched = result.span == span{} || result.span.white > 2
}

// levels counts the distinct values among some that are evenly spread.
func levels(values []float64) int {
	seen := map[float64]bool{}
	for i := 0; i < len(values); i += len(values)/997 + 1 {
		seen[values[i]] = true
	}
	return len(seen)
}

// signalView shows x as a line, over the signal that it fits.
type signalView struct{ signal []float64 }

func (v signalView) input(b box) *image.RGBA { return v.plot(b.fit(3, 4), nil, v.signal, blue) }

func (v signalView) iterate(x []float64, b box) *image.RGBA {
	return v.plot(b.fit(3, 4), v.signal, x, orange)
}

// plot draws a line in front of another. Only the window's width applies.
func (v signalView) plot(f frame, behind, line []float64, ink shade) *image.RGBA {
	low, high := floats.Min(v.signal), floats.Max(v.signal)
	margin := max((high-low)/20, 1e-9*math.Abs(high), 1e-300)
	row := func(value float64) float64 {
		return (high + margin - value) / (high - low + 2*margin) * float64(f.height)
	}
	thickness := max(float64(f.height)/150, 0.5)
	cover := func(values []float64) func(i int) float64 {
		if values == nil {
			return func(int) float64 { return 0 }
		}
		least, most := f.envelope(values)
		return func(i int) float64 {
			col, y := i%f.width, float64(i/f.width)+0.5
			return min(y-row(most[col]), row(least[col])-y) + thickness + 0.5
		}
	}
	back, front := cover(behind), cover(line)
	return f.paint(func(i int) shade { return backdrop.towards(faint, back(i)).towards(ink, front(i)) })
}

// envelope returns the least and the greatest value of the line through values, in each column of pixels.
func (f frame) envelope(values []float64) (least, most []float64) {
	last := len(values) - 1
	place := func(col int) float64 {
		return min(f.window.Left+f.window.Size()*float64(col)/float64(f.width), 1) * float64(last)
	}
	at := func(p float64) float64 {
		i := int(p)
		return values[i] + (p-float64(i))*(values[min(i+1, last)]-values[i])
	}
	for col := range f.width {
		from, to := place(col), place(col+1)
		low, high := min(at(from), at(to)), max(at(from), at(to))
		for _, v := range values[min(int(from)+1, int(to)+1) : int(to)+1] {
			low, high = min(low, v), max(high, v)
		}
		least, most = append(least, low), append(most, high)
	}
	return least, most
}
