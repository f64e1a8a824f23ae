package draw

import (
	"image"
	"math"
)

// Graph shows a value at each node of a graph, as the colour of a dot.
type Graph struct {
	Places [][2]float64 // across and down, each from 0 to 1
	Edges  [][2]int32
	Given  []float64
	Span   Span
}

// Input draws what was given.
func (v Graph) Input(b Box) *image.RGBA { return v.Iterate(v.Given, b) }

// Iterate draws an x. Where there is no room for edges, the dots fill the picture.
func (v Graph) Iterate(x []float64, b Box) *image.RGBA {
	f := b.fit(1, 1)
	m, scale := f.paint(func(int) shade { return f.backdrop }), float64(f.width)/b.Size()
	place := func(node int) (x, y float64) {
		return (v.Places[node][0] - b.Left) * scale, (v.Places[node][1] - b.Top) * scale
	}
	spacing := scale / math.Sqrt(float64(len(v.Places)))
	radius := 0.7 * spacing
	if spacing >= 7 {
		radius = 0.3 * spacing
		for _, edge := range v.Edges {
			x0, y0 := place(int(edge[0]))
			x1, y1 := place(int(edge[1]))
			steps := math.Hypot(x1-x0, y1-y0)
			for t := 0.0; t < steps; t++ {
				m.SetRGBA(int(x0+(x1-x0)*t/steps), int(y0+(y1-y0)*t/steps), f.faint.rgba())
			}
		}
	}
	for node, value := range x {
		level := (value - v.Span.Black) / (v.Span.White - v.Span.Black)
		across, down := place(node)
		dot(m, across, down, radius, blue.towards(f.bright, 1.6*min(level, 0.5)).towards(orange, 2*level-1))
	}
	return m
}

// dot paints a disc, which covers at least the pixel under its centre.
func dot(m *image.RGBA, x, y, radius float64, ink shade) {
	radius = max(radius, math.Sqrt2/2)
	around := image.Rect(int(x-radius), int(y-radius), int(x+radius)+1, int(y+radius)+1).Intersect(m.Rect)
	for row := around.Min.Y; row < around.Max.Y; row++ {
		for col := around.Min.X; col < around.Max.X; col++ {
			if math.Hypot(float64(col)+0.5-x, float64(row)+0.5-y) <= radius {
				m.SetRGBA(col, row, ink.rgba())
			}
		}
	}
}
