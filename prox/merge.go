package prox

import "reflect"

// Merge returns f + g on vectors of n entries as one function, if they are multiples of the
// same one or [Piecewise.Add] can add them.
func Merge(f, g Function, n int) (Function, bool) {
	f, g = Canonical(f), Canonical(g)
	if p, ok := f.(Piecewise); ok {
		if q, ok := g.(Piecewise); ok && p.alike(q) {
			return p.Add(q, n)
		}
		return nil, false
	}
	unit, weight := unweighted(f)
	if other, more := unweighted(g); BuiltIn(f) && reflect.DeepEqual(unit, other) {
		return Scale(f, 1+more/weight), true
	}
	return nil, false
}

// alike reports whether the two are of one kind at each coordinate: linear, or not.
func (f Piecewise) alike(g Piecewise) bool {
	for i := range max(f.distinct(), g.distinct()) {
		if p, q := f.At(i), g.At(i); (p.MinSlope == p.MaxSlope) != (q.MinSlope == q.MaxSlope) || p.Center != q.Center && p.MinSlope < p.MaxSlope {
			return false
		}
	}
	return true
}

// unweighted returns f's weight, and what describes f apart from that.
func unweighted(f Function) (unit wrapped, weight float64) {
	switch f := f.(type) {
	case pairNorm:
		return unweighted(f.groupNorm)
	case groupNorm:
		return wrapped{groupNorm{groups: f.groups}, 1, f.center}, f.weight
	case wrappedSeparable:
		return unweighted(f.wrapped)
	case wrapped:
		if unit, weight = unweighted(f.f); f.center != nil {
			unit.center = zip(unit.center, f.center, plus)
		}
		return unit, weight * f.weight
	}
	return wrapped{f, 1, nil}, 1
}
