package samples

import "math"

// tissue is an ellipse that adds its density to a phantom on [−1, 1]², y up.
type tissue struct{ density, a, b, x, y, degrees float64 }

// sheppLogan is Shepp and Logan's head, with Toft's higher contrast.
var sheppLogan = []tissue{
	{1, .69, .92, 0, 0, 0},
	{-.8, .6624, .874, 0, -.0184, 0},
	{-.2, .11, .31, .22, 0, -18},
	{-.2, .16, .41, -.22, 0, 18},
	{.1, .21, .25, 0, .35, 0},
	{.1, .046, .046, 0, .1, 0},
	{.1, .046, .046, 0, -.1, 0},
	{.1, .046, .023, -.08, -.605, 0},
	{.1, .023, .023, 0, -.606, 0},
	{.1, .023, .046, .06, -.605, 0},
}

// chest is a slice through a thorax.
func chest() []tissue {
	parts := []tissue{
		{.3, .94, .72, 0, 0, 0},        // fat
		{.15, .87, .65, 0, 0, 0},       // muscle
		{-.38, .25, .41, -.42, 0, -12}, // lungs
		{-.38, .21, .38, .46, -.03, 12},
		{.2, .17, .22, .05, .2, 25},     // heart
		{.3, .06, .06, .12, -.16, 0},    // aorta
		{.55, .12, .11, 0, -.36, 0},     // vertebra
		{.55, .035, .07, 0, -.55, 0},    // its spine
		{.55, .12, .04, 0, .56, 0},      // sternum
		{.45, .055, .055, -.45, .12, 0}, // a nodule
		{.3, .03, .07, -.36, -.16, 30},  // vessels
		{.3, .03, .07, .44, -.1, -30},
	}
	for _, degrees := range []float64{-58, -30, 0, 30, 56} {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		x, y := .78*cos, .57*sin
		parts = append(parts, tissue{.55, .035, .075, x, y, 1.2 * degrees}, tissue{.55, .035, .075, -x, y, -1.2 * degrees})
	}
	return parts
}

// phantom samples tissues at size×size points whose outermost lie on ±1.
func phantom(size int, tissues []tissue) Image {
	m := NewImage(size, size, 1)
	middle := float64(size-1) / 2
	coordinate := func(i int) float64 { return (float64(i) - middle) / max(middle, 0.5) }
	for _, t := range tissues {
		sin, cos := math.Sincos(t.degrees * math.Pi / 180)
		for row := range size {
			y := -coordinate(row) - t.y
			if math.Abs(y) > max(t.a, t.b) {
				continue
			}
			for col := range size {
				x := coordinate(col) - t.x
				along, across := (x*cos+y*sin)/t.a, (y*cos-x*sin)/t.b
				if along*along+across*across <= 1 {
					m.Pix[row*size+col] += t.density
				}
			}
		}
	}
	for i, v := range m.Pix {
		m.Pix[i] = max(v, 0)
	}
	return m
}
