package linops_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// denseDifference is ∂ along an axis, by its definition.
func denseDifference(shape linops.Shape, axis int) *mat.Dense {
	n, stride := shape.Size(), shape[axis+1:].Size()
	d := mat.NewDense(n, n, nil)
	for p := range n {
		if p/stride%shape[axis] < shape[axis]-1 {
			d.Set(p, p, -1)
			d.Set(p, p+stride, 1)
		}
	}
	return d
}

func above(parts ...mat.Matrix) *mat.Dense {
	all := mat.DenseCopyOf(parts[0])
	for _, part := range parts[1:] {
		var next mat.Dense
		next.Stack(all, part)
		all = &next
	}
	return all
}

func productOf(factors ...mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Product(factors...)
	return &p
}

func sumOf(a, b mat.Matrix, weight float64) *mat.Dense {
	var s mat.Dense
	s.Scale(weight, b)
	s.Add(a, &s)
	return &s
}

func TestStencilsEqualTheirDenseForms(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	check := func(name string, a linops.Operator, want mat.Matrix) {
		t.Helper()
		s, ok := a.(*linops.Stencil)
		if !ok {
			t.Fatalf("%s is a %T, want a stencil", name, a)
		}
		if !mat.EqualApprox(denseOf(s), want, 1e-13) || !mat.EqualApprox(denseOf(linops.Entries(s)), want, 1e-13) {
			t.Errorf("%s differs from its dense form", name)
		}
		if err := linops.CheckAdjoint(s); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		var svd mat.SVD
		svd.Factorize(want, mat.SVDNone)
		if norm := svd.Values(nil)[0]; math.Abs(linops.NormSquared(s)-norm*norm) > 1e-9*(1+norm*norm) {
			t.Errorf("%s has ‖A‖² = %g, want %g", name, linops.NormSquared(s), norm*norm)
		}
		rows, columns := linops.AbsSums(s)
		wantRows, wantColumns := linops.Entries(s).AbsSums()
		if !floats.EqualApprox(rows, wantRows, 1e-12) || !floats.EqualApprox(columns, wantColumns, 1e-12) {
			t.Errorf("%s has the wrong absolute sums", name)
		}
	}
	for _, shape := range []linops.Shape{{3, 4, 5}, {2, 1, 3}, {4, 3, 1}} {
		n := shape.Size()
		d := above(denseDifference(shape, 0), denseDifference(shape, 1), denseDifference(shape, 2))
		grad := linops.Difference(shape)
		check("a volume's gradient", grad, d)
		check("a scaled one", linops.Scale(grad, -2), sumOf(d, d, -3))
		w, v := linops.Diagonal(randomValues(random, 3*n, -1)), linops.Diagonal(randomValues(random, n, -1))
		check("a weighted one", linops.Multiply(w, linops.Multiply(grad, v)), productOf(denseOf(w), d, denseOf(v)))
		check("two axes, joined", linops.Join(linops.Difference(shape, 0), linops.Difference(shape, 2)), above(denseDifference(shape, 0), denseDifference(shape, 2)))
		second := linops.Difference(append(linops.Shape{3}, shape...), 1, 2, 3)
		check("second differences", linops.Multiply(second, grad), productOf(denseOf(second), d))
	}
	for _, shape := range []linops.Shape{{4, 5}, {2, 2}, {1, 6}} {
		n := shape.Size()
		down, right := denseDifference(shape, 0), denseDifference(shape, 1)
		x, field := linops.Window(3*n, 0, n), linops.Window(3*n, n, 2*n)
		w1, w2 := denseOf(linops.Window(3*n, n, n)), denseOf(linops.Window(3*n, 2*n, n))
		grad := linops.Difference(shape)
		check("grad(x) − w", linops.Add(linops.Multiply(grad, x), linops.Scale(field, -1)), sumOf(productOf(above(down, right), denseOf(x)), denseOf(field), -1))
		shear := sumOf(productOf(right, w1), productOf(down, w2), 1)
		shear.Scale(1/math.Sqrt2, shear)
		check("symgrad(w)", linops.Multiply(linops.SymmetricGradient(shape), field), above(productOf(down, w1), productOf(right, w2), shear))
		check("one component", linops.Multiply(linops.Window(2*n, n, n), grad), right)
		div := &linops.Divergence{Rows: shape[0], Cols: shape[1], H: 2}
		check("the Laplacian", linops.Multiply(div, grad), productOf(denseOf(div), above(down, right)))
		second := &linops.Gradient{Rows: shape[0], Cols: shape[1], Layers: 2}
		check("the Hessian", linops.Multiply(second, grad), productOf(denseOf(second), above(down, right)))
	}
}
