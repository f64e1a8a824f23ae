package linops

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Scale returns factor·A.
func Scale(a Operator, factor float64) Operator {
	if factor == 1 {
		return a
	}
	switch a := Canonical(a).(type) {
	case *Convolution:
		scaled := floats.ScaleTo(make([]float64, len(a.Kernel)), factor, a.Kernel)
		return a.WithKernel(scaled)
	case *Stencil:
		return a.scaled(factor)
	case window:
		a.weight *= factor
		return a
	case divergence:
		if factor >= 0 {
			return &Divergence{a.Rows, a.Cols, factor * a.H}
		}
	}
	rows, _ := a.Dims()
	return Multiply(Diagonal(slices.Repeat([]float64{factor}, rows)), a)
}

// DiagonalOf returns the diagonal of an operator that is a diagonal [Sparse], and
// otherwise nil. It must not be changed.
func DiagonalOf(a Operator) []float64 {
	if s, ok := Canonical(a).(sparse); ok && s.rows == s.cols {
		_, diagonal, _ := PointwiseOf(a)
		return diagonal
	}
	return nil
}

// Multiply returns the product A·B. Where that is cheap it is formed, so that it
// keeps its factors' entries and colours.
func Multiply(a, b Operator) Operator {
	lazy := product{a, b}
	if lazy.Check() != nil {
		return lazy
	}
	if isIdentity(a) {
		return b
	} else if isIdentity(b) {
		return a
	}
	if outer, ok := a.(window); ok {
		if inner, ok := b.(window); ok {
			return window{inner.cols, inner.first + outer.first, outer.rows, outer.weight * inner.weight}
		}
	}
	left, right := DiagonalOf(a), DiagonalOf(b)
	if d, ok := Canonical(b).(gradient); ok && left != nil && slices.Min(left) >= 0 {
		weights := slices.Clone(left)
		if d.Weights != nil {
			floats.Mul(weights, d.Weights)
		}
		return &Gradient{d.Rows, d.Cols, d.Layers, weights}
	}
	if d, ok := b.(*Dense); ok && left != nil {
		return d.mapped(func(i, _ int) float64 { return left[i] })
	}
	if d, ok := a.(*Dense); ok && right != nil {
		return d.mapped(func(_, j int) float64 { return right[j] })
	}
	if s, t := commonStencils(a, b); s != nil {
		if formed := s.times(t); formed != nil {
			return formed
		}
	}
	if Listed(a) && Listed(b) {
		if formed := sparseProduct(Entries(a), Entries(b)); formed != nil {
			return formed
		}
	}
	return lazy
}

// Add returns the sum A + B.
func Add(a, b Operator) Operator {
	lazy := sum{a, b}
	if lazy.Check() != nil || !Listed(a) || !Listed(b) {
		return lazy
	}
	if s, t := commonStencils(a, b); s != nil {
		return newStencil(s.grid, s.planes, s.cols, slices.Concat(s.taps, t.taps))
	}
	rows, _ := a.Dims()
	both := &Sparse{rows: rows, cols: 2 * rows, rowStart: []int{0}}
	for i := range rows {
		both.appendEntry(i, 1)
		both.appendEntry(rows+i, 1)
		both.rowStart = append(both.rowStart, len(both.values))
	}
	return sparseProduct(both, Entries(Stack{a, b}))
}

// Listed reports whether [Entries] costs no more than a product: whether a stores its
// entries or has them by a rule.
func Listed(a Operator) bool {
	switch Canonical(a).(type) {
	case Matrix, OnGrid, *Stencil, window:
		return true
	}
	return false
}

// mapped returns d with each entry times a factor.
func (d *Dense) mapped(factor func(i, j int) float64) *Dense {
	values := make([]float64, len(d.values))
	for k, v := range d.values {
		values[k] = v * factor(k/d.cols, k%d.cols)
	}
	return &Dense{rows: d.rows, cols: d.cols, values: values}
}

