package samples

import (
	"image"
	"image/draw"
	"math"
	"math/rand/v2"

	"golang.org/x/image/vector"
)

// canvas paints antialiased shapes on a square image. Scenes are laid out on
// 100×100 units, with y down, whatever the number of pixels.
type canvas struct {
	Image
	random *rand.Rand
	raster vector.Rasterizer
}

const canvasUnits = 100

func newCanvas(size, channels int, seed uint64) *canvas {
	return &canvas{Image: NewImage(size, size, channels), random: newRandom(seed, sceneStream)}
}

// between returns a random number from low to high.
func (c *canvas) between(low, high float64) float64 { return low + (high-low)*c.random.Float64() }

// fill paints the inside of each outline in turn.
func (c *canvas) fill(p paint, outlines ...outline) {
	scale := float64(c.Cols) / canvasUnits
	n := c.Rows * c.Cols
	for _, o := range outlines {
		box, mask := c.coverage(o, scale)
		for i, alpha := range mask {
			if alpha == 0 {
				continue
			}
			row, col := box.Min.Y+i/box.Dx(), box.Min.X+i%box.Dx()
			color := p(point{(float64(col) + 0.5) / scale, (float64(row) + 0.5) / scale})
			if c.Channels == 1 {
				color[0] = color.luma()
			}
			for channel := range c.Channels {
				v := &c.Pix[channel*n+row*c.Cols+col]
				*v += float64(alpha) / 255 * (color[channel] - *v)
			}
		}
	}
}

// coverage returns the pixels around o, and how much of each lies inside it.
func (c *canvas) coverage(o outline, scale float64) (image.Rectangle, []uint8) {
	var box image.Rectangle
	for _, p := range o {
		x, y := int(math.Floor(p.x*scale)), int(math.Floor(p.y*scale))
		box = box.Union(image.Rect(x, y, x+1, y+1))
	}
	box = box.Intersect(image.Rect(0, 0, c.Cols, c.Rows))
	if box.Empty() {
		return box, nil
	}
	c.raster.Reset(box.Dx(), box.Dy())
	c.raster.DrawOp = draw.Src
	pen := c.raster.MoveTo
	for _, p := range o {
		pen(float32(p.x*scale-float64(box.Min.X)), float32(p.y*scale-float64(box.Min.Y)))
		pen = c.raster.LineTo
	}
	c.raster.ClosePath()
	mask := image.NewAlpha(c.raster.Bounds())
	c.raster.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	return box, mask.Pix
}
