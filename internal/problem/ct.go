package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

var ct = Kind{
	Name: "ct", Title: "CT",
	Summary: "Reconstruct a slice of a body from a few X-ray views.",
	Formula: "½‖Ru − b‖² + λ‖Du‖₁",
	Files:   []string{"PICTURE"},
	Samples: sceneNames(samples.SheppLogan, samples.Chest),
	Tol:     1e-4,
	Race:    []string{"pdhg:tau=0.001", "diagonal", "ct-block:inner=bcd,tau=0.01,p=2"},
	Taus:    paperTaus,
	settings: slices.Concat(
		pictureSettings(64, relativeNoise, "0",
			lambdaSetting.described("the weight of smoothness against the fit to the measurements")),
		[]Setting{sinogramSetting.only(^fromFiles), matrixSetting.only(^fromFiles)},
		geometry(),
	),
	check: checkCT,
	build: buildCT,
}

func geometry() []Setting {
	settings := slices.Clone(geometrySettings)
	for i, s := range settings {
		settings[i] = s.only(^fromMatrix)
	}
	return settings
}

func checkCT(s Spec) error {
	switch s.input() {
	case fromSample:
		_, err := s.scanner(s.Size(), s.Size(), 0)
		return err
	case fromSinogram:
		fan := s.Value(KeyBeam) != string(linops.ParallelBeam)
		if fan && s.number(KeyPitch) > 0 && (s.number(KeySourceDistance) == 0 || s.number(KeyDetectorDistance) == 0) {
			return errors.New("a fan beam with --pitch also needs --source-distance and --detector-distance; or use --beam parallel")
		}
	case fromMatrix:
		if s.Value(KeySinogram) == "" {
			return errors.New("--matrix needs the measurements too: give them with --sinogram FILE")
		}
	}
	return nil
}

// scan is a system matrix with its measurements.
type scan struct {
	system   *linops.Sparse
	sinogram grid
	result   grid // the shape, range and depth of the reconstruction
}

func buildCT(b *builder) error {
	read := b.simulatedScan
	switch b.Spec.input() {
	case fromSinogram:
		read = b.measuredScan
	case fromMatrix:
		read = b.matrixScan
	}
	s, err := read()
	if err != nil {
		return err
	}
	s.sinogram.Pix = b.withRelativeNoise(s.sinogram.Pix)
	s.sinogram.span = span{floats.Min(s.sinogram.Pix), floats.Max(s.sinogram.Pix)}
	b.view, b.layout = scanView{s.sinogram, s.result}, s.result.layout()
	b.layout.stretched = s.result.span == span{}
	b.Problem, err = samples.CT(s.system, s.sinogram.Pix, b.Rows, b.Cols, b.Spec.number(KeyLambda))
	return err
}

// simulatedScan projects a phantom or the user's picture.
func (b *builder) simulatedScan() (scan, error) {
	object, err := b.picture()
	if err != nil {
		return scan{}, err
	}
	object = b.grayed(object)
	if !b.isSample() && object.depth == 0 {
		b.note("%s: taken as an object to scan; give measured data with --sinogram", object.name)
	}
	scanner, err := b.Spec.scanner(object.Rows, object.Cols, 0)
	if err != nil {
		return scan{}, err
	}
	system, err := scanner.Projector()
	if err != nil {
		return scan{}, err
	}
	sinogram := samples.NewImage(len(scanner.Angles), scanner.Cells, 1)
	system.Apply(sinogram.Pix, object.Pix)
	return scan{system, grid{Image: sinogram}, object}, nil
}

func (b *builder) readSinogram() (grid, error) {
	g, err := b.readGrid(b.Spec.Value(KeySinogram), 0)
	return b.grayed(g), err
}

// unknownImage sets the shape of a reconstruction whose range is not known.
func (b *builder) unknownImage(rows, cols int) grid {
	b.Rows, b.Cols = rows, cols
	return grid{Image: samples.Image{Rows: rows, Cols: cols, Channels: 1}, depth: 16}
}

func (b *builder) measuredScan() (scan, error) {
	sinogram, err := b.readSinogram()
	if err != nil {
		return scan{}, err
	}
	cells, size := sinogram.Cols, b.measuredSize(sinogram.Cols)
	if err := b.Spec.checkSinogram(sinogram, size); err != nil {
		return scan{}, err
	}
	if size > maxSide {
		return scan{}, fmt.Errorf("%s spans over %d pixels each way: give a --size or a larger --pixel-size", sinogram.name, maxSide)
	}
	scanner, err := b.Spec.scanner(size, size, cells)
	if err != nil {
		return scan{}, err
	}
	b.note("%s: read as %s", sinogram.name, describe(scanner))
	system, err := scanner.Projector()
	return scan{system, sinogram, b.unknownImage(size, size)}, err
}

// measuredSize returns the side of the reconstruction. It is reduced to MaxSide
// only where the pixels are free to grow.
func (b *builder) measuredSize(cells int) int {
	if size := b.Spec.Size(); size > 0 {
		return size
	}
	size := b.Spec.naturalSize(cells)
	if b.MaxSide > 0 && size > b.MaxSide && b.Spec.number(KeyPitch) > 0 && b.Spec.number(KeyPixelSize) == 0 {
		b.note("the reconstruction is reduced from %d×%d to %d×%d", size, size, b.MaxSide, b.MaxSide)
		b.reduce()
		return b.MaxSide
	}
	return size
}

func (b *builder) matrixScan() (scan, error) {
	sinogram, err := b.readSinogram()
	if err != nil {
		return scan{}, err
	}
	path := b.Spec.Value(KeyMatrix)
	system, err := b.readMatrix(path)
	if err != nil {
		return scan{}, err
	}
	rays, pixels := system.Dims()
	if values := len(sinogram.Pix); values != rays {
		return scan{}, fmt.Errorf("%s is %d×%d, which is %d values, but %s is %d×%d: %s",
			sinogram.name, sinogram.Rows, sinogram.Cols, values, path, rays, pixels, rowAdvice(values, pixels))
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
	if sinogram.Rows > 1 && sinogram.Cols > 1 {
		b.note("%s: its %d rows of %d are matched to the matrix's rows one after another", sinogram.name, sinogram.Rows, sinogram.Cols)
	}
	return scan{system, sinogram, b.unknownImage(pixels/width, width)}, nil
}

// rowAdvice says what to do about measurements that do not match a matrix's rows.
func rowAdvice(measurements, cols int) string {
	if measurements == cols {
		return "the matrix looks transposed; save it with a row for each value"
	}
	return "the matrix needs a row for each value"
}
