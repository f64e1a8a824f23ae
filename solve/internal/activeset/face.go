package activeset

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// piece is an interval on which a coordinate's f is quadratic or linear.
type piece struct {
	lower, upper     float64
	slope, curvature float64 // at the present x
}

// pieceAt returns the piece that x lies inside. x is not free if it is at an end of
// the box or at a kink.
func pieceAt(f prox.Piece, x float64) (p piece, free bool) {
	low, high := f.Center+f.Smoothing*f.MinSlope, f.Center+f.Smoothing*f.MaxSlope
	switch {
	case f.MinSlope == f.MaxSlope:
		p = piece{f.Lower, f.Upper, f.MinSlope, 0}
	case x < low:
		p = piece{f.Lower, min(low, f.Upper), f.MinSlope, 0}
	case x > high:
		p = piece{max(high, f.Lower), f.Upper, f.MaxSlope, 0}
	default:
		p = piece{max(low, f.Lower), min(high, f.Upper), (x - f.Center) / f.Smoothing, 1 / f.Smoothing}
	}
	return p, x > p.lower && x < p.upper
}

// face is the free coordinates, and the quadratic that the problem is on them.
// Divided by σ it has the Hessian BᵀB + diag(curvature)/σ.
type face struct {
	members   []member
	factor    cholesky  // of the Hessian on the first factor.n members
	inFactor  []bool    // by coordinate
	gradient  []float64 // by member, as are the next three
	direction []float64
	search    []float64
	work      []float64
	spread    []float64 // a column, or B times a direction
	trial     []float64 // a residual
	moves     []move
}

type member struct {
	j int
	piece
	ridge, x float64 // curvature/σ; and the new value
}

// move is a coordinate's proposed value, and the change in f that it brings.
type move struct {
	j         int
	x, change float64
}

// mostFactored is the largest face that is factorised. Larger ones take conjugate gradients.
const mostFactored = 1024

// solveFace minimises over the free coordinates. Where one would leave its piece, it
// steps back to that point, fixes the coordinate there, and solves again.
func (p *Problem) solveFace() {
	f := &p.face
	if f.inFactor == nil {
		n, rows := len(p.x), len(p.Residual)
		f.members, f.moves, f.inFactor, f.factor = make([]member, 0, n), make([]move, 0, n), make([]bool, n), newCholesky(p.m.Kernels, min(n, mostFactored))
		f.gradient, f.direction, f.search, f.work = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
		f.spread, f.trial = grid.Allocate(rows), grid.Allocate(rows)
	}
	p.findMembers()
	for k, m := range f.members {
		f.gradient[k] = p.dot(m.j, p.Residual) + m.slope/p.Weight
	}
	if len(f.members) > mostFactored {
		p.conjugateGradients()
		return
	}
	p.extendFactor()
	f.moves = f.moves[:0]
	for f.factor.n > 0 && !p.m.Interrupted.Load() {
		if !f.stepToBoundary(p) {
			break
		}
	}
	for _, m := range f.members {
		f.propose(p, m, m.x)
	}
	p.acceptIfBetter()
}

// findMembers keeps in the factor those members that have not changed, and lists the
// other free coordinates after them.
func (p *Problem) findMembers() {
	f := &p.face
	memberAt := func(j int) (member, bool) {
		piece, free := pieceAt(p.f.At(j), p.x[j])
		return member{j, piece, piece.curvature / p.Weight, p.x[j]}, free
	}
	f.members = f.members[:f.factor.n]
	for k := len(f.members) - 1; k >= 0; k-- {
		if m, free := memberAt(f.members[k].j); free && m.ridge == f.members[k].ridge {
			f.members[k] = m
		} else {
			f.remove(k)
		}
	}
	for _, j := range p.working {
		if m, free := memberAt(j); free && !f.inFactor[j] {
			f.members = append(f.members, m)
		}
	}
}

func (f *face) remove(k int) {
	f.factor.remove(k)
	f.inFactor[f.members[k].j] = false
	copy(f.gradient[k:], f.gradient[k+1:len(f.members)])
	f.members = slices.Delete(f.members, k, k+1)
}

func (p *Problem) extendFactor() {
	f := &p.face
	for k := f.factor.n; k < len(f.members) && !p.m.Interrupted.Load(); k++ {
		m := f.members[k]
		clear(f.spread)
		p.add(f.spread, 1, m.j)
		for i, other := range f.members[:k] {
			f.work[i] = p.dot(other.j, f.spread)
		}
		f.factor.extend(f.work[:k], p.norms[m.j]+m.ridge)
		f.inFactor[m.j] = true
	}
}

// stepToBoundary takes Newton's step as far as the pieces allow, and reports whether
// that fixed a coordinate.
func (f *face) stepToBoundary(p *Problem) bool {
	n := len(f.members)
	d := f.direction[:n]
	floats.ScaleTo(d, -1, f.gradient[:n])
	f.factor.solve(d)
	length, blocker, end := 1.0, -1, 0.0
	for k, m := range f.members {
		if to := m.x + length*d[k]; to < m.lower || to > m.upper {
			blocker, end = k, kernel.Clip(to, m.lower, m.upper)
			length = (end - m.x) / d[k]
		}
	}
	for k := range f.members {
		m := &f.members[k]
		m.x = kernel.Clip(m.x+length*d[k], m.lower, m.upper)
	}
	if blocker < 0 {
		return false
	}
	floats.Scale(1-length, f.gradient[:n])
	f.propose(p, f.members[blocker], end)
	f.remove(blocker)
	return true
}

func (f *face) propose(p *Problem, m member, x float64) {
	d := x - p.x[m.j]
	f.moves = append(f.moves, move{m.j, x, d * (m.slope + m.curvature*d/2)})
}

// acceptIfBetter makes the proposed moves, unless they raise the objective.
func (p *Problem) acceptIfBetter() bool {
	f, change := &p.face, 0.0
	clear(f.trial)
	for _, m := range f.moves {
		p.add(f.trial, m.x-p.x[m.j], m.j)
		change += m.change
	}
	if change += p.Weight * (p.m.Dot(f.trial, p.Residual) + p.m.Dot(f.trial, f.trial)/2); !(change <= 0) {
		return false
	}
	p.m.Combine(p.Residual, 1, p.Residual, 1, f.trial)
	for _, m := range f.moves {
		p.x[m.j] = m.x
	}
	return true
}
