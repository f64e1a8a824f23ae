package prox

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Set is a closed convex set. Box(lower, upper).Domain() is one.
type Set interface {
	// Project sets dst to the point of the set nearest to x. dst may be x.
	Project(dst, x []float64)
	// Gauge returns the least t ≥ 0 for which x/t is in the set, or +Inf. It may
	// return any t ≤ 1 for an x that is in the set.
	Gauge(x []float64) float64
	// Support splits y into a part along which the set is bounded and the rest.
	// It returns the greatest ⟨part, x⟩ over the set, and the length of the rest.
	Support(y []float64) (value, rest float64)
}

// movable is a Set that [Scale] and [Shift] can follow.
type movable interface {
	// moved returns scale·set + shift, for scale > 0.
	moved(scale float64, shift []float64) Set
}

func moved(s Set, scale float64, shift []float64) Set {
	if s, ok := s.(movable); ok {
		return s.moved(scale, shift)
	}
	return nil
}

// interval has ends for each coordinate, or for all.
type interval struct{ lower, upper []float64 }

// newInterval returns nil for the whole space.
func newInterval(lower, upper []float64) Set {
	if math.IsInf(floats.Max(lower), -1) && math.IsInf(floats.Min(upper), 1) {
		return nil
	}
	return interval{lower, upper}
}

func (s interval) Project(dst, x []float64) {
	for i, v := range x {
		dst[i] = clip(v, at(s.lower, i), at(s.upper, i))
	}
}

func (s interval) Gauge(x []float64) float64 {
	gauge, limit := 0.0, math.Inf(1)
	// x/t must be under upper; a negative upper limits t from above.
	require := func(v, upper float64) {
		switch {
		case upper < 0:
			limit = min(limit, v/upper)
		case v > gauge*upper && v > 0:
			gauge = v / upper
		}
	}
	for i, v := range x {
		require(v, at(s.upper, i))
		require(-v, 0-at(s.lower, i))
	}
	if max(gauge, 1) > limit*(1+slack) {
		return math.Inf(1)
	}
	return math.Abs(gauge)
}

func (s interval) Support(y []float64) (value, rest float64) {
	for i, v := range y {
		end := at(s.upper, i)
		if v < 0 {
			end = at(s.lower, i)
		}
		if math.IsInf(end, 0) {
			rest += v * v
		} else {
			value += v * end
		}
	}
	return value, math.Sqrt(rest)
}

func (s interval) moved(scale float64, shift []float64) Set {
	move := func(end, shift float64) float64 { return scale*end + shift }
	return interval{zip(s.lower, shift, move), zip(s.upper, shift, move)}
}

// zip applies f entry by entry. A single value goes with every entry, and nil is 0.
func zip(a, b []float64, f func(a, b float64) float64) []float64 {
	out := make([]float64, max(len(a), len(b), 1))
	for i := range out {
		out[i] = f(at(a, i), at(b, i))
	}
	return out
}

// dot returns ⟨center, y⟩, where a nil center is the origin.
func dot(center, y []float64) float64 {
	if center == nil {
		return 0
	}
	return floats.Dot(center, y)
}
