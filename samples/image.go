package samples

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

// Plane returns channel c, sharing the image's memory.
func (m Image) Plane(c int) []float64 {
	n := m.Rows * m.Cols
	return m.Pix[c*n : (c+1)*n]
}
