package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

var emd = Kind{
	Name: "emd", Title: "Earth mover",
	Summary: "Find the least work that moves one pile of mass into the shape of another.",
	Formula: "Σ‖mᵢⱼ‖₂, div m = ρ⁰ − ρ¹",
	Files:   []string{"FROM", "TO"},
	Samples: []string{"cats", "bird-fish"},
	Tol:     1e-3,
	Race:    emdRace(emdSize),
	raceAt:  emdRace,
	Taus:    []float64{1e-3, 1e-4, 1e-5, 1e-6, 1e-7},
	settings: pictureSettings(emdSize,
		noiseSetting.Described("Gaussian noise on each pixel's mass, as a fraction of that mass"), "0", typedLambda),
	objective: fixed("norm21(x) + zero(div @ x - b)"),
	build:     buildEMD,
	memory:    footprint.Footprint{Sample: 16, Posed: 16, Solver: 336},
}

const emdSize = 64

// emdRace takes the paper's τ for its 256×256 masses, and scales it with the
// mass of a pixel.
func emdRace(size int) []string {
	const paperTau, paperSize = 3e-6, 256
	shrink := paperSize / float64(cmp.Or(size, paperSize))
	tau := fmt.Sprintf("tau=%.1g", paperTau*shrink*shrink)
	return []string{"pdhg:" + tau, "diagonal", "admm:inner=bcd," + tau + ",p=2"}
}

var emdScenes = map[string][2]samples.Scene{
	"cats":      {samples.SittingCat, samples.WalkingCat},
	"bird-fish": {samples.Bird, samples.Fish},
}

func buildEMD(b *builder) error {
	from, fromTotal, err := b.mass(0)
	if err != nil {
		return err
	}
	to, toTotal, err := b.mass(1)
	if err != nil {
		return err
	}
	if !slices.Equal(from.Full, to.Full) {
		return input.Mismatch(from, to)
	}
	if !b.isSample() && math.Abs(fromTotal-toTotal) > 1e-9*fromTotal {
		b.note("the total masses differ, %.6g in %s and %.6g in %s: each is scaled to 1", fromTotal, from.Name, toTotal, to.Name)
	}
	b.Rows, b.Cols, b.view = from.Rows(), from.Cols(), draw.Flux{From: from.Image(), To: to.Image()}
	pixels := samples.PixelsPerUnit(b.Rows, b.Cols)
	b.extras = func(distance float64) []Extra {
		return []Extra{{Key: "distance_pixels", Label: "distance in pixels", Value: distance * pixels}}
	}
	if b.Spec.IsTyped() { // the optimum is no longer a distance
		b.extras = nil
	}
	surplus, err := samples.Surplus(from.Image(), to.Image())
	div := array.Matrix(&linops.Divergence{Rows: b.Rows, Cols: b.Cols, H: pixels})
	div.Product, b.scope.X = from.Shape, array.Field(from.Shape...)
	b.provide("div", div)
	b.provide("b", array.Array{Layout: from.Layout, Values: surplus})
	return err
}

// mass returns the nth of the two masses, and its total.
func (b *builder) mass(n int) (input.Grid, float64, error) {
	g, err := b.nthPicture(n, emdScenes[b.Spec.Value(KeySample)][n], b.reading())
	if err != nil {
		return input.Grid{}, 0, err
	}
	g = b.grayed(g)
	total, err := samples.Mass(g.Image())
	switch {
	case err != nil:
		return input.Grid{}, 0, fmt.Errorf("%s: %w", g.Name, err)
	case g.Span.Black < 0: // reducing it has averaged the negative values away
		return input.Grid{}, 0, fmt.Errorf("%s: it holds %g: mass cannot be negative", g.Name, g.Span.Black)
	}
	if !b.Spec.isOn(invertSetting.Key) && hasWhiteCorners(g) {
		b.note("%s: its white background counts as mass; if the shape is the dark part, use --invert", g.Name)
	}
	if level := b.Spec.number(KeyNoise); level > 0 {
		noisy := make([]float64, len(g.Values))
		samples.AddGaussian(noisy, level, b.seed()+uint64(n))
		for i, v := range g.Values {
			noisy[i] = v * math.Abs(1+noisy[i])
		}
		g.Values = noisy
	}
	return g, total, nil
}

func hasWhiteCorners(g input.Grid) bool {
	last := len(g.Values) - 1
	return g.Depth > 0 && min(g.Values[0], g.Values[g.Cols()-1], g.Values[last-g.Cols()+1], g.Values[last]) > 0.9
}
