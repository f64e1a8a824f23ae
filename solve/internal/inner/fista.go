package inner

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
)

const (
	// The paper's rule for the exact iterator stops after one step once the outer
	// iteration has slowed, which is PDHG. So a step must also be small beside the
	// whole move.
	exactRelativeTol = 1e-2
	// Rounding can keep both rules from ever being met.
	exactMaxRounds = 20_000
)

// fista takes proximal gradient steps. With momentum it is FISTA, restarted when
// the momentum points uphill (O'Donoghue and Candès, 2015).
type fista struct {
	*Subproblem
	momentum bool
	rounds   int
	tol      float64 // 0: take every round

	blocks       []*descent
	terms        []diagonalTerm // those that no gradient kernel covers
	spare, start []float64
	next         []float64
	steps        []float64 // for every row, if terms and blocks end at different rows
}

// descent is the work on one block of M₂.
type descent struct {
	*metric.Part
	step  []float64 // one value
	base  []float64 // x̄ + scale·Bᵀz₀, so that v = base − scale·Bᵀw
	v     []float64
	edges *edgeDescent // nil unless the block is λ‖Dx‖₁ with no ridge
}

// round is one step, from w = z + momentum·(z − before), which overwrites before.
type round struct {
	number    int
	z, before []float64
	momentum  float64
	at        Point
}

// NewProxGrad returns the iterator that takes steps of 1/λmax.
func NewProxGrad(s *Subproblem) Iterator { return newFISTA(s, false, s.Rounds, 0) }

// NewFISTA is NewProxGrad with momentum.
func NewFISTA(s *Subproblem) Iterator { return newFISTA(s, true, s.Rounds, 0) }

// NewExact is NewFISTA until the subproblem is solved.
func NewExact(s *Subproblem) Iterator { return newFISTA(s, true, exactMaxRounds, s.Tol) }

func newFISTA(s *Subproblem, momentum bool, rounds int, tol float64) *fista {
	it := &fista{Subproblem: s, momentum: momentum, rounds: rounds, tol: tol, spare: s.NewDual()}
	for _, part := range s.Metric.Parts {
		d := &descent{Part: part, step: make([]float64, 1)}
		if it.blocks = append(it.blocks, d); part.Gram > 0 && (rounds > 1 || s.Cold) {
			d.base = s.NewPrimal()
		}
		within := s.Within(part.First, part.A)
		if len(within) == 1 && within[0].Edges() != nil && within[0].NormWeight() > 0 && part.Gram > 0 && part.Weights[0] == 0 {
			d.edges = newEdgeDescent(s.Machine, within[0], d)
			continue
		}
		if d.base != nil {
			d.v = s.NewPrimal()
		}
		if within == nil {
			it.steps = s.NewDual()
		}
		for _, t := range within {
			it.terms = append(it.terms, diagonalTerm{t, s.Function(t.G, t.Rows()), d.step})
		}
	}
	if it.steps != nil {
		it.terms = nil
		for k, t := range s.Terms {
			it.terms = append(it.terms, diagonalTerm{t, s.GShards[k], t.Of(it.steps)})
		}
	}
	if it.terms != nil {
		it.next = s.NewDual()
	}
	if (rounds > 1 || s.Cold) && (it.terms != nil || tol > 0) {
		it.start = s.NewDual()
	}
	it.Retune()
	return it
}

func (it *fista) UsesProduct() bool { return it.terms != nil }

func (it *fista) Retune() {
	for _, d := range it.blocks {
		largest := metric.OrOne(d.Largest())
		if it.Metric.SharedStep {
			largest = it.Metric.Largest()
		}
		d.step[0] = cmp.Or(it.Step, 1/largest)
		for i := d.First; it.steps != nil && i < d.End; i++ {
			it.steps[i] = d.step[0]
		}
	}
}

func (it *fista) Advance(z []float64, at Point) float64 {
	if it.start != nil {
		it.Copy(it.start, z)
	}
	r := round{z: z, before: it.spare, at: at}
	t, moved, solved, first := 1.0, 0.0, false, 0
	if it.Cold {
		// As if a first round had gone from z₀ to 0.
		r.z, r.before, first, moved = r.before, r.z, 1, it.Norm(z)
		clear(r.z)
	}
	for r.number = first; r.number < first+it.rounds && !solved && !it.Interrupted.Load(); r.number++ {
		sums := it.descend(r)
		r.z, r.before = r.before, r.z
		uphill, step, size := sums[0], math.Sqrt(sums[1]), math.Sqrt(sums[2])
		if uphill > 0 || !it.momentum {
			t = 1
		}
		tNext := (1 + math.Sqrt(1+4*t*t)) / 2
		r.momentum, t = (t-1)/tNext, tNext
		if it.tol > 0 {
			solved, moved = it.solved(r.z, step, size, moved+step)
		}
	}
	if r.number%2 == 1 {
		it.Copy(z, r.z)
	}
	return float64(r.number - first)
}

// solved takes an upper bound on ‖z − z₀‖, and finds the true value only if it matters.
func (it *fista) solved(z []float64, step, size, moved float64) (bool, float64) {
	const rounding = 1e-15
	if !(step > rounding*size) { // true of NaN too
		return true, moved
	}
	if step >= it.tol*max(1, size) || step > exactRelativeTol*moved {
		return false, moved
	}
	moved = math.Sqrt(it.Distance(z, it.start, compute.One))
	return step <= exactRelativeTol*moved, moved
}

// descend takes a round, and returns the sums of [compute.Machine.Progress].
func (it *fista) descend(r round) (sums compute.Sums) {
	for _, d := range it.blocks {
		if r.number == 1 && d.base != nil {
			d.B.AddAdjoint(d.base, r.at.X, d.Scale, d.Of(r.before))
		}
		if d.edges != nil {
			sums = sums.Plus(d.edges.descend(r))
		} else {
			it.gradientStep(d, r)
		}
	}
	for _, t := range it.terms {
		t.g.ProxConjugate(t.Of(it.next), t.step)
		if it.momentum {
			sums = sums.Plus(it.Progress(t.Of(it.next), t.Of(r.z), t.Of(r.before)))
		}
		it.Copy(t.Of(r.before), t.Of(it.next))
	}
	return sums
}

// gradientStep sets next = w + step·(Ax̄ − M₂(w − z₀)) on one block.
func (it *fista) gradientStep(d *descent, r round) {
	w, next := d.Of(r.before), d.Of(it.next)
	it.Combine(w, 1+r.momentum, d.Of(r.z), -r.momentum, w)
	if r.number == 0 || d.Gram == 0 {
		r.at.Product(it.Machine, next, d.First)
	} else {
		d.B.AddAdjoint(d.v, d.base, -d.Scale, w)
		d.B.Apply(next, d.v)
	}
	if r.number > 0 && len(d.Weights) == 1 {
		decay := d.step[0] * d.Weights[0]
		it.Combine3(next, d.step[0], next, 1-decay, w, decay, d.Of(it.start))
		return
	}
	if r.number > 0 {
		it.MulAdd(next, next, -1, w, d.Weights)
		it.MulAdd(next, next, 1, d.Of(it.start), d.Weights)
	}
	it.Combine(next, d.step[0], next, 1, w)
}
