package fused

// LowerBound returns the least value of the Lagrangian at g's multiplier.
//
// For the ℓ₁ fit that would be −∞ unless |Dᵀz| ≤ Weight everywhere. But clipping
// x to the data's range never raises the objective, so the least value over that
// range is a bound too, and it is finite at any z.
func (g *TVGrid) LowerBound() float64 {
	g.boundPass.Run()
	return g.least.total()
}

func (g *TVGrid) boundRow(_, i int) {
	g.least[i] = 0
	for parity := range 2 {
		data := g.Shape.Part(g.data[i], parity)
		up, down, left, right := g.around(g.z, i, parity)
		switch g.Fit {
		case FitL1:
			g.least[i] += g.kernels.DualL1(data, up, down, left, right, g.Weight, g.Lower, g.Upper)
		case FitQuadratic:
			g.least[i] += g.kernels.DualQuadratic(data, up, down, left, right, 1/(2*g.Weight))
		case FitBox:
			g.least[i] += g.kernels.DualBox(data, up, down, left, right, g.Lower, g.Upper)
		}
	}
}
