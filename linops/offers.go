package linops

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Canonical returns the same operator as a, in the type that offers the most.
// Gradient, Divergence and Sparse do not offer the interfaces themselves, because
// a type that embeds one and overrides its Apply would inherit claims that are false.
func Canonical(a Operator) Operator {
	switch a := a.(type) {
	case *Gradient:
		return gradient{a}
	case *Divergence:
		return divergence{a, a.gradient()}
	case *Sparse:
		return sparse{a}
	case *Stack:
		return Canonical(*a)
	case Stack:
		if len(a) == 1 {
			return Canonical(a[0])
		}
	}
	return a
}

// Normed is an operator that knows its norm, which spares some hundred products.
type Normed interface {
	// NormSquared returns an upper bound on ‖A‖².
	NormSquared() float64
}

// Summed is an operator that knows its absolute row and column sums, which the
// diagonal preconditioner needs.
type Summed interface {
	// AbsoluteSums returns new slices with Σⱼ|Aᵢⱼ| and Σᵢ|Aᵢⱼ|, or upper bounds.
	AbsoluteSums() (byRow, byColumn []float64)
}

// Sharded is an operator whose products threads can share.
type Sharded interface {
	// ApplyRange is Apply, but sets only dst[from:to].
	ApplyRange(dst, x []float64, from, to int)
	// AdjointRange is Adjoint, but sets only dst[from:to].
	AdjointRange(dst, y []float64, from, to int)
}

// Matrix is an operator with stored entries. Block coordinate descent can visit
// its rows or its columns one by one.
type Matrix interface {
	Operator
	// Row returns the entries of row i and their columns, or nil columns for a
	// dense row. They must not be changed.
	Row(i int) (columns []int32, values []float64)
	// T returns the transpose.
	T() Matrix
}

// Blocked is a [Matrix] whose rows come in equal blocks that each see most of x,
// as the views of a scan do. A sweep visits the blocks in a shuffled order.
type Blocked interface {
	// BlockRows returns the rows in a block, or 0 if there are no blocks.
	BlockRows() int
}

// OnGrid is a gradient or a divergence. Its rows have colours, and a system with
// its Gram matrix is a Poisson equation.
type OnGrid interface {
	Grid() Grid
}

// Grid is the Gradient D itself or, if Transposed, −H·Dᵀ for a D of one layer
// and no weights.
type Grid struct {
	*Gradient
	Transposed bool
	H          float64
}

// GramSolver is an operator with a fast solve, such as by a cosine transform.
// Certificates use it to make a multiplier feasible.
type GramSolver interface {
	// SolveGram sets dst = (AᵀA)⁺·r, or applies a positive semidefinite matrix near that.
	SolveGram(dst, r []float64)
}

// CheckAdjoint tests ⟨Ax, y⟩ = ⟨x, Aᵀy⟩ on seeded random vectors, and that both
// products overwrite dst.
func CheckAdjoint(a Operator) error {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = random.NormFloat64()
		}
		return v
	}
	rows, cols := a.Dims()
	for range 2 {
		x, y, ax, aty := vector(cols), vector(rows), vector(rows), vector(cols)
		a.Apply(ax, x)
		a.Adjoint(aty, y)
		forward, back := floats.Dot(ax, y), floats.Dot(x, aty)
		if !(math.Abs(forward-back) <= 1e-9*(floats.Norm(ax, 2)+floats.Norm(aty, 2))) {
			return fmt.Errorf("the Adjoint of %T does not match its Apply: ⟨Ax, y⟩ is %.6g but ⟨x, Aᵀy⟩ is %.6g", a, forward, back)
		}
	}
	return nil
}

// BuiltIn reports whether a is made only of this package's operators, which need no checking.
func BuiltIn(a Operator) bool {
	switch a := Canonical(a).(type) {
	case Stack:
		return !slices.ContainsFunc(a, func(part Operator) bool { return !BuiltIn(part) })
	case product:
		return BuiltIn(a.a) && BuiltIn(a.b)
	case chain:
		return BuiltIn(a.product)
	case sum:
		return BuiltIn(a.a) && BuiltIn(a.b)
	}
	return reflect.Indirect(reflect.ValueOf(a)).Type().PkgPath() == reflect.TypeFor[Stack]().PkgPath()
}

// ScratchBytes returns what the products of a's convolutions take on so many threads.
func ScratchBytes(a Operator, threads int) (bytes int) {
	switch a := Canonical(a).(type) {
	case *Convolution:
		return a.Bytes(threads)
	case Stack:
		for _, part := range a {
			bytes += ScratchBytes(part, threads)
		}
	case product:
		return ScratchBytes(Stack{a.a, a.b}, threads)
	case chain:
		return ScratchBytes(a.product, threads)
	case sum:
		return ScratchBytes(Stack{a.a, a.b}, threads)
	}
	return bytes
}
