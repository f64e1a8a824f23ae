package samples

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// CT returns the reconstruction problem
//
//	minimise ½‖Ru − b‖² + λ‖Du‖₁
//
// for an image u of rows×cols pixels, stored row by row. R is the system
// matrix, such as a linops.Scanner's projector, and b is the sinogram.
func CT(system *linops.Sparse, sinogram []float64, rows, cols int, lambda float64) (solve.Problem, error) {
	if err := checkFit(system, sinogram, lambda); err != nil {
		return solve.Problem{}, err
	}
	rays, pixels := system.Dims()
	if rows < 1 || cols < 1 || pixels%cols != 0 || pixels/cols != rows {
		return solve.Problem{}, fmt.Errorf("the matrix is %d×%d but the image is %d×%d: it needs a column for each pixel",
			rays, pixels, rows, cols)
	}
	return solve.Problem{
		F: prox.Zero{},
		G: prox.Blocks{
			{Size: rays, Function: prox.SquaredL2{Weight: 1, Center: sinogram}},
			{Size: 2 * pixels, Function: prox.L1{Weight: lambda}},
		},
		A: linops.Stack{system, &linops.Gradient{Rows: rows, Cols: cols}},
	}, nil
}

// PaperScanner returns the paper's geometry for n×n unit pixels: 36 views 10°
// apart, from a source 2n from the axis, each a curved fan of round(√2·n) rays
// that spans ±atan(⅓).
func PaperScanner(n int) linops.Scanner {
	side := float64(n)
	s := linops.Scanner{
		Beam: linops.CurvedFan, Rows: n, Cols: n, PixelSize: 1,
		Cells:          int(math.Round(math.Sqrt2 * side)),
		SourceDistance: 2 * side, DetectorDistance: 3 * side,
	}
	s.Pitch = 2 * math.Atan(1.0/3) * s.DetectorDistance / float64(max(s.Cells-1, 1))
	for view := range 36 {
		s.Angles = append(s.Angles, 10*float64(view))
	}
	return s
}
