package samples

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// Cut says what GraphCut separates. The paper cuts blue from green with
// Alpha = 0.5 and Beta = 10.
type Cut struct {
	Foreground, Background Color
	Alpha                  float64 // the weight of colour against the length of the cut
	Beta                   float64 // how much cheaper it is to cut along an edge of the photo
}

// GraphCut returns the segmentation problem
//
//	minimise ‖D_w u‖₁ + ⟨u, c⟩ over 0 ≤ u ≤ 1
//
// where a pixel of colour I costs c = α(‖I − foreground‖² − ‖I − background‖²),
// and neighbours I and I′ are joined with the weight w = exp(−β‖I′ − I‖₁). The
// solution has one value per pixel: 1 in the foreground, 0 in the background.
func GraphCut(photo Image, cut Cut) (solve.Problem, error) {
	costs, weights, err := cut.Terms(photo, linops.Shape{photo.Rows, photo.Cols})
	if err != nil {
		return solve.Problem{}, err
	}
	return solve.Problem{
		F: prox.LinearBox{Slope: costs, Lower: 0, Upper: 1},
		G: prox.L1{Weight: 1},
		A: &linops.Gradient{Rows: photo.Rows, Cols: photo.Cols, Weights: weights},
	}, nil
}

// Terms returns GraphCut's c, and its w for one axis after another. The photo's
// pixels make up a grid of that shape, which may be a volume.
func (cut Cut) Terms(photo Image, grid linops.Shape) (costs, weights []float64, err error) {
	if err := cmp.Or(photo.check(), checkPositive("α", cut.Alpha)); err != nil {
		return nil, nil, err
	}
	n := photo.Rows * photo.Cols
	switch {
	case !(cut.Beta >= 0) || math.IsInf(cut.Beta, 1):
		return nil, nil, fmt.Errorf("β is %g: it must be finite and not negative", cut.Beta)
	case grid.Size() != n:
		return nil, nil, fmt.Errorf("%d pixels make no grid of %s", n, grid)
	}
	costs, weights = make([]float64, n), make([]float64, len(grid)*n)
	strides := grid.Strides()
	for i := range n {
		here := photo.color(i)
		costs[i] = cut.Alpha * (here.distanceSquared(cut.Foreground) - here.distanceSquared(cut.Background))
		for axis, stride := range strides {
			if weights[axis*n+i] = 1; i/stride%grid[axis] < grid[axis]-1 {
				weights[axis*n+i] = cut.bond(here, photo.color(i+stride))
			}
		}
	}
	if firstNotFinite(costs) >= 0 {
		return nil, nil, errors.New("the distances between the colours are not finite: use values near [0, 1]")
	}
	return costs, weights, nil
}

func (cut Cut) bond(a, b Color) float64 {
	return math.Exp(-cut.Beta * (math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1]) + math.Abs(a[2]-b[2])))
}

func (c Color) distanceSquared(d Color) float64 {
	r, g, b := c[0]-d[0], c[1]-d[1], c[2]-d[2]
	return r*r + g*g + b*b
}
