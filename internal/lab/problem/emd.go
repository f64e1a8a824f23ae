package problem

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/prox"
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
	memory:    footprint{sample: 16, posed: 16, solver: 336},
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
	if from.fullRows != to.fullRows || from.fullCols != to.fullCols {
		return fmt.Errorf("%s is %d×%d but %s is %d×%d: crop or pad them to one shape",
			from.name, from.fullRows, from.fullCols, to.name, to.fullRows, to.fullCols)
	}
	if !b.isSample() && math.Abs(fromTotal-toTotal) > 1e-9*fromTotal {
		b.note("the total masses differ, %.6g in %s and %.6g in %s: each is scaled to 1", fromTotal, from.name, toTotal, to.name)
	}
	b.view, b.layout = draw.Flux{From: from.Image, To: to.Image}, layout{planes: 2, rows: b.Rows, cols: b.Cols, drawn: true}
	pixels := samples.PixelsPerUnit(b.Rows, b.Cols)
	b.extras = func(distance float64) []Extra {
		return []Extra{{Key: "distance_pixels", Label: "distance in pixels", Value: distance * pixels}}
	}
	if b.Spec.IsTyped() { // the optimum is no longer a distance
		b.extras = nil
	}
	if b.Problem, err = samples.EMD(from.Image, to.Image); err != nil {
		return err
	}
	surplus, _ := b.Problem.G.(prox.Point)
	div := formula.MatrixOf(b.Problem.A)
	div.Product, b.env.X = from.array().Shape, fieldOn(b.Rows, b.Cols)
	b.provide("div", div)
	b.provide("b", formula.Array{Shape: div.Product, Values: surplus.Center})
	return nil
}

// mass returns the nth of the two masses, and its total.
func (b *builder) mass(n int) (grid, float64, error) {
	g, err := b.nthPicture(n, emdScenes[b.Spec.Value(KeySample)][n])
	if err != nil {
		return grid{}, 0, err
	}
	g = b.grayed(g)
	total, err := samples.Mass(g.Image)
	switch {
	case err != nil:
		return grid{}, 0, fmt.Errorf("%s: %w", g.name, err)
	case g.span.black < 0: // reducing it has averaged the negative values away
		return grid{}, 0, fmt.Errorf("%s: it holds %g: mass cannot be negative", g.name, g.span.black)
	}
	if !b.Spec.isOn(invertSetting.Key) && g.hasWhiteCorners() {
		b.note("%s: its white background counts as mass; if the shape is the dark part, use --invert", g.name)
	}
	if level := b.Spec.number(KeyNoise); level > 0 {
		noisy := make([]float64, len(g.Pix))
		samples.AddGaussian(noisy, level, b.seed()+uint64(n))
		for i, v := range g.Pix {
			noisy[i] = v * math.Abs(1+noisy[i])
		}
		g.Pix = noisy
	}
	return g, total, nil
}

func (g grid) hasWhiteCorners() bool {
	last := len(g.Pix) - 1
	return g.depth > 0 && min(g.Pix[0], g.Pix[g.Cols-1], g.Pix[last-g.Cols+1], g.Pix[last]) > 0.9
}
