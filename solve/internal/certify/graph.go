package certify

import (
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/cholesky"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// A Laplacian is factorised once, so it may cost many products.
const laplacianProducts = 3000

// graphFlows finds the least q with Aᵀq = r for the differences A of any graph, by a
// factor of its Laplacian.
type graphFlows struct {
	a      *compute.Operator
	factor *cholesky.Factor
	u, q   []float64
	change []float64
}

// newGraphFlows returns nil if the factor would fill in too much.
func newGraphFlows(m *compute.Machine, t terms.Term) *graphFlows {
	factor := newFactor(m, t.A, true, laplacianProducts)
	if factor == nil {
		return nil
	}
	factor.Factorise(compute.One, compute.Zero)
	_, cols := t.A.Dims()
	return &graphFlows{m.Operator(t.A, true), factor, make([]float64, cols), make([]float64, t.Rows()), make([]float64, t.Rows())}
}

func (f *graphFlows) solve(r []float64) (q []float64, left float64) {
	clear(f.q)
	for range 2 { // the second solve mends the rounding of the first
		copy(f.u, r)
		f.factor.Solve(f.u)
		f.a.Apply(f.change, f.u)
		floats.Add(f.q, f.change)
		f.a.AddAdjoint(r, r, -1, f.change)
	}
	return f.q, floats.Norm(r, math.Inf(1))
}

// components labels the entries of x by the parts of the graph that its edges join.
func components(a linops.Matrix) (labels []int32, count int) {
	rows, cols := a.Dims()
	parent := make([]int32, cols)
	for j := range parent {
		parent[j] = int32(j)
	}
	root := func(j int32) int32 {
		for ; parent[j] != j; j = parent[j] {
			parent[j] = parent[parent[j]]
		}
		return j
	}
	for i := range rows {
		if columns, values := a.Row(i); len(values) == 2 && values[0] != 0 {
			if columns == nil {
				columns = []int32{0, 1}
			}
			first, second := root(columns[0]), root(columns[1])
			parent[max(first, second)] = min(first, second)
		}
	}
	labels = make([]int32, cols)
	for j := range labels {
		if first := root(int32(j)); int(first) == j {
			labels[j], count = int32(count), count+1
		} else {
			labels[j] = labels[first]
		}
	}
	return labels, count
}
