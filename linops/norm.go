package linops

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

// NormSquared returns an upper bound on ‖A‖², the largest eigenvalue of AᵀA.
// Step sizes rest on it, so it errs upwards only.
//
// It is exact up to rounding for plain gradients, divergences and matrices with
// a side of at most 200, and a proven bound for weighted gradients and matrices
// with no negative entry. For the rest it is a Lanczos estimate plus 2%, which
// falls short with a probability under 1e-9. A stack gets the sum of its parts,
// and a [Normed] operator its own answer.
func NormSquared(a Operator) float64 {
	switch a := Canonical(a).(type) {
	case Normed:
		return a.NormSquared()
	case Stack:
		sum := 0.0
		for _, part := range a {
			sum += NormSquared(part)
		}
		return sum
	}
	return spectralBound(a)
}

func (d gradient) NormSquared() float64   { return d.normSquared() }
func (d divergence) NormSquared() float64 { return d.H * d.H * d.gradient().normSquared() }

func (s sparse) NormSquared() float64 {
	s.normOnce.Do(func() { s.norm = matrixBound(s.Sparse, s.values, 100) })
	return s.norm
}

const (
	roundingMargin = 1 + 1e-12
	denseSide      = 200
)

// pathNormSquared is ‖D‖² for the differences of n entries.
func pathNormSquared(n int) float64 { return 2 - 2*math.Cos(math.Pi*float64(n-1)/float64(n)) }

func (d *Gradient) normSquared() float64 {
	plain := (pathNormSquared(d.Rows) + pathNormSquared(d.Cols)) * roundingMargin
	if d.Weights == nil {
		return plain
	}
	// The grid is bipartite, so a chessboard of signs turns D_wᵀD_w into |D_wᵀD_w|.
	_, pixels := d.Dims()
	signs := make([]float64, pixels)
	for k := range signs {
		signs[k] = float64(1 - (k/d.Cols+k%d.Cols)%2*2)
	}
	heaviest := slices.Max(d.Weights)
	return min(plain*heaviest*heaviest, perronBound(d, signs, 30))
}

// matrixBound is for an operator whose entries have the signs of values.
func matrixBound(a Operator, values []float64, steps int) float64 {
	rows, cols := a.Dims()
	if min(rows, cols) <= denseSide || slices.ContainsFunc(values, func(v float64) bool { return v < 0 }) {
		return spectralBound(a)
	}
	return perronBound(a, slices.Repeat([]float64{1}, cols), steps)
}

// perronBound is the Collatz–Wielandt bound max (AᵀAv)ᵢ/vᵢ, which holds for any
// v whose signs make AᵀA non-negative. It improves v by the power method.
func perronBound(a Operator, v []float64, steps int) float64 {
	rows, cols := a.Dims()
	av, next := make([]float64, rows), make([]float64, cols)
	best := math.Inf(1)
	for range steps {
		a.Apply(av, v)
		a.Adjoint(next, av)
		bound := 0.0
		for j := range v {
			bound = max(bound, next[j]/v[j])
		}
		best = min(best, bound)
		if rayleigh := floats.Dot(av, av) / floats.Dot(v, v); best <= rayleigh*(1+1e-7) {
			break
		}
		largest := floats.Norm(next, math.Inf(1))
		for j := range v {
			v[j] = math.Copysign(max(math.Abs(next[j])/largest, 1e-100), v[j])
		}
	}
	return best * roundingMargin
}

// spectralBound works on AᵀA or AAᵀ, whichever is smaller.
func spectralBound(a Operator) float64 {
	rows, cols := a.Dims()
	first, second := a.Apply, a.Adjoint
	if rows < cols {
		first, second = second, first
	}
	between := make([]float64, max(rows, cols))
	gram := func(dst, v []float64) {
		first(between, v)
		second(dst, between)
	}
	if n := min(rows, cols); n > denseSide {
		return lanczosBound(gram, n)
	}
	return denseBound(gram, min(rows, cols))
}

func denseBound(gram func(dst, v []float64), n int) float64 {
	entries, unit := make([]float64, n*n), make([]float64, n)
	for i := range n {
		unit[i] = 1
		gram(entries[i*n:(i+1)*n], unit)
		unit[i] = 0
	}
	var eigen mat.EigenSym
	if matrix := mat.NewSymDense(n, entries); !eigen.Factorize(matrix, false) {
		return mat.Trace(matrix)
	}
	return slices.Max(eigen.Values(nil)) * roundingMargin
}

// lanczosBound takes enough steps k from a random start that the estimate is
// low by ε with probability 1.648·√n·exp(−√ε(2k−1)) < 1e-9 (Kuczyński and
// Woźniakowski, 1992).
func lanczosBound(gram func(dst, v []float64), n int) float64 {
	const epsilon = 0.02
	steps := int(math.Log(1.648e9*math.Sqrt(float64(n)))/math.Sqrt(epsilon)/2) + 2
	before, v, next := make([]float64, n), make([]float64, n), make([]float64, n)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range v {
		v[i] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	var diagonal, beside []float64
	for beta := 0.0; len(diagonal) < steps; {
		gram(next, v)
		alpha := floats.Dot(next, v)
		floats.AddScaled(next, -alpha, v)
		floats.AddScaled(next, -beta, before)
		beta = floats.Norm(next, 2)
		diagonal, beside = append(diagonal, alpha), append(beside, beta)
		if beta <= 1e-14*alpha {
			break
		}
		floats.Scale(1/beta, next)
		before, v, next = v, next, before
	}
	if !(gonum.Implementation{}).Dsterf(len(diagonal), diagonal, beside) {
		return math.Inf(1)
	}
	return slices.Max(diagonal) / (1 - epsilon)
}
