package fused

// The scratch row v of a line starts as 2x⁺ − x. BCD keeps it equal to
// 2x⁺ − x − τDᵀ(z − z_old), so an edge's exact minimiser is
// clip(z + (v[head] − v[tail])/(2τ)), and DDᵀ is never formed.

func (e *TV) relaxWithin(epoch int, upper, lower *line) {
	if epoch == 0 {
		e.stepPair(upper, lower)
	}
	e.kernels.Relax(upper.down, upper.v, lower.v, upper.downBound, 0.5/e.tau, e.tau, e.uniformDown)
}

func (e *TV) relaxBetween(epoch int, upper, lower *line) {
	if epoch == 0 {
		e.measureDown(upper, lower)
	}
	relax := e.kernels.RelaxBetween
	if epoch == e.steps.Epochs-1 {
		relax = e.kernels.RelaxLast
	}
	relax(upper.down, upper.right, lower.right, upper.v, lower.v,
		upper.downBound, upper.rightBound, lower.rightBound, 0.5/e.tau, e.tau, e.uniformRight)
}

func (e *TV) ascendWithin(_ int, upper, lower *line) {
	e.stepPair(upper, lower)
	e.ascend(upper, lower)
}

func (e *TV) ascendBetween(_ int, upper, lower *line) {
	e.measureDown(upper, lower)
	e.ascend(upper, lower)
}

// ascend takes the z-step on the edges from a line, for a diagonal M₂. An edge of
// weight w and bound λw moves at the rate w²/(M₂)ᵢᵢ.
func (e *TV) ascend(l, below *line) {
	linear, quadratic := e.steps.Overstep/(2*e.Lambda), 0.0
	if !e.steps.Diagonal {
		linear, quadratic = 0, 1/(e.tau*e.steps.Flat*e.Lambda*e.Lambda)
	}
	e.kernels.Ascend(l.down, l.right, l.v, below.v, l.downBound, l.rightBound, linear, quadratic, e.uniformRight)
}

func (e *TV) stepPair(upper, lower *line) {
	e.stepRow(upper)
	e.stepRow(lower)
	e.measureDown(upper, lower)
}

// stepRow takes the x-step on a row, and starts the row's sums.
func (e *TV) stepRow(l *line) {
	if !l.exists() {
		return
	}
	k, i := e.kernels, l.i
	x, data, step, mass, up, uniform := e.x[i], e.data[i], e.step[i], e.mass[i], e.above(e.z, i), e.uniformSteps
	switch e.Fit {
	case FitL1:
		e.fit[i], e.force[i], e.variation[i] = k.StepL1(x, l.v, data, step, mass, up, l.down, l.right, l.rightBound, e.Weight, uniform)
	case FitQuadratic:
		e.fit[i], e.force[i], e.variation[i] = k.StepQuadratic(x, l.v, data, step, mass, up, l.down, l.right, l.rightBound, e.Weight, 1, uniform)
		e.fit[i] /= 2
	case FitBox:
		e.fit[i], e.force[i], e.variation[i] = k.StepBox(x, l.v, data, step, mass, up, l.down, l.right, l.rightBound, e.Lower, e.Upper, uniform)
	}
}

func (e *TV) measureDown(upper, lower *line) {
	if upper.exists() && lower.exists() {
		e.variation[upper.i] += e.kernels.Variation(e.x[upper.i], e.x[lower.i], upper.downBound, e.uniformRight)
	}
}
