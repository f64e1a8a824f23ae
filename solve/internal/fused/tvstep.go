package fused

import "slices"

// visit takes one stage of a step on the tiles of a pair that are awake.
func (e *tv) visit(stage, unit int) {
	a, p := e.activity, &e.pairs[unit]
	awake, upper, lower := a.awake[unit], p.upper, p.lower
	switch stage {
	case 0:
		e.stepPrimal(p, awake, a.wasAwake[unit])
	case 1:
		e.measureAbove(p, awake, a.wasAwake[unit])
	case e.lastStage:
		if a.looking {
			a.changed[unit] = e.findChanges(p, awake)
		}
		return
	}
	// At the rim of what is awake nothing moves, so edges to sleeping tiles can be left out.
	if stage%2 == 1 {
		upper, lower, awake = p.above, p.upper, awake&a.awake[max(unit-1, 0)]
	}
	for s := range a.stretches(awake) {
		e.stepDual(stage, upper, lower, s)
	}
}

// stepPrimal takes the x-step, and starts the sums. A tile that has just fallen asleep
// takes it once more, which changes nothing and gives its part of the objective.
func (e *tv) stepPrimal(p *pair, awake, wasAwake tileSet) {
	for tile, s := range e.activity.tiles(wasAwake &^ awake) {
		own := e.stepPair(p, s)
		p.tileValues[tile] = own.value + own.variation
	}
	p.sums = sums{}
	for s := range e.activity.stretches(awake) {
		if e.activity.looking {
			p.remember(s)
		}
		p.add(e.stepPair(p, s))
	}
}

// measureAbove completes the sums, now that the row above has taken its x-step too.
func (e *tv) measureAbove(p *pair, awake, wasAwake tileSet) {
	for s := range e.activity.stretches(awake) {
		p.variation += e.variation(p.above, p.upper, s)
	}
	if awake == wasAwake {
		return
	}
	for tile, s := range e.activity.tiles(wasAwake &^ awake) {
		p.tileValues[tile] += e.variation(p.above, p.upper, s)
	}
	p.asleep = 0
	for tile := range e.activity.tiles(e.activity.all &^ awake) {
		p.asleep += p.tileValues[tile]
	}
}

func (e *tv) stepPair(p *pair, s stretch) (total sums) {
	for _, l := range p.lines() {
		if l.exists() {
			total.add(e.stepLine(l, s))
		}
	}
	total.variation += e.variation(p.upper, p.lower, s)
	return total
}

// stepLine takes the x-step, and sets v = x⁺ + θ(x⁺ − x) on the stretch and its two neighbours.
func (e *tv) stepLine(l *line, s stretch) (t sums) {
	k, uniform := e.kernels, s.uniform(e.uniformSteps)
	x, v, data, step, m1 := s.of(l.x), s.of(l.v), s.of(e.data[l.i]), s.of(e.step[l.i]), s.of(e.m1[l.i])
	up, down, right, bound := s.of(e.above(e.z, l.i)), s.of(l.down), s.of(l.right), s.of(l.rightBound)
	switch e.fit {
	case fitL1:
		t.value, t.residual, t.variation = k.StepL1(x, v, data, step, m1, up, down, right, bound, e.weight, s.half, uniform)
	case fitQuadratic:
		t.value, t.residual, t.variation = k.StepQuadratic(x, v, data, step, m1, up, down, right, bound, e.weight, e.metric.Theta, s.half, uniform)
		t.value /= 2
	case fitBox:
		t.value, t.residual, t.variation = k.StepBox(x, v, data, step, m1, up, down, right, bound, e.lower, e.upper, s.half, uniform)
	}
	if e.isotropic {
		t.variation = 0
	}
	v[s.half-1] = x[s.half-1]
	if s.to < s.half {
		l.v[s.to] = l.x[s.to]
	}
	return t
}

// variation is that of the edges between two lines, and if isotropic of those along the upper too.
func (e *tv) variation(upper, lower *line, s stretch) (sum float64) {
	switch g := e.shape; {
	case !upper.exists():
	case e.isotropic:
		for parity := range 2 {
			part := func(row []float64) []float64 { return s.in(g.Part(row, parity)) }
			sum += e.kernels.IsotropicVariation(part(upper.x), s.in(g.Right(upper.x, parity)), part(lower.x), part(upper.downBound), part(upper.rightBound))
		}
	case lower.exists():
		sum = e.kernels.Variation(s.of(upper.x), s.of(lower.x), s.of(upper.downBound), s.half, s.uniform(e.uniformBounds))
	}
	return sum
}

func (p *pair) remember(s stretch) {
	for _, l := range p.lines() {
		for k, before := range l.before {
			now := l.iterate()[k]
			copy(s.in(before), s.in(now))
			copy(s.in(before[s.half:]), s.in(now[s.half:]))
		}
	}
}

func (e *tv) findChanges(p *pair, awake tileSet) (changed tileSet) {
	for s := range e.activity.stretches(awake) {
		clear(s.in(p.changes))
		for _, l := range p.lines() {
			for k, before := range l.before {
				e.kernels.AddChanges(s.of(l.iterate()[k]), s.of(before), s.in(p.changes), s.half)
			}
		}
	}
	for tile, s := range e.activity.tiles(awake) {
		if slices.ContainsFunc(s.in(p.changes), func(change float64) bool { return change != 0 }) {
			changed |= 1 << tile
		}
	}
	return changed
}
