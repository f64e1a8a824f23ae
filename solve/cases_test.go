package solve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

func uniform(random *rand.Rand, size int, low, high float64) []float64 {
	v := make([]float64, size)
	for i := range v {
		v[i] = low + (high-low)*random.Float64()
	}
	return v
}

// randomMatrix has entries in [low, 1], an empty first row and, if it is wider
// than one column, an empty last column.
func randomMatrix(random *rand.Rand, rows, cols, perRow int, low float64) *linops.Sparse {
	start, columns := []int{0, 0}, []int32{}
	used := max(cols-1, 1)
	for range rows - 1 {
		first, stride := random.IntN(used), max(used/perRow, 1)
		for k := range min(perRow, used) {
			columns = append(columns, int32((first+k*stride)%used))
		}
		start = append(start, len(columns))
	}
	a, err := linops.NewSparse(rows, cols, start, columns, uniform(random, len(columns), low, 1))
	if err != nil {
		panic(err)
	}
	return a
}

// gridProblems returns a random problem of each structure that has fused kernels.
func gridProblems(rows, cols int) map[string]Problem {
	random, n := rand.New(rand.NewPCG(uint64(rows), uint64(cols))), rows*cols
	d, tv := &linops.Gradient{Rows: rows, Cols: cols}, prox.L1{Weight: 1}
	mass := uniform(random, n, 0, 1)
	floats.AddConst(-floats.Sum(mass)/float64(n), mass)
	weights := uniform(random, 2*n, 0.05, 1)
	weights[0], weights[n] = 0, 1e-13
	rays := n/2 + 3
	return map[string]Problem{
		"tvl1":   {F: prox.L1{Weight: 1.3, Center: uniform(random, n, 0, 1)}, G: tv, A: d},
		"colour": {F: prox.L1{Weight: 0.9, Center: uniform(random, 3*n, -1, 2)}, G: prox.L1{Weight: 0.7}, A: &linops.Gradient{Rows: rows, Cols: cols, Layers: 3}},
		"rof":    {F: prox.SquaredL2{Weight: 10, Center: uniform(random, n, 0, 1)}, G: tv, A: d},
		"graphcut": {
			F: prox.LinearBox{Slope: uniform(random, n, -2, 2), Upper: 1}, G: tv,
			A: &linops.Gradient{Rows: rows, Cols: cols, Weights: weights},
		},
		"emd": {F: prox.L21{}, G: prox.Point{Center: mass}, A: &linops.Divergence{Rows: rows, Cols: cols, H: float64(max(rows, cols)-1) / 4}},
		"ct": {
			F: prox.Zero{}, A: linops.Stack{randomMatrix(random, rays, n, 40, 0), d},
			G: prox.Blocks{
				{Size: rays, Function: prox.SquaredL2{Weight: 1.5, Center: uniform(random, rays, 0, 10)}},
				{Size: 2 * n, Function: prox.L1{Weight: 0.3}},
			},
		},
	}
}

// forCases runs check on each problem with each of the methods that applies to it.
func forCases(t *testing.T, problems map[string]Problem, methods []string, check func(*testing.T, Problem, Method)) {
	for name, p := range problems {
		for _, text := range methods {
			if m := mustParse(t, text); m.Validate(p) == nil {
				t.Run(name+"/"+text, func(t *testing.T) { check(t, p, m) })
			}
		}
	}
}

func mustParse(t testing.TB, text string) Method {
	t.Helper()
	m, err := ParseMethod(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func mustStart(t testing.TB, p Problem, m Method, kernels *kernel.Set, threads int, fuse bool) *Solver {
	t.Helper()
	s, err := newSolver(p, m, Options{Threads: threads}, kernels, fuse)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustNew(t testing.TB, p Problem, m Method) *Solver {
	t.Helper()
	s, err := New(p, m, 0)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func runTo(s *Solver, goal Goal) (gap float64, status Status) {
	for status = Running; status == Running; gap, status = s.Check(goal) {
		s.Step()
	}
	return gap, status
}

// scanProblem is CT of a disc and a square, on n×n pixels.
func scanProblem(n, views int) Problem {
	scanner := linops.Scanner{Beam: linops.ParallelBeam, Rows: n, Cols: n, PixelSize: 1, Cells: 3 * n / 2, Pitch: 1}
	for view := range views {
		scanner.Angles = append(scanner.Angles, 3+180*float64(view)/float64(views))
	}
	r, err := scanner.Projector()
	if err != nil {
		panic(err)
	}
	rays, _ := r.Dims()
	picture, sinogram := make([]float64, n*n), make([]float64, rays)
	for k := range picture {
		i, j := float64(k/n)/float64(n), float64(k%n)/float64(n)
		if math.Hypot(i-0.5, j-0.5) < 0.4 {
			picture[k] = 0.4
		}
		if max(math.Abs(i-0.4), math.Abs(j-0.6)) < 0.12 {
			picture[k] = 1
		}
	}
	r.Apply(sinogram, picture)
	p, _ := Sum(n*n, Term{prox.SquaredL2{Weight: 1, Center: sinogram}, r}, Term{prox.L1{Weight: 0.3}, &linops.Gradient{Rows: n, Cols: n}})
	return p
}
