package poisson

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
)

// Each V-cycle must cut the error ‖D(u − u*)‖ by a factor that does not depend
// on the grid, whatever its size and shape.
func TestCyclesConvergeOnAnyGrid(t *testing.T) {
	sizes := [][2]int{{1, 2}, {2, 1}, {1, 77}, {77, 1}, {3, 5}, {2, 300}, {1, 1000}, {8, 4096}, {2000, 3}, {16, 16}, {17, 33}, {65, 129}, {100, 7}, {127, 255}, {256, 256}, {257, 257}, {183, 301}}
	for _, size := range sizes {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			s, d := grid.NewShape(size[0], size[1], 1), &linops.Gradient{Rows: size[0], Cols: size[1]}
			n, random := s.Pixels(), rand.New(rand.NewPCG(1, 2))
			want, slope, source := make([]float64, n), make([]float64, 2*n), make([]float64, n)
			for k := range want {
				i, j := float64(k/s.Cols), float64(k%s.Cols)
				want[k] = random.Float64() + i + j*j/float64(s.Cols)
			}
			d.Apply(slope, want)
			d.Adjoint(source, slope)
			start := floats.Norm(slope, 2)

			g := New(s, kernel.Fastest, grid.NewTeam(2)).WithCycles()
			s.Pack(g.Source, source)
			for _, cycles := range []int{1, 3, 8} {
				g.Cycles(cycles)
				got := make([]float64, n)
				s.Unpack(got, g.U)
				floats.Sub(got, want)
				d.Apply(slope, got)
				rate := math.Pow(floats.Norm(slope, 2)/start, 1/float64(cycles))
				t.Logf("%d cycles: %.3f", cycles, rate)
				if !(rate < 0.3) {
					t.Errorf("%d cycles cut the error by %.3f each, want under 0.3", cycles, rate)
				}
			}
		})
	}
}
