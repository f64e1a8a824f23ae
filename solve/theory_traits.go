package solve

import (
	"math"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// traits is what the theorems need to know of a function. Those of package prox
// are semi-algebraic, and block by block either constant or coercive.
type traits struct {
	known   bool    // it is from package prox
	finite  bool    // everywhere
	modulus float64 // of strong convexity; NaN if not known
}

func traitsOf(f prox.Function) traits {
	switch f := f.(type) {
	case prox.SquaredL2:
		return traits{true, true, f.Weight}
	case prox.Zero, prox.L1, prox.L21:
		return traits{true, true, 0}
	case prox.LinearBox:
		return traits{true, false, 0}
	case prox.Point:
		return traits{true, false, math.Inf(1)}
	case prox.Blocks:
		all := traits{true, true, math.Inf(1)}
		for _, block := range f {
			t := traitsOf(block.Function)
			all = traits{all.known && t.known, all.finite && t.finite, min(all.modulus, t.modulus)}
		}
		return all
	}
	return traits{modulus: math.NaN()}
}

// wellPosed judges whether a saddle point exists, and whether the dual
// objective g*(z) + f*(−Aᵀz) is coercive.
func (s *Study) wellPosed() (saddle, coercive finding, err error) {
	f, g := traitsOf(s.problem.F), traitsOf(s.problem.G)
	point, constrained := s.problem.G.(prox.Point)
	switch {
	case f.known && g.finite:
		return finding{Holds, "Φ has a minimum, and g is finite"}, finding{Holds, "g is finite, so g* grows fast"}, nil
	case !constrained || !f.finite:
		unknown := finding{Unknown, "not known for this f and g"}
		return unknown, unknown, nil
	}
	gram, err := s.gramFrom(0)
	if err != nil {
		return saddle, coercive, err
	}
	rows, _ := s.a.Dims()
	saddle = judge(s.reaches(point.Center, gram), "Ax = c has a solution", "Ax = c has no solution")
	coercive = judge(len(gram.values) == rows, "Aᵀ has no null vector", "it is flat along a null vector of Aᵀ")
	return saddle, coercive, nil
}

// reaches reports whether c keeps its length when projected on the range of A.
func (s *Study) reaches(c []float64, g *gram) bool {
	if c == nil {
		return true
	}
	_, cols := s.a.Dims()
	atc, column := make([]float64, cols), make([]float64, cols)
	s.problem.A.Adjoint(atc, c)
	kept := 0.0
	for k, value := range g.values {
		along := floats.Dot(mat.Col(column, k, g.vectors), atc)
		kept += along * along / value
	}
	const tolerance = 1e-9
	return kept >= (1-tolerance)*floats.Dot(c, c)
}
