package study

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

// Directions are the eigenvectors of AᵀA that A does not send to 0, as pictures.
// There are none unless x is one picture.
type Directions struct {
	Rows, Cols int
	All        []Direction // from the slowest to the fastest
}

// Direction is a pattern of x, and the share of a full step that PDHG gives it.
type Direction struct {
	Share   float64
	Pattern []float64
}

// Roughness is ‖Dv‖/‖v‖ for the pattern v: 0 if it is constant, and near √8 for a chessboard.
func (d *Directions) Roughness(v Direction) float64 {
	gradient := &linops.Gradient{Rows: d.Rows, Cols: d.Cols}
	edges := make([]float64, 2*len(v.Pattern))
	gradient.Apply(edges, v.Pattern)
	return floats.Norm(edges, 2) / floats.Norm(v.Pattern, 2)
}

// transposed returns Aᵀ, whose rows are A's columns.
func transposed(a linops.Operator) *mat.Dense {
	rows, cols := a.Dims()
	t, unit := mat.NewDense(cols, rows, nil), make([]float64, cols)
	for j := range unit {
		unit[j] = 1
		a.Apply(t.RawRowView(j), unit)
		unit[j] = 0
	}
	return t
}

// directionsOf pairs the largest eigenvectors of AᵀA with PDHG's spectrum, which is their eigenvalues scaled.
func directionsOf(in *problem.Instance, s *solve.Study) (*Directions, error) {
	d := &Directions{Rows: in.Rows, Cols: in.Cols}
	if _, n := in.Problem.A.Dims(); n != in.Rows*in.Cols || min(in.Rows, in.Cols) < 2 {
		return d, nil
	}
	shares, err := s.Spectrum(solve.Method{Preconditioner: solve.PDHG, Tau: 1})
	if err != nil || len(shares) == 0 {
		return d, err
	}
	t := transposed(in.Problem.A)
	t.Scale(1/mat.Norm(t, 1), t) // gonum's own scaling of an extreme matrix panics
	var gram mat.SymDense
	gram.SymOuterK(1, t)
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		return nil, errors.New("the eigenvectors could not be computed: try less extreme settings")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, share := range shares {
		d.All = append(d.All, Direction{share, mat.Col(nil, gram.SymmetricDim()-len(shares)+k, &vectors)})
	}
	return d, nil
}

// diagonalTau returns the median of the steps 1/Σᵢ|Aᵢⱼ| that diagonal scaling gives x.
func diagonalTau(a linops.Operator) float64 {
	t := transposed(a)
	sums := make([]float64, t.RawMatrix().Rows)
	for j := range sums {
		sums[j] = floats.Norm(t.RawRowView(j), 1)
	}
	slices.Sort(sums)
	return 1 / sums[len(sums)/2]
}
