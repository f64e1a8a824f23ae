package terms

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// Start returns an x that the data suggests: the multiple of Aₖᵀb that best fits the first
// term with data b, moved entry by entry to where f is least.
func (p *Problem) Start() []float64 {
	x := make([]float64, p.Cols)
	for _, t := range p.Terms {
		if b := Data(t.G); len(b) == t.Rows() {
			fit := make([]float64, len(b))
			t.A.Adjoint(x, b)
			t.A.Apply(fit, x)
			floats.Scale(floats.Dot(fit, b)/(floats.Dot(fit, fit)+kernel.Tiny), x)
			break
		}
	}
	f, piecewise := p.F.(prox.Piecewise)
	if data := Data(p.F); !piecewise && len(data) == len(x) {
		copy(x, data)
	}
	for j := range x {
		if first, last := minimisers(f.At(j)); Finite(kernel.Clip(x[j], first, last)) {
			x[j] = kernel.Clip(x[j], first, last)
		}
	}
	return x
}

// Data returns what a function compares its argument with: nil, one value or one for each entry.
func Data(f prox.Function) []float64 {
	if c, isEquation := (Term{G: f}).Target(); isEquation {
		return c
	}
	return prox.CenterOf(f)
}

// minimisers returns the interval on which a piece is least. Its ends may be infinite.
func minimisers(c prox.Piece) (first, last float64) {
	first, last = c.Center, c.Center
	switch {
	case c.MinSlope > 0:
		first, last = math.Inf(-1), math.Inf(-1)
	case c.MaxSlope < 0:
		first, last = math.Inf(1), math.Inf(1)
	}
	if c.MinSlope == 0 {
		first = math.Inf(-1)
	}
	if c.MaxSlope == 0 {
		last = math.Inf(1)
	}
	return kernel.Clip(first, c.Lower, c.Upper), kernel.Clip(last, c.Lower, c.Upper)
}

// SolutionBox returns an interval that holds every entry of some solution, if one
// is known. When all terms penalise differences, clipping x to the range of f's own
// minimisers raises neither f nor any term.
func (p *Problem) SolutionBox() (lower, upper float64, ok bool) {
	f, ok := p.F.(prox.Piecewise)
	if !ok {
		return 0, 0, false
	}
	lower, upper = minimiserRange(f, p.Cols)
	for _, t := range p.Terms {
		// A term of x itself has its say as f does.
		if g, isPiecewise := t.G.(prox.Piecewise); isPiecewise && t.isIdentity() {
			own, ownUpper := minimiserRange(g, p.Cols)
			lower, upper = min(lower, own), max(upper, ownUpper)
		} else if !t.penalisesDifferences() {
			return 0, 0, false
		}
	}
	return lower, max(lower, upper), Finite(lower) && Finite(max(lower, upper))
}

// minimiserRange returns the least right end of the coordinates' minimisers, and the
// greatest left end.
func minimiserRange(f prox.Piecewise, n int) (lower, upper float64) {
	if _, alike := Uniform(f); alike && len(f.Center) > 1 {
		f.Center, n = []float64{floats.Min(f.Center), floats.Max(f.Center)}, 2
	} else if alike {
		n = 1
	}
	lower, upper = math.Inf(1), math.Inf(-1)
	for j := range n {
		first, last := minimisers(f.At(j))
		if last < lower {
			lower = last
		}
		if first > upper {
			upper = first
		}
	}
	return lower, upper
}

// penalisesDifferences reports whether the term falls as differences shrink.
func (t Term) penalisesDifferences() bool {
	g, ok := Uniform(t.G)
	p := g.At(0)
	centered := ok && AllZero(g.Center) && p.MinSlope <= 0 && p.MaxSlope >= 0 && p.Lower <= 0 && p.Upper >= 0
	return (centered || t.GroupWeight() > 0) && t.Differences()
}
