package problem

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
)

var deblur = Kind{
	Name: "deblur", Title: "Deblur",
	Summary: "Sharpen a picture that is out of focus or shaken, given its blur.",
	Formula: "‖Du‖₁ + (λ/2)‖k∗u − b‖²",
	Files:   []string{"PICTURE"},
	Samples: denoisingSamples,
	Tol:     1e-5,
	Race:    untunedRace,
	Taus:    paperTaus,
	settings: pictureSettings(128, pixelNoise, "0.01",
		lambdaSetting.StartingAt("500").Described("how closely to follow the input: a larger λ is sharper, and noisier"),
		blurSetting, radiusSetting, directionSetting, kernelSetting, simulateSetting, isotropicSetting, nonnegSetting),
	objective: fixed("lambda/2*sum_squares(conv(x, k) - b) + norm1(grad(x))"),
	build:     buildDeblur,
	memory:    footprint{sample: 16, posed: 24, solver: 560, perChannel: true},
}

const motion = "motion"

var (
	kernelSetting = setting.Path("kernel", "Kernel", "the blur's kernel, as a picture or an array, in place of --blur")
	blurSetting   = Setting{Key: "blur", Label: "Blur", Placeholder: "KIND", Help: "the kind of blur: gaussian or motion"}.
			OneOf("gaussian", motion).Without("kernel")
	radiusSetting = Setting{Key: "radius", Label: "Radius", Placeholder: "N", Default: "5", Parse: setting.WholeNumber(1, 32),
		Help: "how many pixels the blur reaches either way; a Gaussian's σ is a third of it", Ladder: []float64{1, 2, 3, 4, 5, 6, 8, 10, 15},
	}.Without("kernel")
	directionSetting = Setting{Key: "direction", Label: "Direction", Placeholder: "DEGREES", Default: "30", Parse: setting.NumberFrom(-360, 360),
		Help: "the motion's angle, anticlockwise from the horizontal", Ladder: []float64{0, 15, 30, 45, 60, 75, 90, 120, 135, 150},
	}.OnlyIf(func(set setting.Values) bool { return set["blur"] == motion }, "--blur motion")
	simulateSetting = setting.Switch("simulate", "Simulate", "the file is a clean picture, so blur or damage it first").Only(fromFiles).Needing("a FILE")
)

func buildDeblur(b *builder) error {
	g, err := b.picture()
	if err != nil {
		return err
	}
	b.noteRange(g, "the usual λ is")
	kernel, err := b.kernel(g)
	if err != nil {
		return err
	}
	if b.isSample() || b.Spec.isOn(simulateSetting.Key) {
		g.Image = g.Blurred(kernel)
	} else if b.Spec.Value(kernelSetting.Key) == "" {
		b.note("%s: taken as already blurred, by --blur %s --radius %s; --simulate blurs a clean picture",
			g.name, b.Spec.Value(blurSetting.Key), b.Spec.Value(radiusSetting.Key))
	}
	g.Pix = b.withGaussian(g.Pix, 1)
	b.restore(g)
	b.provide("k", grid{Image: kernel}.array())
	return nil
}

// kernel returns the blur of a picture, reduced as that was unless the blur is still to be made.
func (b *builder) kernel(picture grid) (samples.Image, error) {
	path := b.Spec.Value(kernelSetting.Key)
	if path == "" {
		radius := int(b.Spec.number(radiusSetting.Key))
		k := samples.GaussianKernel(radius)
		if b.Spec.Value(blurSetting.Key) == motion {
			k = samples.MotionKernel(radius, b.Spec.number(directionSetting.Key))
		}
		if ratio := picture.reduction(); ratio < 1 && !b.Spec.isOn(simulateSetting.Key) {
			k = samples.ScaledKernel(k, ratio)
		}
		return k, nil
	}
	k, err := b.readKernel(path)
	if err != nil {
		return k.Image, err
	}
	switch sum := floats.Sum(k.Pix); {
	case floats.Norm(k.Pix, 1) == 0:
		return k.Image, fmt.Errorf("%s: the kernel is 0 everywhere; draw it in white on black", path)
	case k.depth > 0:
		k.Pix = floats.ScaleTo(make([]float64, len(k.Pix)), 1/sum, k.Pix)
		b.note("%s: scaled to sum 1", path)
	case math.Abs(sum-1) > 0.01:
		b.note("%s: it sums to %.6g, not 1, and is used as it is", path, sum)
	}
	return k.Image, nil
}
