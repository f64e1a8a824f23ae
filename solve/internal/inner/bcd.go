package inner

import (
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// bcd takes epochs of block coordinate descent on each Gram block.
type bcd struct {
	*Subproblem
	closedForm Iterator
	grams      []gramBlock
	state      blocks.State
	v          []float64 // a copy of x̄, if there are several Gram blocks
	descend    func(gramBlock, *blocks.State)
	passes     float64 // over the Gram blocks, in an epoch
}

type gramBlock struct {
	*metric.Part
	visitors []blocks.Visitor
}

// NewBCD returns the iterator that visits the blocks in the subproblem's order.
func NewBCD(s *Subproblem) Iterator { return newBCD(s, s.visitor) }

// visitor also returns the passes over the term in an epoch.
func (s *Subproblem) visitor(t terms.Term, o blocks.Options) (blocks.Visitor, float64) {
	return blocks.For(s.Machine, t, o), o.Order.Passes()
}

// NewLines returns the iterator that visits the whole lines of each λ‖Dx‖₁.
func NewLines(s *Subproblem) Iterator {
	return newBCD(s, func(t terms.Term, o blocks.Options) (blocks.Visitor, float64) {
		if t.LineWeight() > 0 && !o.Ridge {
			return blocks.NewLines(s.Machine, t), 1
		}
		o.Stacked = false
		return s.visitor(t, o)
	})
}

func newBCD(s *Subproblem, visitor func(terms.Term, blocks.Options) (blocks.Visitor, float64)) *bcd {
	it := &bcd{Subproblem: s, closedForm: NewClosedForm(s)}
	it.descend = it.takeEpochs
	var work, entries float64
	for _, part := range s.Metric.Parts {
		if part.Gram == 0 {
			continue
		}
		gram, within, ridge := gramBlock{Part: part}, s.Within(part.First, part.A), part.Weights[0] > 0
		for k, t := range within {
			o := s.Visits
			o.Seed, o.Ridge, o.Stacked = o.Seed+uint64(k), ridge, len(within) > 1
			next, passes := visitor(t, o)
			size := float64(terms.Entries(t.A))
			gram.visitors, work, entries = append(gram.visitors, next), work+passes*size, entries+size
		}
		if it.grams = append(it.grams, gram); ridge && it.state.Start == nil {
			it.state.Start = s.NewDual()
		}
	}
	if it.passes = work / max(entries, 1); len(it.grams) > 1 {
		it.v = s.NewPrimal()
	}
	return it
}

func (it *bcd) Retune()           { it.closedForm.Retune() }
func (it *bcd) UsesProduct() bool { return it.closedForm.UsesProduct() }

func (it *bcd) Advance(z []float64, at Point) float64 {
	it.closedForm.Advance(z, at)
	s := &it.state
	if s.Z, s.Step = z, it.Step; s.Start != nil {
		it.Copy(s.Start, z)
	}
	for k, gram := range it.grams {
		if s.V, s.Tau, s.Ridge = at.X, gram.Scale, gram.Weights[0]; k+1 < len(it.grams) {
			s.V = it.v
			it.Copy(s.V, at.X)
		}
		if it.Cold {
			gram.B.AddAdjoint(s.V, s.V, gram.Scale, gram.Of(z))
			clear(gram.Of(z))
		}
		it.descend(gram, s)
	}
	return float64(it.Rounds) * it.passes
}

func (it *bcd) takeEpochs(gram gramBlock, s *blocks.State) {
	for epoch := 0; epoch < it.Rounds && !it.Interrupted.Load(); epoch++ {
		for _, visitor := range gram.visitors {
			visitor.Epoch(s)
		}
	}
}
