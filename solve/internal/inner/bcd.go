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
}

type gramBlock struct {
	*metric.Part
	visitors []blocks.Visitor
}

// NewBCD returns the iterator that visits colours, or else rows.
func NewBCD(s *Subproblem) Iterator {
	return newBCD(s, func(t terms.Term, alone, ridge bool) blocks.Visitor {
		if alone {
			return blocks.New(s.Machine, t, blocks.Coloured, ridge)
		}
		return blocks.New(s.Machine, t, blocks.InTurn, ridge)
	})
}

// NewLines returns the iterator that visits the whole lines of each λ‖Dx‖₁.
func NewLines(s *Subproblem) Iterator {
	return newBCD(s, func(t terms.Term, _, ridge bool) blocks.Visitor {
		if t.LineWeight() > 0 && !ridge {
			return blocks.NewLines(s.Machine, t)
		}
		return blocks.New(s.Machine, t, blocks.Coloured, ridge)
	})
}

func newBCD(s *Subproblem, visitor func(t terms.Term, alone, ridge bool) blocks.Visitor) Iterator {
	it := &bcd{Subproblem: s, closedForm: NewClosedForm(s)}
	for _, part := range s.Metric.Parts {
		if part.Gram == 0 {
			continue
		}
		gram, within, ridge := gramBlock{Part: part}, s.Within(part.First, part.A), part.Weights[0] > 0
		for _, t := range within {
			gram.visitors = append(gram.visitors, visitor(t, len(within) == 1, ridge))
		}
		if it.grams = append(it.grams, gram); ridge && it.state.Start == nil {
			it.state.Start = s.NewDual()
		}
	}
	if len(it.grams) > 1 {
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
		for epoch := 0; epoch < it.Rounds && !it.Interrupted.Load(); epoch++ {
			for _, visitor := range gram.visitors {
				visitor.Epoch(s)
			}
		}
	}
	return float64(it.Rounds)
}
