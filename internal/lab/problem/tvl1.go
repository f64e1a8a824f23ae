package problem

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
)

var tvl1 = Kind{
	Name: "tvl1", Title: "TV-L1",
	Summary: "Remove salt-and-pepper noise from a picture and keep its edges.",
	Formula: "‖Du‖₁ + λ‖u − b‖₁",
	Files:   []string{"PICTURE"},
	Samples: denoisingSamples,
	Tol:     1e-6,
	Race:    []string{"pdhg:tau=0.01", "diagonal", "admm:inner=bcd,tau=0.01,p=1"},
	Taus:    paperTaus,
	settings: pictureSettings(128,
		noiseSetting.Described("the fraction of pixels turned black or white").ParsedBy(setting.NumberFrom(0, 1)), "0.15",
		lambdaSetting.Described("how closely to follow the input: a smaller λ removes larger specks"), isotropicSetting, nonnegSetting, volumeSetting),
	objective: func(s Spec) string { return s.variation("grad(x)") + " + lambda*norm1(x - b)" },
	build:     buildTVL1,
	memory:    footprint.Footprint{Sample: 8, Posed: 8, Solver: 112, Volume: 140, PerChannel: true},
}

var denoisingSamples = sceneNames(samples.Lighthouse, samples.Sailboat, samples.Balloons, samples.Shapes)

func sceneNames(scenes ...samples.Scene) []string {
	names := make([]string, len(scenes))
	for i, scene := range scenes {
		names[i] = string(scene)
	}
	return names
}

func buildTVL1(b *builder) error {
	g, err := b.picture()
	if err != nil {
		return err
	}
	if b.addsNoise() {
		b.truth = truthOf(g)
	}
	if level := b.Spec.number(KeyNoise); level > 0 {
		g.Values = slices.Clone(g.Values)
		samples.AddSaltAndPepper(g.Values, level, g.Span.Black, g.Span.White, b.seed())
	}
	b.restore(g)
	return nil
}
