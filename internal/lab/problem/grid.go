package problem

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/samples"
)

// grid is an input picture or array.
type grid struct {
	samples.Image
	name               string
	fullRows, fullCols int     // before it was reduced
	depth              int     // a picture's bits to a sample; 0 for an array
	span               span    // 0 to 1 for a picture, and an array's own range
	peak               float64 // a file's largest magnitude, before it was reduced
}

// span is the values that stand for black and for white.
type span struct{ black, white float64 }

var unitSpan = span{0, 1}

// picture returns the problem's one input picture: its file or its sample.
func (b *builder) picture() (grid, error) {
	return b.nthPicture(0, samples.Scene(b.Spec.Value(KeySample)))
}

// nthPicture returns the nth file, or the scene if there are no files, at the
// size in force and after --gray and --invert. It sets the instance's shape.
func (b *builder) nthPicture(n int, scene samples.Scene) (g grid, err error) {
	if b.isSample() {
		size := b.Spec.Size()
		g = grid{name: string(scene), fullRows: size, fullCols: size, depth: 8, span: unitSpan}
		g.Image, err = scene.Draw(size, b.seed())
	} else {
		g, err = b.readPicture(b.Spec.Files[n])
	}
	if err != nil {
		return grid{}, err
	}
	if b.Spec.isOn(graySetting.Key) {
		g.Image = g.Gray()
	}
	if b.Spec.isOn(invertSetting.Key) {
		g.Pix = slices.Clone(g.Pix)
		for i, v := range g.Pix {
			g.Pix[i] = max(g.span.white-v, 0) + g.span.black
		}
	}
	b.Rows, b.Cols = g.Rows, g.Cols
	b.firstPicture = &grid{Image: samples.Image{Rows: g.Rows, Cols: g.Cols}, name: g.name, fullRows: g.fullRows, fullCols: g.fullCols}
	return g, nil
}

func (b *builder) readPicture(path string) (grid, error) {
	asked := b.Spec.Size()
	g, err := b.readGrid(path, cmp.Or(asked, b.MaxSide))
	switch {
	case err != nil:
		return grid{}, err
	case g.Rows < g.fullRows || g.Cols < g.fullCols:
		b.note("%s: reduced from %d×%d to %d×%d", path, g.fullRows, g.fullCols, g.Rows, g.Cols)
		if asked == 0 {
			b.reduce()
		}
	case asked > max(g.Rows, g.Cols):
		b.note("%s: kept at %d×%d, since --size only reduces a picture", path, g.Rows, g.Cols)
	}
	return b.divided(g)
}

// divided applies --divide.
func (b *builder) divided(g grid) (grid, error) {
	divisor := b.Spec.number(divideSetting.Key)
	if b.Spec.Value(divideSetting.Key) == largest {
		divisor = max(g.peak, 1e-100)
	}
	if divisor == 0 || divisor == 1 {
		return g, nil
	}
	g.Pix, g.peak = slices.Clone(g.Pix), g.peak/divisor
	for i := range g.Pix {
		g.Pix[i] /= divisor
	}
	if g.depth == 0 {
		g.span = span{g.span.black / divisor, g.span.white / divisor}
	}
	return g, checkScale(g.name+", once divided", []float64{g.peak})
}

// noteRange warns of an array that runs far past 1, for a problem whose settings
// assume that white is 1. Those names the settings.
func (b *builder) noteRange(g grid, those string) {
	const farPast, byteFrom, byteTo = 4, 32, 400 // with room for a dark picture, and for noise
	switch {
	case g.peak <= farPast || b.Spec.Set[divideSetting.Key] != "":
	case g.peak >= byteFrom && g.peak <= byteTo:
		b.note("%s: its values reach %.6g, like a picture that runs to 255, but %s for 0 to 1; --divide 255 scales it", g.name, g.peak, those)
	default:
		b.note("%s: its values reach %.6g, but %s for 0 to 1; --divide max scales it", g.name, g.peak, those)
	}
}

// reduce records that MaxSide has decided the size.
func (b *builder) reduce() {
	b.Reduced, b.Spec = true, b.Spec.put(KeySize, strconv.Itoa(b.MaxSide))
}

// grayed returns g in grey, for a problem that has no use for colour.
func (b *builder) grayed(g grid) grid {
	if g.Channels > 1 {
		b.note("%s: converted to grey", g.name)
		g.Image = g.Gray()
	}
	return g
}

// withGaussian returns values with the noise in force, in multiples of unit.
func (b *builder) withGaussian(values []float64, unit float64) []float64 {
	if level := b.Spec.number(KeyNoise); level > 0 {
		values = slices.Clone(values)
		samples.AddGaussian(values, level*unit, b.seed())
	}
	return values
}

// withRelativeNoise adds noise in proportion to the values' root mean square.
func (b *builder) withRelativeNoise(values []float64) []float64 {
	return b.withGaussian(values, floats.Norm(values, 2)/math.Sqrt(float64(len(values))))
}

var (
	pixelNoise    = noiseSetting.Described("the standard deviation of Gaussian noise added to each pixel")
	relativeNoise = noiseSetting.Described("Gaussian noise on the measurements, as a fraction of their root mean square")
)
