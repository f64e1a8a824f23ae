package problem

import (
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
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
	switch stems := (draw.Stems{Measurements: data, Truth: b.planted}); {
	case len(data) == x.Rows && x.Rows >= fewest && matrix.Rows != x.Rows:
		b.view = draw.Signal{Values: data}
	case matrix.Values != nil && levels(data) <= 2: // labels would be a solid block
		b.view = draw.Matrix{Stems: stems, A: array.Array{Layout: array.Of(matrix.Rows, matrix.Cols), Values: matrix.Values}, Largest: draw.Magnitude(matrix.Values)}
	default:
		b.view = stems
	}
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
	if b.view = pictures(input, result); input.array().Shape == x {
		b.view, result = pictures(input, input), input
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
