package format

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strconv"

	"github.com/saddle/saddle/internal/files/format/npy"
)

// WritePNG writes g with 16 bits to a sample if its Depth is 16, else with 8.
// Values are clamped to 0…1, and NaN is black.
func WritePNG(w io.Writer, g Grid) error {
	n := g.Rows * g.Cols
	if g.Channels != 1 && g.Channels != 3 || len(g.Pix) != g.Channels*n {
		return fmt.Errorf("%d values do not fill a %d×%d picture of %d channels", len(g.Pix), g.Rows, g.Cols, g.Channels)
	}
	img, pix, samples := newCanvas(g)
	for i := range n {
		for c := range samples {
			v := 1.0 // alpha
			if c < g.Channels {
				v = clamp(g.Pix[c*n+i])
			}
			if at := i*samples + c; g.Depth == 16 {
				binary.BigEndian.PutUint16(pix[2*at:], uint16(math.Round(v*math.MaxUint16)))
			} else {
				pix[at] = uint8(math.Round(v * math.MaxUint8))
			}
		}
	}
	return png.Encode(w, img)
}

// newCanvas returns a blank picture that suits g, its bytes and its samples to a pixel.
func newCanvas(g Grid) (img image.Image, pix []byte, samples int) {
	bounds := image.Rect(0, 0, g.Cols, g.Rows)
	switch {
	case g.Channels == 1 && g.Depth == 16:
		m := image.NewGray16(bounds)
		return m, m.Pix, 1
	case g.Channels == 1:
		m := image.NewGray(bounds)
		return m, m.Pix, 1
	case g.Depth == 16:
		m := image.NewRGBA64(bounds)
		return m, m.Pix, 4
	}
	m := image.NewRGBA(bounds)
	return m, m.Pix, 4
}

func clamp(v float64) float64 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}

// WriteNPY writes row-major values as a float64 array of the given shape.
func WriteNPY(w io.Writer, values []float64, shape ...int) error {
	return npy.Write(w, shape, values, nil)
}

// WriteCSV writes values in rows of cols, with the digits that read back exactly.
func WriteCSV(w io.Writer, values []float64, cols int) error {
	if cols < 1 || len(values)%cols != 0 {
		return fmt.Errorf("%d values do not fill rows of %d", len(values), cols)
	}
	out := bufio.NewWriter(w)
	for i, v := range values {
		cell := strconv.AppendFloat(out.AvailableBuffer(), v, 'g', -1, 64)
		if i == 0 && v == 0 {
			cell = append(cell, ".0"...) // so that a first row of 0, 1, 2, … reads back as data
		}
		end := byte(',')
		if (i+1)%cols == 0 {
			end = '\n'
		}
		if _, err := out.Write(append(cell, end)); err != nil {
			return err
		}
	}
	return out.Flush()
}
