package fused

// The scratch row v of a line starts as 2x⁺ − x. BCD keeps it equal to
// 2x⁺ − x − τDᵀ(z − z_old), so an edge's exact minimiser is
// clip(z + (v[head] − v[tail])/(2τ)), and DDᵀ is never formed.

func (e *tv) relaxWithin(epoch int, upper, lower *line) {
	if epoch == 0 {
		e.stepPair(upper, lower)
	}
	e.kernels.Relax(upper.down, upper.v, lower.v, upper.downBound, 0.5/e.block.Scale, e.block.Scale, e.uniformDown)
}

func (e *tv) relaxBetween(epoch int, upper, lower *line) {
	if epoch == 0 {
		e.measureDown(upper, lower)
	}
	relax := e.kernels.RelaxBetween
	if epoch == e.Rounds-1 {
		relax = e.kernels.RelaxLast
	}
	relax(upper.down, upper.right, lower.right, upper.v, lower.v,
		upper.downBound, upper.rightBound, lower.rightBound, 0.5/e.block.Scale, e.block.Scale, e.uniformRight)
}

func (e *tv) ascendWithin(_ int, upper, lower *line) {
	e.stepPair(upper, lower)
	e.ascend(upper, lower)
}

func (e *tv) ascendBetween(_ int, upper, lower *line) {
	e.measureDown(upper, lower)
	e.ascend(upper, lower)
}

// ascend takes the z-step on the edges from a line, for a diagonal M₂. An edge of
// weight w and bound λw moves at the rate w²/(M₂)ᵢᵢ.
func (e *tv) ascend(l, below *line) {
	linear, quadratic := e.metric.Overstep/(2*e.lambda), 0.0
	if !e.Diagonal {
		linear, quadratic = 0, 1/(e.block.Weights[0]*e.lambda*e.lambda)
	}
	e.kernels.Ascend(l.down, l.right, l.v, below.v, l.downBound, l.rightBound, linear, quadratic, e.uniformRight)
}

func (e *tv) stepPair(upper, lower *line) {
	e.stepRow(upper)
	e.stepRow(lower)
	e.measureDown(upper, lower)
}

// stepRow takes the x-step on a row, and starts the row's sums.
func (e *tv) stepRow(l *line) {
	if !l.exists() {
		return
	}
	k, i := e.kernels, l.i
	x, data, step, m1, up, uniform := e.x[i], e.data[i], e.step[i], e.m1[i], e.above(e.z, i), e.uniformSteps
	switch e.fit {
	case fitL1:
		e.value[i], e.residual[i], e.variation[i] = k.StepL1(x, l.v, data, step, m1, up, l.down, l.right, l.rightBound, e.weight, uniform)
	case fitQuadratic:
		e.value[i], e.residual[i], e.variation[i] = k.StepQuadratic(x, l.v, data, step, m1, up, l.down, l.right, l.rightBound, e.weight, e.metric.Theta, uniform)
		e.value[i] /= 2
	case fitBox:
		e.value[i], e.residual[i], e.variation[i] = k.StepBox(x, l.v, data, step, m1, up, l.down, l.right, l.rightBound, e.lower, e.upper, uniform)
	}
}

func (e *tv) measureDown(upper, lower *line) {
	if upper.exists() && lower.exists() {
		e.variation[upper.i] += e.kernels.Variation(e.x[upper.i], e.x[lower.i], upper.downBound, e.uniformRight)
	}
}
