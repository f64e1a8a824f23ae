package samples

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/linops"
)

// Image is a grid of values with one channel (grey) or three (red, green and
// blue). Pix holds the channels one after another, each row by row from the
// top. Pictures range over [0, 1]; other grids keep their own values.
type Image struct {
	Rows, Cols, Channels int
	Pix                  []float64
}

// NewImage returns a black image.
func NewImage(rows, cols, channels int) Image {
	return Image{Rows: rows, Cols: cols, Channels: channels, Pix: make([]float64, rows*cols*channels)}
}

// plane returns channel c, sharing the image's memory.
func (m Image) plane(c int) []float64 {
	n := m.Rows * m.Cols
	return m.Pix[c*n : (c+1)*n]
}

// Color is red, green and blue, on the scale of the image that it belongs to.
type Color [3]float64

// luma weighs the channels as ITU-R BT.601 does, in a form that leaves a grey
// exactly as it is.
func (c Color) luma() float64 { return c[1] + 0.299*(c[0]-c[1]) + 0.114*(c[2]-c[1]) }

// color returns pixel i; a grey pixel has three equal channels.
func (m Image) color(i int) Color {
	if m.Channels == 1 {
		return Color{m.Pix[i], m.Pix[i], m.Pix[i]}
	}
	n := m.Rows * m.Cols
	return Color{m.Pix[i], m.Pix[n+i], m.Pix[2*n+i]}
}

// Gray returns 0.299 red + 0.587 green + 0.114 blue, or m itself if it is grey.
func (m Image) Gray() Image {
	if m.Channels == 1 {
		return m
	}
	gray := NewImage(m.Rows, m.Cols, 1)
	for i := range gray.Pix {
		gray.Pix[i] = m.color(i).luma()
	}
	return gray
}

// Reduced returns m with its longer side brought down to side, each new pixel
// the mean of the area that it covers, or m itself if it is no larger.
func (m Image) Reduced(side int) Image {
	longer := max(m.Rows, m.Cols)
	if side < 1 || longer <= side {
		return m
	}
	scaled := func(n int) int { return max(1, (n*side+longer/2)/longer) }
	rows, cols := scaled(m.Rows), scaled(m.Cols)
	return Image{rows, cols, m.Channels, Shrunk(m.Pix, linops.Shape{m.Rows, m.Cols}, linops.Shape{rows, cols})}
}

// check reports an image that no problem can be built from.
func (m Image) check() error {
	if m.Rows < 1 || m.Cols < 1 || (m.Channels != 1 && m.Channels != 3) {
		return fmt.Errorf("an image needs at least one pixel and 1 or 3 channels, not %d×%d×%d", m.Rows, m.Cols, m.Channels)
	}
	if len(m.Pix)/m.Channels/m.Cols != m.Rows || len(m.Pix)%(m.Channels*m.Cols) != 0 {
		return fmt.Errorf("an image of %d×%d×%d cannot hold %d values", m.Rows, m.Cols, m.Channels, len(m.Pix))
	}
	if i := firstNotFinite(m.Pix); i >= 0 {
		return fmt.Errorf("%s is %g: every value must be finite", m.position(i), m.Pix[i])
	}
	return nil
}

// position names the pixel of Pix[i], counting from 1.
func (m Image) position(i int) string {
	return fmt.Sprintf("row %d, column %d", i/m.Cols%m.Rows+1, i%m.Cols+1)
}

// quantize rounds a picture to 8 bits, as if it had been saved. That also
// hides the last-digit differences between processors' arithmetic.
func (m Image) quantize() {
	for i, v := range m.Pix {
		m.Pix[i] = math.Round(255*min(max(v, 0), 1)) / 255
	}
}
