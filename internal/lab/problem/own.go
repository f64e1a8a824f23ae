package problem

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/solve"
)

// OwnName is the name, in saved results, of a problem that a Go program posed.
const OwnName = "own"

// Own is a problem that a Go program has posed.
type Own struct {
	Problem        solve.Problem
	Title, Formula string
	Rows, Cols     int       // of x as a picture, or 0 for a vector
	Input          []float64 // what to draw beside x, or nil
}

// Spec returns the spec that builds o. It has no settings, and no command reproduces it.
func (o Own) Spec() Spec {
	return Spec{Problem: OwnName, own: &Kind{
		Name: OwnName, Title: cmp.Or(o.Title, "Own problem"), Summary: "The problem that this program poses.",
		Formula: cmp.Or(o.Formula, "f(x) + g(Ax)"), Tol: 1e-6, Race: untunedRace, Taus: paperTaus, build: o.build,
	}}
}

// Check reports what is wrong with the problem, or with its shape.
func (o Own) Check() error {
	_, err := o.shape()
	return err
}

func (o Own) shape() (array.Layout, error) {
	if err := (solve.Method{Preconditioner: solve.PDHG}).Validate(o.Problem); err != nil {
		return array.Layout{}, err
	}
	_, n := o.Problem.A.Dims()
	switch pixels := o.Rows * o.Cols; {
	case o.Rows == 0 && o.Cols == 0:
		return array.Of(n), nil
	case o.Rows < 1 || n != pixels && n != 3*pixels:
		return array.Layout{}, fmt.Errorf("x has %d entries, which make no picture of %d×%d", n, o.Rows, o.Cols)
	case o.Input != nil && len(o.Input) != n:
		return array.Layout{}, errors.New("the input of a picture must have as many entries as x")
	default:
		return array.Picture(o.Rows, o.Cols, n/pixels), nil
	}
}

func (o Own) build(b *builder) error {
	x, err := o.shape()
	if err != nil {
		return err
	}
	if draw.OnGrid(x) && o.Input != nil {
		span := draw.Span{Black: floats.Min(o.Input), White: floats.Max(o.Input)}
		b.pictures = []input.Grid{{Array: array.Array{Layout: x, Values: o.Input}, Depth: 16, Span: span}}
	}
	b.provide("input", array.Vector(o.Input))
	b.adopt(&formula.Model{Unknowns: []formula.Variable{{Name: formula.Unknown, Layout: x}}, Problem: o.Problem})
	b.digest = probe(o.Problem)
	return nil
}

// probe tells problems apart by what their parts do to a fixed vector.
func probe(p solve.Problem) string {
	rows, cols := p.A.Dims()
	x, y, random := make([]float64, cols), make([]float64, rows), rand.New(rand.NewPCG(1, 1))
	hash, steps := sha256.New(), slices.Repeat([]float64{1}, max(rows, cols))
	for _, scale := range []float64{1e-3, 1, 1e6} {
		for i := range x {
			x[i] = scale * random.NormFloat64()
		}
		p.A.Apply(y, x)
		p.F.Prox(x, x, steps[:cols])
		p.G.Prox(y, y, steps[:rows])
		fmt.Fprintf(hash, "%.9g %.9g %.9g %.9g\n", p.F.Value(x), p.G.Value(y), floats.Norm(x, 1), floats.Norm(y, 1))
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}
