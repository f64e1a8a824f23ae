package fused

// The scratch row v of a line starts as 2x⁺ − x. BCD keeps it equal to
// 2x⁺ − x − τDᵀ(z − z_old), so an edge's exact minimiser is
// clip(z + (v[head] − v[tail])/(2τ)), and DDᵀ is never formed.

func (e *TV) relaxWithin(epoch int, upper, lower line) {
	if epoch == 0 {
		e.stepWithin(epoch, upper, lower)
	}
	e.relaxDown(upper, lower)
}

func (e *TV) relaxBetween(epoch int, upper, lower line) {
	if epoch == 0 {
		e.measureDown(upper, lower)
	}
	e.relaxDown(upper, lower)
	e.relaxRight(upper)
	e.relaxRight(lower)
}

func (e *TV) relaxDown(upper, lower line) {
	if upper.exists() && lower.exists() {
		e.kernels.Relax(e.z.down[upper.i], upper.v, lower.v, e.bound.down[upper.i], 0.5/e.tau, e.tau)
	}
}

func (e *TV) relaxRight(l line) {
	if s := e.Shape; l.exists() {
		for parity := range 2 {
			bound := s.Part(e.bound.right[l.i], parity)
			e.kernels.Relax(s.Part(e.z.right[l.i], parity), s.Part(l.v, parity), s.Right(l.v, parity), bound, 0.5/e.tau, e.tau)
		}
	}
}

func (e *TV) stepWithin(_ int, upper, lower line) {
	e.stepRow(upper)
	e.stepRow(lower)
	e.measureDown(upper, lower)
	if e.steps.Epochs == 0 {
		e.ascendDown(upper, lower)
	}
}

func (e *TV) ascendBetween(_ int, upper, lower line) {
	e.measureDown(upper, lower)
	e.ascendDown(upper, lower)
	e.ascendRight(upper)
	e.ascendRight(lower)
}

// stepRow takes the x-step on a row, and starts the row's sums.
func (e *TV) stepRow(l line) {
	if !l.exists() {
		return
	}
	s, k, i := e.Shape, e.kernels, l.i
	var fit, force, variation float64
	for parity := range 2 {
		x, bar, data := s.Part(e.x[i], parity), s.Part(l.v, parity), s.Part(e.data[i], parity)
		step, mass := s.Part(e.step[i], parity), s.Part(e.mass[i], parity)
		up, down, left, right := e.around(e.z, i, parity)
		var value, squares float64
		switch e.Fit {
		case FitL1:
			value, squares = k.StepL1(x, bar, data, step, mass, up, down, left, right, e.Weight)
		case FitQuadratic:
			value, squares = k.StepQuadratic(x, bar, data, step, mass, up, down, left, right, e.Weight)
			value /= 2
		case FitBox:
			value, squares = k.StepBox(x, bar, data, step, mass, up, down, left, right, e.Lower, e.Upper)
		}
		fit, force = fit+value, force+squares
	}
	for parity := range 2 {
		variation += k.Variation(s.Part(e.x[i], parity), s.Right(e.x[i], parity), s.Part(e.bound.right[i], parity))
	}
	e.fit[i], e.force[i], e.variation[i] = fit, force, variation
}

func (e *TV) measureDown(upper, lower line) {
	if upper.exists() && lower.exists() {
		e.variation[upper.i] += e.kernels.Variation(e.x[upper.i], e.x[lower.i], e.bound.down[upper.i])
	}
}

// ascent returns a and b such that w²/(M₂)ᵢᵢ = a·bound + b·bound², for an edge
// of weight w and bound λw.
func (e *TV) ascent() (linear, quadratic float64) {
	if e.steps.Diagonal {
		return e.steps.Overstep / (2 * e.Lambda), 0
	}
	return 0, 1 / (e.tau * e.steps.Flat * e.Lambda * e.Lambda)
}

func (e *TV) ascendDown(upper, lower line) {
	if upper.exists() && lower.exists() {
		linear, quadratic := e.ascent()
		e.kernels.Ascend(e.z.down[upper.i], upper.v, lower.v, e.bound.down[upper.i], linear, quadratic)
	}
}

func (e *TV) ascendRight(l line) {
	if s := e.Shape; l.exists() {
		linear, quadratic := e.ascent()
		for parity := range 2 {
			bound := s.Part(e.bound.right[l.i], parity)
			e.kernels.Ascend(s.Part(e.z.right[l.i], parity), s.Part(l.v, parity), s.Right(l.v, parity), bound, linear, quadratic)
		}
	}
}
