package raster

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"
)

var black, white = color.RGBA{A: 255}, color.RGBA{255, 255, 255, 255}

func TestAStrokeInksItsLengthTimesItsWidth(t *testing.T) {
	for _, slope := range []float64{0, 0.3, 1, 4} {
		sheet, ys := New(image.Rect(0, 0, 120, 420), black), make([]float64, 101)
		for j := range ys {
			ys[j] = 10.2 + slope*float64(j)
		}
		sheet.Curve(10, ys, Pen{Ink: white, Width: 3})
		ink := 0.0
		for pixel := range slices.Chunk(sheet.Image().Pix, 4) {
			ink += float64(pixel[0]) / 255
		}
		if want := 3 * 100 * math.Hypot(1, slope); math.Abs(ink/want-1) > 0.06 {
			t.Errorf("slope %g: %.0f pixels, want %.0f", slope, ink, want)
		}
	}
}

func TestAPartIsThatOfTheWhole(t *testing.T) {
	paint := func(part image.Rectangle) *image.RGBA {
		sheet := New(part, black)
		sheet.Curve(8, []float64{3, 30, 5, math.NaN(), 12, 13, 14, 28}, Pen{Ink: white, Width: 2, Dash: 6})
		if !sheet.Letter(image.Rect(6, 8, 15, 26), '3', white) || sheet.Letter(image.Rect(6, 8, 15, 26), '≻', white) {
			t.Error("the font has digits, and no ≻")
		}
		return sheet.Image()
	}
	part := image.Rect(10, 12, 20, 32)
	whole, got := paint(image.Rect(0, 0, 20, 32)), paint(part)
	for y := range part.Dy() {
		for x := range part.Dx() {
			if got.At(x, y) != whole.At(part.Min.X+x, part.Min.Y+y) {
				t.Fatalf("they differ at (%d, %d)", x, y)
			}
		}
	}
}
