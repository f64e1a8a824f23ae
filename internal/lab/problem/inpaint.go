package problem

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/setting"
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
		isotropicSetting, nonnegSetting),
	objective: inpaintObjective,
	check:     checkInpaint,
	build:     buildInpaint,
	memory:    footprint{sample: 16, posed: 100, solver: 370, perChannel: true},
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
		return "norm1(grad(x)) + lambda/2*sum_squares(known*(x - b))"
	}
	return "norm1(grad(x)) + zero(known*(x - b))"
}

func checkInpaint(s Spec) error {
	if s.source() == fromFiles && s.Value(maskSetting.Key) == "" && !s.isOn(simulateSetting.Key) {
		return errors.New("inpaint needs --mask FILE, to say which pixels are missing; or --simulate, to damage a clean picture")
	}
	return nil
}

func buildInpaint(b *builder) (err error) {
	if path := b.Spec.Value(maskSetting.Key); path != "" {
		if b.known, err = b.readMask(path); err != nil {
			return err
		}
		b.maskDigest = fmt.Sprint(b.Inputs, b.Spec.isOn(invertMaskSetting.Key))
	}
	g, err := b.picture()
	if err != nil {
		return err
	}
	known, err := b.knownPixels(g)
	if err != nil {
		return err
	}
	// What lies under the mask is no data, and is shown as a pen's ink or as black.
	ink := g.span.black
	if b.Spec.Value(damageSetting.Key) == scribble {
		ink = g.span.white
	}
	g.Pix = append([]float64(nil), b.withGaussian(g.Pix, 1)...)
	for i := range g.Pix {
		if known.Pix[i%len(known.Pix)] == 0 {
			g.Pix[i] = ink
		}
	}
	b.restore(g)
	b.provide("known", grid{Image: known}.array())
	return nil
}

// readMask returns a grid that is 1 where a pixel is known, and 0 where it is missing.
func (b *builder) readMask(path string) (grid, error) {
	mask, err := b.readGrid(path, 0)
	if err != nil {
		return grid{}, err
	}
	// A picture's greys, from a soft brush or from JPEG, go to the nearer end.
	threshold, values := 0.0, mask.Gray().Pix
	if mask.depth > 0 {
		threshold = floats.Max(values) / 2
	}
	mask.Image = samples.NewImage(mask.Rows, mask.Cols, 1)
	for i, v := range values {
		if marked := v > threshold || v < 0; marked == b.Spec.isOn(invertMaskSetting.Key) {
			mask.Pix[i] = 1
		}
	}
	share := floats.Sum(mask.Pix) / float64(len(mask.Pix))
	if share == 0 {
		return grid{}, fmt.Errorf("%s marks every pixel as missing; --invert-mask swaps known and missing", path)
	}
	b.note("%s: %.3g%% of the pixels are missing; --invert-mask swaps known and missing", path, 100*(1-share))
	return mask, nil
}

// knownPixels returns the mask at the picture's size.
func (b *builder) knownPixels(picture grid) (samples.Image, error) {
	if mask := b.known; mask.Pix != nil {
		if mask.Rows != picture.fullRows || mask.Cols != picture.fullCols {
			return samples.Image{}, errShapes(picture, mask)
		}
		return indicator(mask.Reduced(max(picture.Rows, picture.Cols)), func(share float64) bool { return share > 0 }), nil
	}
	damage, fraction := samples.RandomMask, 0.7
	if b.Spec.Value(damageSetting.Key) == scribble {
		damage, fraction = samples.ScribbledMask, 0.2
	}
	if b.Spec.Value(missingSetting.Key) != auto {
		fraction = b.Spec.number(missingSetting.Key)
	}
	return indicator(damage(picture.Rows, picture.Cols, fraction, b.seed()), func(lost float64) bool { return lost == 0 }), nil
}

func indicator(m samples.Image, holds func(float64) bool) samples.Image {
	out := samples.NewImage(m.Rows, m.Cols, 1)
	for i, v := range m.Pix {
		if holds(v) {
			out.Pix[i] = 1
		}
	}
	return out
}

// reducedOver is Reduced with each new pixel the mean of only the known ones under it.
func reducedOver(full, known samples.Image, side int) samples.Image {
	if known.Rows != full.Rows || known.Cols != full.Cols || side < 1 || side >= max(full.Rows, full.Cols) {
		return full.Reduced(side)
	}
	for i := range full.Pix {
		full.Pix[i] *= known.Pix[i%len(known.Pix)]
	}
	small, shares := full.Reduced(side), known.Reduced(side).Pix
	for i := range small.Pix {
		if share := shares[i%len(shares)]; share > 0 {
			small.Pix[i] /= share
		}
	}
	return small
}
