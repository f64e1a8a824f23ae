package problem

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/linops"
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
		blurSetting, radiusSetting, directionSetting, kernelSetting, normalizeSetting, simulateSetting, isotropicSetting, nonnegSetting, volumeSetting),
	objective: func(s Spec) string { return "lambda/2*sum_squares(conv(x, k) - b) + " + s.variation("grad(x)") },
	build:     buildDeblur,
	memory:    footprint.Footprint{Sample: 16, Posed: 24, Solver: 620, PerChannel: true},
}

const motion = "motion"

var (
	kernelSetting    = setting.Path("kernel", "Kernel", "the blur's kernel, as a picture or an array, in place of --blur")
	normalizeSetting = setting.Switch("normalize-kernel", "Normalize kernel", "scale the kernel to sum 1, as a measured one in counts needs").
				OnlyIf(func(set setting.Values) bool { return set["kernel"] != "" }, "--kernel")
	blurSetting = Setting{Key: "blur", Label: "Blur", Placeholder: "KIND", Help: "the kind of blur: gaussian or motion"}.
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
		b.truth, g.Values = truthOf(g), make([]float64, len(g.Values))
		linops.NewConvolution(g.Stored(), kernel.Shape, kernel.Values).Apply(g.Values, b.truth.Values)
	} else if b.Spec.Value(kernelSetting.Key) == "" {
		b.note("%s: taken as already blurred, by --blur %s --radius %s; --simulate blurs a clean picture",
			g.Name, b.Spec.Value(blurSetting.Key), b.Spec.Value(radiusSetting.Key))
	}
	g.Values = b.withGaussian(g.Values, 1)
	b.restore(g)
	b.provide("k", kernel)
	return nil
}

// kernel returns the blur of a picture, reduced as that was unless the blur is still to be made.
func (b *builder) kernel(picture input.Grid) (array.Array, error) {
	path := b.Spec.Value(kernelSetting.Key)
	if path == "" {
		k := b.madeKernel(len(picture.Full) > 2)
		if ratio := picture.Reduction(); ratio < 1 && !b.Spec.isOn(simulateSetting.Key) {
			k.Values, k.Shape = samples.ShrunkKernel(k.Values, k.Shape, ratio)
		}
		return k, nil
	}
	k, err := b.readKernel(path)
	if err != nil {
		return k.Array, err
	}
	switch sum, mass := floats.Sum(k.Values), floats.Norm(k.Values, 1); {
	case len(k.Shape) > len(picture.Full):
		return k.Array, fmt.Errorf("%s is %s, which has more axes than %s, which is %s", path, k.Full, picture.Name, picture.Full)
	case mass == 0:
		return k.Array, fmt.Errorf("%s: the kernel is 0 everywhere; draw it in white on black", path)
	case k.Depth > 0 || b.Spec.isOn(normalizeSetting.Key):
		if math.Abs(sum) < 1e-9*mass {
			return k.Array, fmt.Errorf("%s sums to 0, so it cannot be scaled to sum 1: leave out --normalize-kernel", path)
		}
		k.Values = floats.ScaleTo(make([]float64, len(k.Values)), 1/sum, k.Values)
		b.note("%s: scaled to sum 1", path)
	case math.Abs(sum-1) > 0.01:
		b.note("%s: it sums to %.6g, not 1, and is used as it is; --normalize-kernel scales it to sum 1", path, sum)
	}
	if len(k.Shape) < len(picture.Full) {
		b.note("%s: it is flat, so it blurs each slice by itself", path)
	}
	return k.Array, nil
}

// madeKernel is the kernel of --blur. In a volume a Gaussian is round, and motion stays within a slice.
func (b *builder) madeKernel(volume bool) array.Array {
	radius := int(b.Spec.number(radiusSetting.Key))
	if b.Spec.Value(blurSetting.Key) == motion {
		return input.FromImage(samples.MotionKernel(radius, b.Spec.number(directionSetting.Key)))
	}
	plane := samples.GaussianKernel(radius)
	if !volume {
		return input.FromImage(plane)
	}
	k := array.Array{Layout: array.Of(plane.Rows, plane.Rows, plane.Cols)}
	for row := range slices.Chunk(plane.Pix, plane.Cols) { // a row's sum is the Gaussian along one axis
		k.Values = append(k.Values, floats.ScaleTo(make([]float64, len(plane.Pix)), floats.Sum(row), plane.Pix)...)
	}
	return k
}
