package samples

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// EMD returns the problem whose optimum is the earth mover's distance,
//
//	minimise Σ‖mᵢⱼ‖₂ subject to div m = ρ⁰ − ρ¹
//
// where ρ⁰ and ρ¹ are the grey images from and to, each scaled to sum 1. The
// longer side is 4 units long: see PixelsPerUnit. The solution is the flux
// that carries ρ⁰ to ρ¹, all its downward parts and then all its rightward.
func EMD(from, to Image) (solve.Problem, error) {
	surplus, err := Surplus(from, to)
	if err != nil {
		return solve.Problem{}, err
	}
	return solve.Problem{
		F: prox.L21{},
		G: prox.Point{Center: surplus},
		A: &linops.Divergence{Rows: from.Rows, Cols: from.Cols, H: PixelsPerUnit(from.Rows, from.Cols)},
	}, nil
}

// Surplus returns EMD's ρ⁰ − ρ¹. When one image is a multiple of the other, all that
// is left is rounding error, which need not sum to 0 and so no flux could
// carry. The surplus is then exactly 0.
func Surplus(from, to Image) ([]float64, error) {
	const rounding = 1e-14
	fromTotal, err := Mass(from)
	if err != nil {
		return nil, fmt.Errorf("the first image: %w", err)
	}
	toTotal, err := Mass(to)
	if err != nil {
		return nil, fmt.Errorf("the second image: %w", err)
	}
	if from.Rows != to.Rows || from.Cols != to.Cols {
		return nil, fmt.Errorf("the images are %d×%d and %d×%d: they must have one shape",
			from.Rows, from.Cols, to.Rows, to.Cols)
	}
	difference := make([]float64, len(from.Pix))
	for i := range difference {
		difference[i] = from.Pix[i]/fromTotal - to.Pix[i]/toTotal
	}
	if floats.Norm(difference, 1) < rounding {
		clear(difference)
	}
	return difference, nil
}

// PixelsPerUnit returns how many pixels make one unit of EMD's distance on a
// grid: (longer side − 1)/4.
func PixelsPerUnit(rows, cols int) float64 { return float64(max(rows-1, cols-1, 1)) / 4 }

// Mass returns the sum of an image, or the reason why EMD cannot move it.
func Mass(m Image) (float64, error) {
	if err := m.check(); err != nil {
		return 0, err
	}
	if m.Channels != 1 {
		return 0, errors.New("a mass has one channel: convert it to grey")
	}
	if i := slices.IndexFunc(m.Pix, func(v float64) bool { return v < 0 }); i >= 0 {
		return 0, fmt.Errorf("%s is %g: mass cannot be negative", m.position(i), m.Pix[i])
	}
	total := floats.SumCompensated(m.Pix)
	switch {
	case total == 0:
		return 0, errors.New("it has no mass: at least one value must be above 0")
	case math.IsNaN(total) || math.IsInf(total, 1):
		return 0, errors.New("its total mass overflows: scale the values down")
	}
	return total, nil
}
