package problem

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format/picture"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

var inpaint = Kind{
	Name: inpaintName, Title: "Inpaint",
	Summary: "Fill in the pixels of a picture that are missing or scribbled over.",
	Formula: "‖Du‖₁, u = b where known",
	Files:   []string{"PICTURE"},
	Needs:   maskSetting.Key,
	Samples: sceneNames(samples.Balloons, samples.Lighthouse, samples.Sailboat, samples.Shapes),
	Tol:     1e-5,
	Race:    untunedRace,
	Taus:    paperTaus,
	settings: pictureSettings(128, pixelNoise, "0",
		damageSetting, missingSetting, maskSetting, invertMaskSetting, simulateSetting,
		lambdaSetting.StartingAt(auto).Described("how closely to follow the known pixels, if they are noisy; auto keeps them exactly"),
		isotropicSetting, nonnegSetting, volumeSetting),
	objective: inpaintObjective,
	check:     checkInpaint,
	build:     buildInpaint,
	memory:    footprint.Footprint{Sample: 16, Posed: 100, Solver: 370, PerChannel: true},
}

const (
	inpaintName = "inpaint"
	scribble    = "scribble"
)

var (
	maskSetting       = setting.Path("mask", "Mask", "a picture or an array that is white, or not 0, where pixels are missing").AsInput()
	invertMaskSetting = setting.Switch("invert-mask", "Invert mask", "the mask is white where pixels are known").
				OnlyIf(func(set setting.Values) bool { return set["mask"] != "" }, "--mask")
	damageSetting = Setting{Key: "damage", Label: "Damage", Placeholder: "KIND", Help: "the kind of mask to make: scribble or random"}.
			OneOf(scribble, "random").Without("mask")
	missingSetting = Setting{Key: "missing", Label: "Missing", Placeholder: "X", Default: auto, Parse: setting.NumberFrom(0, 0.99),
		Help: "the fraction of pixels to lose: 0.2 to a scribble and 0.7 at random, unless given", Ladder: []float64{0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95},
	}.Without("mask")
)

func inpaintObjective(s Spec) string {
	if s.Value(KeyLambda) != auto {
		return s.variation("grad(x)") + " + lambda/2*sum_squares(known*(x - b))"
	}
	return s.variation("grad(x)") + " + zero(known*(x - b))"
}

// ErrNoMask is a mistake in the spec, though for an array only reading it can tell.
var ErrNoMask = errors.New("inpaint needs --mask FILE, or NaN in an array, to say which pixels are missing; or --simulate, to damage a clean picture")

// checkInpaint refuses, before it is read, a picture of a kind that cannot hold NaN.
func checkInpaint(s Spec) error {
	if s.source() == fromFiles && s.Value(maskSetting.Key) == "" && !s.isOn(simulateSetting.Key) &&
		slices.Contains(strings.Fields(".png .jpg .jpeg .gif .bmp .webp"), strings.ToLower(filepath.Ext(s.Files[0]))) {
		return ErrNoMask
	}
	return nil
}

func buildInpaint(b *builder) (err error) {
	r := b.reading()
	if path := b.Spec.Value(maskSetting.Key); path != "" {
		if r.Mask, err = b.readMask(path, r); err != nil {
			return err
		}
	}
	r.NaN = true
	g, err := b.nthPicture(0, samples.Scene(b.Spec.Value(KeySample)), r)
	if err != nil {
		return err
	}
	// What lies under the mask is no data, and is shown as a pen's ink or as black.
	known, ink := array.Array{Layout: array.Of(g.Grid()...), Values: g.Known}, g.Span.Black
	switch {
	case g.Known == nil && !b.isSample() && !b.Spec.isOn(simulateSetting.Key):
		return ErrNoMask
	case g.Known == nil:
		b.truth, known.Values = truthOf(g), b.undamaged(g.Grid())
		if b.Spec.Value(damageSetting.Key) == scribble {
			ink = g.Span.White
		}
	case r.Mask.Values == nil:
		b.note("%s: NaN marks %.3g%% of the pixels as missing", g.Name, percentMissing(g.Known))
	}
	g.Values = slices.Clone(b.withGaussian(g.Values, 1))
	for i := range g.Values {
		if known.Values[i%len(known.Values)] == 0 {
			g.Values[i] = ink
		}
	}
	b.restore(g)
	if known.Colour = g.Colour; g.Colour { // one channel stands for all
		known.Shape = append(slices.Clone(known.Shape), 1)
	}
	b.provide("known", known)
	return nil
}

func percentMissing(known []float64) float64 {
	return 100 * (1 - floats.Sum(known)/float64(len(known)))
}

// readMask returns a grid that is 1 where a pixel is known, and 0 where it is missing.
func (b *builder) readMask(path string, r input.Reading) (input.Grid, error) {
	r.Side, r.VolumeSide, r.Alpha = 0, 0, true
	mask, err := b.readAside(path, r)
	if err != nil {
		return mask, err
	}
	mask, inverted := mask.Gray(), b.Spec.isOn(invertMaskSetting.Key)
	// A picture's greys, from a soft brush or from JPEG, go to the nearer end.
	threshold, values := 0.0, mask.Values
	if mask.Depth > 0 {
		threshold = floats.Max(values) / 2
	}
	// Laid on white, light strokes would vanish. Dark ones with --invert-mask need no help.
	if mask.Alpha != nil && stat.Mean(mask.Alpha, nil) < 0.5 && (!inverted || floats.Min(values) > threshold) {
		threshold, values = floats.Max(mask.Alpha)/2, mask.Alpha
		b.Notes = slices.DeleteFunc(b.Notes, func(note string) bool { return strings.HasSuffix(note, picture.OnWhite) })
		b.note("%s: the strokes on its clear layer are its marks", path)
	}
	mask.Values = make([]float64, len(values))
	for i, v := range values {
		if marked := v > threshold || v < 0; marked == inverted {
			mask.Values[i] = 1
		}
	}
	if mask.WhiteIsZero && !inverted {
		b.note("%s: it stores white as 0, as tifffile saves booleans, so False marks the missing pixels; if True does, add --invert-mask", path)
	}
	if floats.Max(mask.Values) == 0 {
		return mask, fmt.Errorf("%s marks every pixel as missing; --invert-mask swaps known and missing", path)
	}
	b.note("%s: %.3g%% of the pixels are missing; --invert-mask swaps known and missing", path, percentMissing(mask.Values))
	return mask, nil
}

// undamaged returns 1 at the pixels that --damage spares. Each slice of a volume has its own.
func (b *builder) undamaged(grid linops.Shape) (known []float64) {
	damage, fraction := samples.RandomMask, 0.7
	if b.Spec.Value(damageSetting.Key) == scribble {
		damage, fraction = samples.ScribbledMask, 0.2
	}
	if b.Spec.Value(missingSetting.Key) != auto {
		fraction = b.Spec.number(missingSetting.Key)
	}
	known = make([]float64, 0, grid.Size())
	for slice := uint64(0); len(known) < grid.Size(); slice++ {
		for _, lost := range damage(grid[len(grid)-2], grid[len(grid)-1], fraction, b.seed()+slice).Pix {
			known = append(known, 1-lost)
		}
	}
	return known
}
