package inner

import (
	"math"
	"math/rand/v2"

	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/terms"
)

// apcg is accelerated proximal coordinate gradient (Lin, Lu and Xiao, 2014), in the form
// that assumes no strong convexity. With n colours, θ = 1/n and w = z at the start, a draw is
//
//	y  = z + θ(w − z)
//	w⁺ = w, but for a step of BCD on one colour, with y's slope and nθ times the curvature
//	z⁺ = y + nθ(w⁺ − w);  θ⁺ = (√(θ⁴ + 4θ²) − θ²)/2
//
// BCD's vector v is affine in the multiplier, so one is kept for z and one for w.
type apcg struct {
	*bcd
	random     *rand.Rand
	visit      blocks.State // whose Z is w
	vOfW, vOfY []float64
}

// NewAPCG returns the iterator whose round is as many draws as there are colours.
func NewAPCG(s *Subproblem) Iterator {
	it := &apcg{random: rand.New(rand.NewPCG(s.Visits.Seed, 2)), vOfW: s.NewPrimal(), vOfY: s.NewPrimal()}
	it.bcd = newBCD(s, func(t terms.Term, o blocks.Options) (blocks.Visitor, float64) {
		o.Order = blocks.ByColour
		return s.visitor(t, o)
	})
	if it.visit.Z, it.descend = s.NewDual(), it.draw; it.state.Start != nil {
		it.visit.Start = s.NewDual()
	}
	return it
}

func (it *apcg) draw(gram gramBlock, s *blocks.State) {
	n := 0
	for _, visitor := range gram.visitors {
		n += visitor.Blocks()
	}
	z, w, theta := gram.Of(s.Z), gram.Of(it.visit.Z), 1/float64(n)
	it.Copy(w, z)
	it.Copy(it.vOfW, s.V)
	for draws := 0; draws < n*it.Rounds && !it.Interrupted.Load(); draws++ {
		share := float64(n) * theta
		it.Combine(z, 1-theta, z, theta, w)
		it.Combine(s.V, 1-theta, s.V, theta, it.vOfW)
		it.Copy(it.vOfY, s.V)
		if it.visit.V, it.visit.Tau, it.visit.Ridge = s.V, share*s.Tau, share*s.Ridge; s.Ridge > 0 {
			// The ridge's slope at w is then that at y.
			it.Combine3(gram.Of(it.visit.Start), 1, w, -1/share, z, 1/share, gram.Of(s.Start))
		}
		it.Combine(z, 1, z, -share, w)
		gram.visit(it.random.IntN(n), &it.visit)
		it.Combine(z, 1, z, share, w)
		it.Combine3(it.vOfW, 1, it.vOfW, 1/share, s.V, -1/share, it.vOfY)
		theta *= (math.Sqrt(theta*theta+4) - theta) / 2
	}
}

// visit counts the blocks through all the terms.
func (g gramBlock) visit(block int, s *blocks.State) {
	for _, visitor := range g.visitors {
		if block < visitor.Blocks() {
			visitor.Visit(block, s)
			return
		}
		block -= visitor.Blocks()
	}
}
