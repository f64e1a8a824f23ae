package fused

// stepDual takes a stage of the z-step on two lines.
//
// BCD keeps the scratch row v equal to x̄ − τDᵀ(z − z_old), so an edge's exact minimiser
// is clip(z + (v[head] − v[tail])/(2τ)), and DDᵀ is never formed.
func (e *tv) stepDual(stage int, upper, lower *line, s stretch) {
	k, tau, uniform := e.kernels, e.block.Scale, s.uniform(e.uniformBounds)
	switch {
	case e.isotropic:
		e.stepPixels(upper, lower, s)
	case e.Rounds == 0:
		// Under a diagonal M₂, an edge of weight w and bound λw moves at the rate w²/(M₂)ᵢᵢ.
		linear, quadratic := e.metric.Overstep/(2*e.lambda), 0.0
		if !e.Diagonal {
			linear, quadratic = 0, 1/(e.block.Weights[0]*e.lambda*e.lambda)
		}
		k.Ascend(s.of(upper.down), s.of(upper.right), s.of(upper.v), s.of(lower.v), s.of(upper.downBound), s.of(upper.rightBound), linear, quadratic, s.half, uniform)
	case stage%2 == 0:
		k.BCDDown(s.of(upper.down), s.of(upper.v), s.of(lower.v), s.of(upper.downBound), 0.5/tau, tau, s.half, uniform)
	default:
		between := k.BCDBetween
		if stage == e.lastStage-1 {
			between = k.BCDLast
		}
		between(s.of(upper.down), s.of(upper.right), s.of(lower.right), s.of(upper.v), s.of(lower.v),
			s.of(upper.downBound), s.of(upper.rightBound), s.of(lower.rightBound), 0.5/tau, tau, s.half, uniform)
	}
}

// stepPixels takes both colours of a line under isotropic TV, where a pixel's two edges are
// one block. Under a diagonal M₂ τ is 0 here, which leaves v as it is.
func (e *tv) stepPixels(l, below *line, s stretch) {
	if !l.exists() {
		return
	}
	g, tau := e.shape, e.block.Scale
	rate := 1 / tau
	if e.Diagonal {
		rate = e.metric.Overstep / 2
	} else if e.Rounds == 0 {
		rate = 1 / e.block.Weights[0]
	}
	for parity := range 2 {
		part := func(row []float64) []float64 { return s.in(g.Part(row, parity)) }
		e.kernels.BCDPixels(part(l.down), part(l.right), part(l.v), s.in(g.Right(l.v, parity)), part(below.v),
			part(e.share.down[l.i]), part(e.share.right[l.i]), rate, tau, e.lambda)
	}
}

// findShares gives each edge of isotropic TV its share of the rate. For BCD that is 1 over
// the largest eigenvalue of its pixel's Gram matrix: 3 with two edges, and 2 with one.
func (e *tv) findShares() {
	s := e.shape
	if e.Rounds == 0 {
		e.share.down, e.share.right = s.Edges(1)
		return
	}
	e.share.down, e.share.right = s.Edges(1.0 / 3)
	if s.Rows > 1 {
		e.share.down[0][s.Slot(s.Cols-1)] = 0.5
	}
	lastRow := s.Fill(s.NewRow(), s.Cols-1, 0.5)
	for i := s.Rows - 1; i < s.Height(); i += s.Rows {
		e.share.right[i] = lastRow
	}
}