// sparseProduct returns nil if forming A·B takes much more work than applying both.
func sparseProduct(a, b *Sparse) *Sparse {
	work := 0
	for _, k := range a.columns {
		work += b.rowStart[k+1] - b.rowStart[k]
	}
	if work > 4*(len(a.values)+len(b.values))+1<<20 {
		return nil
	}
	s := emptySparse(a.rows, b.cols, min(work, a.rows*b.cols))
	if s.blockRows = a.blockRows; DiagonalOf(a) != nil {
		s.blockRows = b.blockRows
	}
	place := make([]int, b.cols) // 1 + where s last stored each column
	for i := range a.rows {
		start := len(s.values)
		middles, factors := a.Row(i)
		for m, middle := range middles {
			columns, values := b.Row(int(middle))
			for k, j := range columns {
				if place[j] <= start {
					s.columns, s.values = append(s.columns, j), append(s.values, 0)
					place[j] = len(s.values)
				}
				s.values[place[j]-1] += factors[m] * values[k]
			}
		}
		s.rowStart = append(s.rowStart, len(s.values))
	}
	return s
}

// product is A·B, applied in turn.
type product struct{ a, b Operator }

func (p product) Check() error {
	_, cols := p.a.Dims()
	if rows, _ := p.b.Dims(); rows != cols {
		return fmt.Errorf("a product's first factor has %d columns but its second has %d rows", cols, rows)
	}
	return cmp.Or(Check(p.a), Check(p.b))
}

func (p product) Dims() (rows, cols int) {
	rows, _ = p.a.Dims()
	_, cols = p.b.Dims()
	return rows, cols
}

func (p product) Apply(dst, x []float64)   { p.chain(dst, x, p.b.Apply, p.a.Apply) }
func (p product) Adjoint(dst, y []float64) { p.chain(dst, y, p.a.Adjoint, p.b.Adjoint) }

func (p product) chain(dst, v []float64, first, second func(dst, v []float64)) {
	size, _ := p.b.Dims()
	middle := kernel.Borrow(size)
	defer middle.Return()
	first(middle.Values, v)
	second(dst, middle.Values)
}

func (p product) NormSquared() float64 {
	for _, pair := range [][2]Operator{{p.a, p.b}, {p.b, p.a}} {
		if d := DiagonalOf(pair[0]); d != nil {
			return math.Pow(floats.Norm(d, math.Inf(1)), 2) * NormSquared(pair[1])
		}
	}
	return spectralBound(p)
}

// AbsoluteSums bounds |AB|·1 by |A|·1 times the largest row sum of |B|.
func (p product) AbsoluteSums() (byRow, byColumn []float64) {
	byRow, aColumns := AbsSums(p.a)
	bRows, byColumn := AbsSums(p.b)
	floats.Scale(slices.Max(bRows), byRow)
	floats.Scale(slices.Max(aColumns), byColumn)
	return byRow, byColumn
}

// sum is A + B, applied apart.
type sum struct{ a, b Operator }

func (s sum) Check() error {
	rows, cols := s.a.Dims()
	if r, c := s.b.Dims(); r != rows || c != cols {
		return fmt.Errorf("a sum's operators are %d×%d and %d×%d, want one shape", rows, cols, r, c)
	}
	return cmp.Or(Check(s.a), Check(s.b))
}

func (s sum) Dims() (rows, cols int) { return s.a.Dims() }

func (s sum) Apply(dst, x []float64) {
	s.a.Apply(dst, x)
	addProduct(dst, s.b.Apply, x)
}

func (s sum) Adjoint(dst, y []float64) {
	s.a.Adjoint(dst, y)
	addProduct(dst, s.b.Adjoint, y)
}

func (s sum) AbsoluteSums() (byRow, byColumn []float64) {
	byRow, byColumn = AbsSums(s.a)
	rows, columns := AbsSums(s.b)
	floats.Add(byRow, rows)
	floats.Add(byColumn, columns)
	return byRow, byColumn
}
