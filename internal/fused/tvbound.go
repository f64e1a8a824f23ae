package fused

import "slices"

// TVBound finds lower bounds on the optimum of a [TVProblem]: the least value
// of the Lagrangian at a multiplier z.
//
// For the ℓ₁ fit, that is −∞ unless |Dᵀz| ≤ Weight. But clipping x to the
// data's range never raises the objective, so the least value over that range
// is a bound too. It charges each pixel's excess |Dᵀz| − Weight times the
// distance to an end of the range. A few BCD sweeps on a copy of z first pass
// the excess to neighbours with room for it, which costs far less.
type TVBound struct {
	*TVGrid
	repairs      int
	gain, over   float64
	lowest, high float64
	sweep        *pairSweep
	repaired     edges
	sums         rowSums
}

// NewTVBound returns a certifier that reads g's multiplier.
func NewTVBound(g *TVGrid) *TVBound {
	b := &TVBound{TVGrid: g, sums: make(rowSums, g.Shape.Height()), repaired: g.z}
	if g.Fit == FitL1 {
		b.repairs = 4
		b.gain, b.over = 1, 1
		if g.Data != nil {
			b.lowest, b.high = slices.Min(g.Data), slices.Max(g.Data)
		}
	}
	if b.repairs == 0 {
		b.sweep = newPairSweep(g, 1, 0, b.within, b.between)
		return b
	}
	b.sweep = newPairSweep(g, b.repairs+1, 2, b.within, b.between)
	b.repaired = edges{b.sweep.spare[0], b.sweep.spare[1]}
	return b
}

// Cost is the work of Find, in outer iterations.
func (b *TVBound) Cost() int { return 1 + b.repairs/2 }

// Find returns a lower bound on the optimum.
func (b *TVBound) Find() float64 {
	b.sweep.Run()
	return b.sums.total()
}

func (b *TVBound) within(epoch int, upper, lower line) {
	for _, l := range [2]line{upper, lower} {
		switch {
		case !l.exists():
		case epoch == b.repairs:
			b.sums[l.i] = b.leastValue(l.i)
		case epoch == 0:
			copy(b.repaired.down[l.i], b.z.down[l.i])
			copy(b.repaired.right[l.i], b.z.right[l.i])
			b.findExcess(b.z, l)
		default:
			b.findExcess(b.repaired, l)
		}
	}
	if epoch < b.repairs {
		b.relaxDown(b.repaired, upper, lower, 0.5*b.over, 1)
	}
}

func (b *TVBound) between(epoch int, upper, lower line) {
	if epoch < b.repairs {
		b.relaxDown(b.repaired, upper, lower, 0.5*b.over, 1)
		b.relaxRight(b.repaired, upper, 0.5*b.over, 1)
		b.relaxRight(b.repaired, lower, 0.5*b.over, 1)
	}
}

func (b *TVBound) findExcess(z edges, l line) {
	for parity := range 2 {
		up, down, left, right := b.around(z, l.i, parity)
		b.kernels.Excess(b.Shape.Part(l.v, parity), up, down, left, right, b.Weight, b.gain)
	}
}

func (b *TVBound) leastValue(i int) (sum float64) {
	for parity := range 2 {
		data := b.Shape.Part(b.data[i], parity)
		up, down, left, right := b.around(b.repaired, i, parity)
		switch b.Fit {
		case FitL1:
			sum += b.kernels.DualL1(data, up, down, left, right, b.Weight, b.lowest, b.high)
		case FitQuadratic:
			sum += b.kernels.DualQuadratic(data, up, down, left, right, 1/(2*b.Weight))
		case FitBox:
			sum += b.kernels.DualBox(data, up, down, left, right, b.Lower, b.Upper)
		}
	}
	return sum
}
