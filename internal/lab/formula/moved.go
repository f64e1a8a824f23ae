package formula

import (
	"cmp"
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

// MOVED: use array.Layout, array.Array, Scope, Check and Build in place of all this.

type Shape struct{ Rows, Cols, Layers, Order int }

func VectorOf(n int) Shape                { return Shape{Rows: n, Layers: 1} }
func GridOf(rows, cols, layers int) Shape { return Shape{Rows: rows, Cols: cols, Layers: layers} }
func (s Shape) Planes() int               { return s.Layers << s.Order }
func (s Shape) Size() int                 { return s.Rows * max(s.Cols, 1) * s.Planes() }
func (s Shape) String() string            { return s.layout().String() }

func (s Shape) layout() array.Layout {
	switch {
	case s.Size() == 0:
		return array.Layout{}
	case s.Cols == 0:
		return array.Of(s.Rows)
	}
	l := array.Picture(s.Rows, s.Cols, s.Layers)
	l.Shape, l.Components = slices.Concat(slices.Repeat([]int{2}, s.Order), l.Shape), s.Order
	return l
}

func oldShape(l array.Layout) Shape {
	if grid := l.Grid(); len(grid) == 2 {
		return Shape{grid[0], grid[1], l.Channels(), l.Components}
	} else if l.Shape == nil {
		return Shape{}
	}
	return VectorOf(l.Reals())
}

type Array struct {
	Shape
	Values   []float64
	Row      bool
	Operator linops.Operator
	Product  Shape
}

func (a Array) array() array.Array {
	return array.Array{Layout: a.layout(), Values: a.Values, Row: a.Row, Operator: a.Operator, Product: a.Product.layout().Shape}
}

func Number(v float64) Array        { return Vector([]float64{v}) }
func Vector(values []float64) Array { return Array{Shape: VectorOf(len(values)), Values: values} }
func MatrixOf(a linops.Operator) Array {
	rows, cols := a.Dims()
	return Array{Shape: GridOf(rows, cols, 1), Operator: a}
}

type Scanner interface {
	Image(sinogram Shape) Shape
	Projector(image, sinogram Shape) (Array, error)
}

type oldScanner struct{ Scanner }

func (s oldScanner) Image(sinogram linops.Shape) linops.Shape {
	return s.Scanner.Image(oldShape(array.Of(sinogram...))).layout().Shape
}

func (s oldScanner) Projector(image, sinogram linops.Shape) (array.Array, error) {
	a, err := s.Scanner.Projector(oldShape(array.Of(image...)), oldShape(array.Of(sinogram...)))
	return a.array(), err
}

type Env struct {
	Data    map[string]Array
	Unread  []string
	X       Shape
	Scanner Scanner
}

type Sum struct {
	X     Shape
	rows  int
	model *Model
}

func (f *Formula) Compile(env Env) (*Sum, error) {
	scope := Scope{Data: map[string]array.Array{}, Unread: env.Unread, X: env.X.layout()}
	for name, a := range env.Data {
		scope.Data[name] = a.array()
	}
	if env.Scanner != nil {
		scope.Scanner = oldScanner{env.Scanner}
	}
	checked, err := f.Check(scope)
	if err != nil {
		return nil, err
	}
	m, err := checked.Build()
	x := VectorOf(checked.Size)
	if len(checked.Unknowns) == 1 {
		x = cmp.Or(oldShape(checked.Unknowns[0].Layout), x)
	}
	return &Sum{x, checked.Rows, m}, err
}

func (s *Sum) Rows() int                       { return s.rows }
func (s *Sum) Problem() (solve.Problem, Split) { return s.model.Problem, s.model.Split }
