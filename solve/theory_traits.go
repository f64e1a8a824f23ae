package solve

import (
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// traits is what the theorems need to know of a function.
type traits struct {
	known  bool // it is semi-algebraic, and says where it is finite
	finite bool // everywhere
}

func traitsOf(f prox.Function) traits {
	_, piecewise := f.(prox.Piecewise)
	known := piecewise || terms.Term{G: f}.PairWeight() > 0
	return traits{known, known && prox.DomainOf(f) == nil}
}

func (s *Study) termTraits() traits {
	all := traits{true, true}
	for _, term := range s.terms.Terms {
		t := traitsOf(term.G)
		all = traits{all.known && t.known, all.finite && t.finite}
	}
	return all
}

// wellPosed judges whether a saddle point exists, and whether the dual
// objective g*(z) + f*(−Aᵀz) is coercive.
func (s *Study) wellPosed() (saddle, coercive finding, err error) {
	f, g := traitsOf(s.terms.F), s.termTraits()
	target, constrained := s.terms.Terms[0].Target()
	switch {
	case f.known && g.finite:
		return finding{Holds, "Φ has a minimum, and g is finite"}, finding{Holds, "g is finite, so g* grows fast"}, nil
	case !constrained || len(s.terms.Terms) > 1 || !f.finite:
		unknown := finding{Unknown, "not known for this f and g"}
		return unknown, unknown, nil
	}
	rows, _ := s.a.Dims()
	gram, err := s.gramOf(0, rows)
	if err != nil {
		return saddle, coercive, err
	}
	saddle = judge(s.reaches(terms.Expand(target, rows), gram), "Ax = c has a solution", "Ax = c has no solution")
	coercive = judge(len(gram.values) == rows, "Aᵀ has no null vector", "it is flat along a null vector of Aᵀ")
	return saddle, coercive, nil
}

// reaches reports whether c keeps its length when projected on the range of A.
func (s *Study) reaches(c []float64, g *gram) bool {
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
