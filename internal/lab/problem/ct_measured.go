package problem

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
)

// readSinogram returns it with a row for each view.
func (b *builder) readSinogram() (input.Grid, error) {
	r := b.reading()
	r.Side = 0
	g, err := b.readGrid(b.Spec.Value(KeySinogram), r)
	if g = b.grayed(g); err == nil && b.Spec.source() == fromRadon {
		g.Shape, g.Values = linops.Shape{g.Cols(), g.Rows()}, format.Transpose(g.Values, g.Rows(), g.Cols())
	}
	return g, err
}

func (b *builder) measuredScan() (scan, error) {
	sinogram, err := b.readSinogram()
	if err != nil {
		return scan{}, err
	}
	cells, size := sinogram.Cols(), b.measuredSize(sinogram.Cols())
	if err := b.Spec.checkSinogram(sinogram, size); err != nil {
		return scan{}, err
	}
	if size > maxSide {
		return scan{}, fmt.Errorf("%s spans over %d pixels each way: give a --size or a larger --pixel-size", sinogram.Name, maxSide)
	}
	angles := b.Spec.angles(sinogram.Rows())
	b.noteRadians(angles)
	sinogram, angles = everyNthView(sinogram, angles, int(b.Spec.number(everySetting.Key)))
	if sinogram, err = b.lineIntegrals(sinogram, edgeRays(sinogram)); err != nil {
		return scan{}, err
	}
	scanner, err := b.Spec.scanner(size, size, cells, angles)
	if err != nil {
		return scan{}, err
	}
	b.note("%s: read as %s", sinogram.Name, describe(scanner))
	system, err := b.projector(scanner)
	if err != nil {
		return scan{}, err
	}
	switch {
	case sinogram.Rows() != sinogram.Cols() || !looksTransposed(sinogram, system):
	case b.Spec.source() == fromRadon:
		b.note("%s: it looks transposed; with --geometry skimage, each column must be one view", sinogram.Name)
	default:
		b.note("%s: it looks transposed; each row must be one view, unless --geometry skimage is given", sinogram.Name)
	}
	return scan{system, sinogram, unknownImage(array.Of(size, size))}, nil
}

// measuredSize returns the side of the reconstruction. It is reduced to MaxSide
// only where the pixels are free to grow.
func (b *builder) measuredSize(cells int) int {
	if size := b.Spec.Size(); size > 0 {
		return size
	}
	size := b.Spec.naturalSize(cells)
	if b.MaxSide > 0 && size > b.MaxSide && b.Spec.number(pitchSetting.Key) > 0 && b.Spec.number(pixelSizeSetting.Key) == 0 {
		b.note("the reconstruction is reduced from %d×%d to %d×%d", size, size, b.MaxSide, b.MaxSide)
		b.reduce(b.MaxSide)
		return b.MaxSide
	}
	return size
}

func (b *builder) matrixScan() (scan, error) {
	sinogram, err := b.readSinogram()
	if err != nil {
		return scan{}, err
	}
	path := b.Spec.Value(matrixSetting.Key)
	matrix, err := b.readMatrix(path, format.Options{})
	if err != nil {
		return scan{}, err
	}
	system, err := input.SparseOperator(matrix)
	if err != nil {
		return scan{}, err
	}
	rays, pixels := system.Dims()
	if values := len(sinogram.Values); values != rays {
		return scan{}, fmt.Errorf("%s is %d×%d, which is %d values, but %s is %d×%d: %s",
			sinogram.Name, sinogram.Rows(), sinogram.Cols(), values, path, rays, pixels, rowAdvice(values, pixels))
	}
	width := b.Spec.Size()
	if width == 0 {
		if width = int(math.Sqrt(float64(pixels))); width*width != pixels {
			return scan{}, fmt.Errorf("%s has %d columns, which make no square image: give its width with --size", path, pixels)
		}
	}
	if pixels%width != 0 {
		return scan{}, fmt.Errorf("%s has %d columns, which make no image %d wide: change --size", path, pixels, width)
	}
	if matrix.ColumnMajor {
		b.note("%s: its columns are taken as pixels row by row; if they follow MATLAB's X(:), the image comes out transposed", path)
	}
	if sinogram, err = b.lineIntegrals(sinogram, shortRays(sinogram, system)); err != nil {
		return scan{}, err
	}
	if looksTransposed(sinogram, system) {
		return scan{}, fmt.Errorf("%s is %d×%d but fits %s as %d×%d: it is transposed; save it so, or as one column in the matrix's order",
			sinogram.Name, sinogram.Rows(), sinogram.Cols(), path, sinogram.Cols(), sinogram.Rows())
	}
	return scan{system, sinogram, unknownImage(array.Of(pixels/width, width))}, nil
}

// looksTransposed is for a sinogram whose shape cannot tell. Longer rays tend
// to meet more matter, so the right order follows the matrix's row sums far
// better than the wrong one. A few values could do so by chance.
func looksTransposed(sinogram input.Grid, system *linops.Sparse) bool {
	const fewest, margin = 200, 0.4
	if len(sinogram.Values) < fewest {
		return false
	}
	lengths, _ := system.AbsSums()
	transposed := format.Transpose(sinogram.Values, sinogram.Rows(), sinogram.Cols())
	return stat.Correlation(lengths, transposed, nil) > math.Abs(stat.Correlation(lengths, sinogram.Values, nil))+margin
}

// rowAdvice says what to do about measurements that do not match a matrix's rows.
func rowAdvice(measurements, cols int) string {
	if measurements == cols {
		return "the matrix looks transposed; save it with a row for each value"
	}
	return "the matrix needs a row for each value"
}
