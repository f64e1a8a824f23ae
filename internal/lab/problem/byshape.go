package problem

import (
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
)

// drawByShape chooses how an x of that shape is drawn and saved: as a picture, as
// a line over the signal that it fits, or as stems.
func (b *builder) drawByShape(x array.Layout) {
	if draw.OnGrid(x) {
		b.drawAsPicture(x)
		return
	}
	b.Rows, b.Cols = x.Size(), 1
	data, matrix := []float64{0}, array.Array{}
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(b.scope.Data))) {
		switch a := b.scope.Data[name]; {
		case a.Operator != nil:
			b.Rows, b.Cols, matrix = a.Shape[0], a.Shape[1], a
		case len(a.Shape) == 1 && a.Size() >= len(data) && len(a.Values) > 1:
			data = draw.Moduli(a)
		}
	}
	const fewest = 16 // entries of a signal
	switch stems := (draw.Stems{Measurements: data, Truth: b.truth.Values, X: x}); {
	case b.view != nil:
	case len(data) == x.Reals() && len(data) >= fewest && (matrix.Operator == nil || b.Rows != len(data)):
		b.view = draw.Signal{Values: data}
	case matrix.Values != nil && levels(data) <= 2: // labels would be a solid block
		b.view = draw.Matrix{Stems: stems, A: matrix, Largest: draw.Magnitude(matrix.Values)}
	default:
		b.view = stems
	}
}

func (b *builder) drawAsPicture(x array.Layout) {
	// The input is the picture most like x, and with the most shades. A mask has only two.
	rank := func(g input.Grid) []int {
		shades := levels(g.Values)
		if slices.Equal(g.Shape, x.Shape) && shades > 2 {
			return []int{1, g.Channels(), shades}
		}
		return []int{0, g.Channels(), shades}
	}
	given := input.Grid{Array: array.Array{Layout: array.Of(1, 1), Values: []float64{0}}}
	if len(b.pictures) > 0 {
		given = slices.MaxFunc(b.pictures, func(p, q input.Grid) int { return slices.Compare(rank(p), rank(q)) })
	}
	result := unknownImage(draw.Stacked(x))
	if result.Span = b.span; given.Equal(x) {
		result = given
	} else {
		given.Layout = draw.Stacked(given.Layout)
	}
	b.show(given, result)
	b.saved.Stretched = result.Span == draw.Span{} || result.Span.White > 2
}

// levels counts the distinct values among some that are evenly spread.
func levels(values []float64) int {
	seen := map[float64]bool{}
	for i := 0; i < len(values); i += len(values)/997 + 1 {
		seen[values[i]] = true
	}
	return len(seen)
}
