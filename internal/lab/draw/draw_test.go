package draw

import (
	"image"
	"runtime"
	"testing"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

func pixels(a array.Array, w Window) *image.RGBA {
	return Array(a, Span{White: 1}, Box{Width: 2, Height: 1, Window: w})
}

func TestAnArrayIsDrawnByItsShape(t *testing.T) {
	pair, grey := linops.Shape{1, 2}, func(v float64) shade { return shade{v, v, v} }
	for name, c := range map[string]struct {
		layout      array.Layout
		values      []float64
		window      Window
		left, right shade
	}{
		"modulus":      {array.Layout{Shape: pair, Complex: true}, []float64{0.375, 0, -0.5, 1}, Window{}, grey(0.625), grey(1)},
		"colour":       {array.Picture(1, 2, 3), []float64{1, 0, 0, 1, 0, 0}, Window{}, shade{1, 0, 0}, shade{0, 1, 0}},
		"middle slice": {array.Of(3, 1, 2), []float64{0, 0, 0.2, 0.4, 1, 1}, Window{}, grey(0.2), grey(0.4)},
		"last slice":   {array.Of(3, 1, 2), []float64{0, 0, 0.2, 0.4, 1, 0}, Window{Slice: 9}, grey(1), grey(0)},
		"direction":    {Stacked(array.Of(2, 1, 2)), []float64{0, 0, 5, -5}, Window{}, orange, blue},
		"labels":       {Stacked(array.Of(3, 1, 2)), []float64{0, 0, 1, 0, 0, 0}, Window{Light: true}, palette[1], onLight.backdrop},
	} {
		m := pixels(array.Array{Layout: c.layout, Values: c.values}, c.window)
		if m.RGBAAt(0, 0) != c.left.rgba() || m.RGBAAt(1, 0) != c.right.rgba() {
			t.Errorf("%s: got %v", name, m.Pix)
		}
	}
}

func TestAVolumeCostsOnlyItsPictureToDraw(t *testing.T) {
	volume := array.Array{Layout: array.Of(64, 64, 64), Values: make([]float64, 64*64*64)}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	Array(volume, Span{}, Box{Width: 16, Height: 16})
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 64<<10 {
		t.Errorf("it took %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}
