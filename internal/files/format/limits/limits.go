// Package limits bounds what the readers accept, so that a mistaken header
// gets a message before it can exhaust the memory.
package limits

import (
	"errors"
	"fmt"
)

// The largest inputs. Each count fits a 32-bit index.
const (
	Pixels    = 1 << 27 // of a picture or grid, in each channel
	NonZeros  = 1 << 28 // of a sparse matrix, or all the entries of a dense one
	Dimension = 1 << 27 // rows or columns of a matrix
	Bytes     = 1 << 31 // of a picture or table file, which is held in memory whole
)

var (
	// ErrTruncated reports a file that holds less than its header promises.
	ErrTruncated = errors.New("the file is cut short; copy or save it again")

	errTooLong = fmt.Errorf("the file is over the limit of %d GiB; save it as .npy", Bytes>>30)
)

// Grid refuses a picture or grid that is empty or too large.
func Grid(rows, cols int) error {
	if rows < 1 || cols < 1 {
		return fmt.Errorf("a size of %d×%d is empty; give at least one row and one column", rows, cols)
	}
	if rows > Pixels/cols {
		return fmt.Errorf("%d×%d is over the limit of %d pixels; crop or reduce it", rows, cols, Pixels)
	}
	return nil
}

// Volume refuses a stack with more pixels in all than a grid may have.
func Volume(pages, pixelsEach int) error {
	if pages > Pixels/pixelsEach {
		return fmt.Errorf("%d pages of %d pixels are over the limit of %d in all; crop or reduce them", pages, pixelsEach, Pixels)
	}
	return nil
}

// Sparse refuses a matrix that is empty or too large.
func Sparse(rows, cols, nonZeros int) error {
	switch {
	case rows < 1 || cols < 1:
		return fmt.Errorf("a %d×%d matrix is empty; give at least one row and one column", rows, cols)
	case max(rows, cols) > Dimension:
		return fmt.Errorf("a %d×%d matrix is over the limit of %d rows or columns; use a smaller one", rows, cols, Dimension)
	case nonZeros > NonZeros:
		return fmt.Errorf("%d entries are over the limit of %d; use a smaller or sparser matrix", nonZeros, NonZeros)
	}
	return nil
}

// Dense is Sparse for a matrix that stores every entry.
func Dense(rows, cols int) error {
	return Sparse(rows, cols, rows*cols) // a product that overflows fails on its factors first
}
