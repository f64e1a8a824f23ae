package prox

import (
	"math"
	"slices"
)

// Scale returns weight·f, for a weight of 0 or more. A constraint stays one.
func Scale(f Function, weight float64) Function {
	if weight == 1 {
		return f
	}
	switch g := Canonical(f).(type) {
	case Piecewise:
		if weight == 0 {
			return Piecewise{Lower: g.Lower, Upper: g.Upper}
		}
		if checkWeight(weight) == nil {
			g.MinSlope, g.MaxSlope = times(g.MinSlope, weight), times(g.MaxSlope, weight)
			g.Smoothing, g.Constant = times(g.Smoothing, 1/weight), weight*g.Constant
			return g
		}
	case movableNorm:
		if weight != 0 {
			return g.scaled(weight)
		}
	case Concat:
		parts := slices.Clone(g)
		for k := range parts {
			parts[k].Function = Scale(parts[k].Function, weight)
		}
		return parts
	case Ball:
		return g
	}
	if weight == 0 {
		return Zero{}
	}
	return wrap(f, weight, nil)
}

func times(values []float64, factor float64) []float64 {
	return zip(values, nil, func(v, _ float64) float64 { return factor * v })
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-15*min(math.Abs(a), math.Abs(b)) }

func plus(a, b float64) float64 { return a + b }

// Shift returns x ↦ f(x − center). It may keep center.
func Shift(f Function, center []float64) Function {
	if center == nil {
		return f
	}
	add := func(old []float64) []float64 {
		if old == nil {
			return center
		}
		return zip(old, center, plus)
	}
	if Check(f, len(center)) != nil {
		return wrap(f, 1, center) // whose Check says why
	}
	switch g := Canonical(f).(type) {
	case Piecewise:
		g.Center = add(g.Center)
		for _, end := range []*[]float64{&g.Lower, &g.Upper} {
			if len(*end) > 1 || len(*end) == 1 && finite((*end)[0]) {
				*end = add(*end)
			}
		}
		return g
	case movableNorm:
		return g.shifted(add)
	case Ball:
		return Ball{g.Radius, add(g.Center)}
	}
	return wrap(f, 1, center)
}

// Stretch returns x ↦ f(d∘x), for a d with an entry for each coordinate. It fails
// if some d is 0 where f does not allow 0.
func (f Piecewise) Stretch(d []float64) (stretched Piecewise, ok bool) {
	ok = true
	stretched = build(len(d), func(i int) (Piece, float64) {
		p, scale := f.At(i), at(d, i)
		if scale == 0 {
			ok = ok && p.Lower <= 0 && p.Upper >= 0
			return Piece{Lower: math.Inf(-1), Upper: math.Inf(1)}, p.value(0)
		}
		if scale < 0 {
			p.MinSlope, p.MaxSlope, p.Lower, p.Upper = p.MaxSlope, p.MinSlope, p.Upper, p.Lower
		}
		return Piece{p.Center / scale, p.Smoothing / (scale * scale), p.MinSlope * scale, p.MaxSlope * scale, p.Lower / scale, p.Upper / scale}, 0
	}, len(d))
	stretched.Constant += f.Constant
	return stretched, ok
}

// Add returns f + g on vectors of n entries. It fails unless, at each coordinate,
// one of them is linear on its box, both are quadratic, or both bend at the same points;
// and the boxes meet.
func (f Piecewise) Add(g Piecewise, n int) (sum Piecewise, ok bool) {
	ok = true
	sum = build(max(f.distinct(), g.distinct()), func(i int) (Piece, float64) {
		p, q := f.At(i), g.At(i)
		if p.MinSlope == p.MaxSlope {
			p, q = q, p
		}
		r, constant := p, 0.0
		r.Lower, r.Upper = max(p.Lower, q.Lower), min(p.Upper, q.Upper)
		switch s := q.MinSlope; {
		case s == q.MaxSlope:
			r.Center, r.MinSlope, r.MaxSlope = p.Center-p.Smoothing*s, p.MinSlope+s, p.MaxSlope+s
			constant = s*(p.Center-q.Center) - s*s*(p.Smoothing+q.Smoothing)/2
		case !finite(p.MinSlope) && !finite(p.MaxSlope) && !finite(q.MinSlope) && !finite(q.MaxSlope):
			total, apart := p.Smoothing+q.Smoothing, q.Center-p.Center
			r.Center, r.Smoothing = p.Center+apart*p.Smoothing/total, p.Smoothing*q.Smoothing/total
			constant = apart * apart / (2 * total)
		case p.Center == q.Center && p.Smoothing == 0 && q.Smoothing == 0:
			r.MinSlope, r.MaxSlope = p.MinSlope+q.MinSlope, p.MaxSlope+q.MaxSlope
		case p.Center == q.Center && near(p.Smoothing*p.MinSlope, q.Smoothing*q.MinSlope) && near(p.Smoothing*p.MaxSlope, q.Smoothing*q.MaxSlope):
			r.MinSlope, r.MaxSlope, r.Smoothing = p.MinSlope+q.MinSlope, p.MaxSlope+q.MaxSlope, p.Smoothing*q.Smoothing/(p.Smoothing+q.Smoothing)
		default:
			ok = false
		}
		ok = ok && r.Lower <= r.Upper
		return r, constant
	}, n)
	sum.Constant += f.Constant + g.Constant
	return sum, ok
}

// build gathers the pieces and constants of the distinct coordinates of a
// function on n, and keeps one value of each setting that does not vary.
func build(distinct int, piece func(i int) (Piece, float64), n int) (f Piecewise) {
	fields := f.fields()
	for i := range distinct {
		p, constant := piece(i)
		f.Constant += constant * float64(n/distinct)
		for k, v := range [6]float64{p.Center, p.Smoothing, p.MinSlope, p.MaxSlope, p.Lower, p.Upper} {
			switch values := *fields[k]; {
			case i == 0:
				*fields[k] = []float64{v}
			case len(values) > 1:
				values[i] = v
			case v != values[0]:
				*fields[k] = slices.Repeat(values, distinct)
				(*fields[k])[i] = v
			}
		}
	}
	if f.Domain() == nil {
		f.Lower, f.Upper = nil, nil
	}
	return f
}
