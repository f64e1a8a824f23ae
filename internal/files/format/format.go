// Package format reads users' pictures, grids, vectors and matrices, and writes
// solutions. A file is known by its content, not its name, and may be gzipped.
// Every error and note is one printable line that starts with the file's name.
package format

import "github.com/saddle/saddle/internal/files/format/market"

// Grid is a picture, or an array of finite numbers used as one.
type Grid struct {
	Rows, Cols, Channels int       // Channels is 1 or 3
	Pix                  []float64 // planar, row-major
	Picture              bool      // the values run from 0 to 1; an array's are its own
	Depth                int       // a picture's bits to a sample, 8 or 16; 0 for an array
	Notes                []string  // what the user should know about how the file was read
}

// Vector is a list of finite numbers.
type Vector struct {
	Values []float64
	Notes  []string
}

// Matrix is a finite matrix in compressed sparse rows, with sorted columns.
type Matrix = market.Matrix

// Interleaved returns the values in the order rows × columns × channels, which
// is how NumPy holds a colour picture.
func (g Grid) Interleaved() []float64 {
	return transpose(g.Pix, g.Channels, g.Rows*g.Cols)
}

func transpose(values []float64, rows, cols int) []float64 {
	out := make([]float64, len(values))
	for i := range rows {
		for j, v := range values[i*cols:][:cols] {
			out[j*rows+i] = v
		}
	}
	return out
}
