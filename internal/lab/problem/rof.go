package problem

import "github.com/saddle/saddle/internal/lab/problem/footprint"

var rof = Kind{
	Name: "rof", Title: "ROF",
	Summary: "Remove Gaussian noise from a picture. Its f is strongly convex, as the theorems assume.",
	Formula: "‖Du‖₁ + (λ/2)‖u − b‖²",
	Files:   []string{"PICTURE"},
	Samples: denoisingSamples,
	Tol:     1e-6,
	Race:    []string{"pdhg:tau=0.01", "diagonal", "admm:inner=bcd,tau=0.01,p=1"},
	Taus:    paperTaus,
	settings: pictureSettings(128, pixelNoise, "0.1",
		lambdaSetting.StartingAt("10").Described("how closely to follow the input: a smaller λ smooths more"), isotropicSetting, nonnegSetting, volumeSetting),
	objective: func(s Spec) string { return s.variation("grad(x)") + " + lambda/2*sum_squares(x - b)" },
	build:     buildROF,
	memory:    footprint.Footprint{Sample: 8, Posed: 8, Solver: 112, Volume: 140, PerChannel: true},
}

func buildROF(b *builder) error {
	g, err := b.picture()
	if err != nil {
		return err
	}
	b.noteRange(g, "the usual λ is")
	if b.addsNoise() {
		b.truth = truthOf(g)
	}
	g.Values = b.withGaussian(g.Values, 1)
	b.restore(g)
	return nil
}
