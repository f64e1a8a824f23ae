package solve

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Metric is a preconditioner pair, as a function of τ:
//
//	M₁ = diag(Columns) + (Identity/τ)·I
//	M₂ = the Blocks along the diagonal
//
// A nil slice is zeros. The theorems need M₂ ⪰ AM₁⁻¹Aᵀ, which [Study.Spectrum] can check.
type Metric = metric.Metric

// MetricBlock is diag(Diagonal) + τ·(Scalar·I + Gram·AAᵀ), for the next rows of the
// problem's operator, which are A. It has a Diagonal or a Gram, not both.
type MetricBlock = metric.Block

// RegisterPreconditioner adds a block preconditioner, which c.Name then names in a
// [Method] and in menus. build gets the problem's terms, and may be called several
// times for one solver. Set c.HasInner if any block has a Gram weight.
//
// Register before any other use of this package, as from an init function. It panics
// if the name is taken or is not a plain word.
func RegisterPreconditioner(c Choice, build func(terms []Term) Metric) {
	_, taken := findPreconditioner(Preconditioner(c.Name))
	checkName(c.Name, taken)
	c.HasP = c.HasInner
	own := func(p *terms.Problem) Metric {
		list := make([]Term, len(p.Terms))
		for k, t := range p.Terms {
			list[k] = Term{t.G, t.A}
		}
		return build(list)
	}
	applies := func(p *terms.Problem, _ Method) error {
		m := own(p)
		if !c.HasInner && slices.ContainsFunc(m.Blocks, func(b metric.Block) bool { return b.Gram != 0 }) {
			return errors.New("has a Gram block, so its Choice must set HasInner")
		}
		return m.Check(p.Rows, p.Cols)
	}
	layout := func(p *terms.Problem, _ Method) (blocks []block) {
		for _, b := range own(p).Blocks {
			kind := m2Scalar
			if b.Gram > 0 {
				kind = m2Gram
			}
			blocks = append(blocks, block{b.A, kind})
		}
		return blocks
	}
	preconditioners = append(preconditioners, preconditionerEntry{Choice: c.clone(), applies: applies, layout: layout, ownMetric: own})
}

// Subproblem is the z-step of Algorithm 1, for an iterator of your own:
//
//	minimise g*(w) − ⟨w, q⟩ + ½‖w − z‖²_M₂
//
// Its methods follow the present τ.
type Subproblem struct {
	// Size counts the entries of z, and Rounds is the method's p.
	Size, Rounds int

	s    *inner.Subproblem
	step [1]float64
}

// ApplyM2 sets dst = M₂·v, which is one pass over A.
func (s *Subproblem) ApplyM2(dst, v []float64) { s.s.Metric.ApplyM2(dst, v) }

// Lipschitz returns an upper bound on the largest eigenvalue of M₂.
func (s *Subproblem) Lipschitz() float64 { return s.s.Metric.Largest() }

// ProxConjugate replaces y by argmin g*(w) + ‖w − y‖²/(2·step).
func (s *Subproblem) ProxConjugate(y []float64, step float64) {
	s.step[0] = step
	for k, t := range s.s.Terms {
		s.s.GShards[k].ProxConjugate(t.Of(y), s.step[:])
	}
}

// Iterator moves z, in place, towards the solution of the subproblem that starts at z
// and has the given q. It must leave z in the domain of g*. It counts as Rounds passes over A.
type Iterator func(z, q []float64)

// RegisterInner adds an inner iterator, which c.Name then names in a [Method] and in
// menus. build is called once for each solver.
//
// Register before any other use of this package, as from an init function. It panics
// if the name is taken or is not a plain word.
func RegisterInner(c Choice, build func(*Subproblem) Iterator) {
	_, taken := findInner(Inner(c.Name))
	checkName(c.Name, taken)
	c.HasP = true
	inners = append(inners, innerEntry{Choice: c.clone(), build: func(s *inner.Subproblem) inner.Iterator {
		return &ownIterator{s, build(&Subproblem{Size: s.Rows, Rounds: s.Rounds, s: s}), s.NewDual()}
	}})
}

var plainWord = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

func checkName(name string, taken bool) {
	if taken || !plainWord.MatchString(name) {
		panic(fmt.Sprintf("solve: the name %q is taken, or is not of small letters, digits and dashes", name))
	}
}

type ownIterator struct {
	*inner.Subproblem
	advance Iterator
	q       []float64
}

func (*ownIterator) Retune()           {}
func (*ownIterator) UsesProduct() bool { return true }

func (it *ownIterator) Advance(z []float64, at inner.Point) float64 {
	it.Begin(it.q, z, at)
	it.advance(z, it.q)
	return float64(it.Rounds)
}
