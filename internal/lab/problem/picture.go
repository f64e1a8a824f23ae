package problem

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/samples"
)

// picture returns the problem's one input picture or volume: its file or its sample.
func (b *builder) picture() (input.Grid, error) {
	return b.nthPicture(0, samples.Scene(b.Spec.Value(KeySample)), b.reading())
}

// nthPicture returns the nth file, or the scene if there are no files, at the
// size in force and after --divide, --gray and --invert.
func (b *builder) nthPicture(n int, scene samples.Scene, r input.Reading) (g input.Grid, err error) {
	if b.isSample() {
		var m samples.Image
		m, err = scene.Draw(b.Spec.Size(), b.seed())
		g = input.Generated(string(scene), input.FromImage(m))
	} else {
		g, err = b.readPicture(b.Spec.Files[n], r)
	}
	if err != nil {
		return g, err
	}
	b.first = &input.Grid{Array: array.Array{Layout: g.Layout}, Name: g.Name, Full: g.Full, Peak: g.Peak}
	return b.converted(g)
}

func (b *builder) readPicture(path string, r input.Reading) (input.Grid, error) {
	g, err := b.readGrid(path, r)
	if err == nil && !b.noteReduced(g) && b.Spec.Size() > slices.Max(g.Full) {
		b.note("%s: kept at %s, since --size only reduces a picture", path, g.Full)
	}
	return g, err
}

// noteReduced reports whether g was reduced, and records it if MaxSide decided that.
func (b *builder) noteReduced(g input.Grid) bool {
	if g.Reduction() == 1 {
		return false
	}
	if b.note("%s: reduced from %s to %s", g.Name, g.Full, g.Grid()); b.Spec.Size() == 0 {
		b.reduce(min(slices.Max(g.Grid()), b.MaxSide))
	}
	return true
}

// reduce records the size that MaxSide has decided.
func (b *builder) reduce(side int) {
	b.Reduced, b.Spec = true, b.Spec.put(KeySize, strconv.Itoa(side))
}

// converted applies --divide, --gray and --invert.
func (b *builder) converted(g input.Grid) (_ input.Grid, err error) {
	divisor := b.Spec.number(divideSetting.Key)
	if b.Spec.Value(divideSetting.Key) == largest {
		divisor = max(g.Peak, 1e-100)
	}
	if divisor != 0 && divisor != 1 {
		g, err = g.Divided(divisor)
	}
	if b.Spec.isOn(graySetting.Key) {
		g = g.Gray()
	}
	if b.Spec.isOn(invertSetting.Key) {
		g = g.Inverted()
	}
	return g, err
}

// noteRange warns of an array that runs far past 1, for a problem whose settings
// assume that white is 1. Those names the settings.
func (b *builder) noteRange(g input.Grid, those string) {
	const usualPeak, byteFrom, byteTo = 4, 32, 400 // with room for a dark picture, and for noise
	switch {
	case g.Peak <= usualPeak || b.Spec.Set[divideSetting.Key] != "":
	case g.Peak >= byteFrom && g.Peak <= byteTo:
		b.note("%s: its values reach %.6g, like a picture that runs to 255, but %s for 0 to 1; --divide 255 scales it", g.Name, g.Peak, those)
	default:
		b.note("%s: its values reach %.6g, but %s for 0 to 1; --divide max scales it", g.Name, g.Peak, those)
	}
}

// grayed returns g in grey, for a problem that has no use for colour.
func (b *builder) grayed(g input.Grid) input.Grid {
	if g.Colour {
		b.note("%s: converted to grey", g.Name)
	}
	return g.Gray()
}

// restore sets up a problem whose x is a picture like g, which is its b.
func (b *builder) restore(g input.Grid) {
	b.provide("b", g.Array)
	b.scope.X = g.Layout
	b.show(g, g)
}

// show draws and saves x as a picture with the shape, the range and the depth of result.
func (b *builder) show(given, result input.Grid) draw.Pictures {
	view := draw.Pictures{Given: given.Array, GivenSpan: given.Span, X: result.Layout, Span: result.Span}
	b.view, b.drawnAs, b.saved.Depth = view, result.Layout, result.Depth
	grid := result.Grid()
	b.Rows, b.Cols = grid[len(grid)-2], grid[len(grid)-1]
	return view
}

// unknownImage stands for a reconstruction whose range is not known.
func unknownImage(l array.Layout) input.Grid {
	return input.Grid{Array: array.Array{Layout: l}, Depth: 16}
}

// addsNoise reports a sample, or a file that is given noise. The picture is then the truth.
func (b *builder) addsNoise() bool { return b.isSample() || b.Spec.number(KeyNoise) > 0 }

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
