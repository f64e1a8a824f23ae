package kernel

import "math"

// The piecewise kernels are for the function, of one coordinate on [lower, upper],
//
//	f(x) = max over minSlope ≤ y ≤ maxSlope of y·(x − center) − (smoothing/2)·y²

// Clip is cheaper than min and max, which must order NaNs and signed zeros.
func Clip(v, lower, upper float64) float64 {
	if v < lower {
		v = lower
	}
	if v > upper {
		v = upper
	}
	return v
}

// piecewiseValue returns 2·Σ f(x), whether or not x is in [lower, upper].
func piecewiseValue(x, center, smoothing, minSlope, maxSlope []float64, tiny float64) (sum float64) {
	for i, v := range x {
		d, q := v-at(center, i), at(smoothing, i)
		slope := Clip(d/(q+tiny), at(minSlope, i), at(maxSlope, i))
		sum += slope * (2*d - q*slope)
	}
	return sum
}

// piecewiseProx sets dst to the proximal map of f. It lands on a kink exactly.
func piecewiseProx(dst, x, step, center, smoothing, minSlope, maxSlope, lower, upper []float64) {
	for i, v := range x[:len(dst)] {
		t, c, q := at(step, i), at(center, i), at(smoothing, i)
		u := Clip(c+(v-c)*(q/(q+t)), v-t*at(maxSlope, i), v-t*at(minSlope, i))
		dst[i] = Clip(u, at(lower, i), at(upper, i))
	}
}

// piecewiseProxConjugate sets dst to the proximal map of f*.
func piecewiseProxConjugate(dst, y, step, center, smoothing, minSlope, maxSlope, lower, upper []float64, one float64) {
	for i, v := range y[:len(dst)] {
		t := at(step, i)
		u := Clip((v-t*at(center, i))/(one+t*at(smoothing, i)), at(minSlope, i), at(maxSlope, i))
		dst[i] = Clip(u, v-t*at(upper, i), v-t*at(lower, i))
	}
}

// piecewiseConjugate returns 2·Σ f*(y), from the x at which y·x − f(x) is greatest. It
// is not finite if some y is outside the domain of f*, however slightly.
func piecewiseConjugate(y, center, smoothing, minSlope, maxSlope, lower, upper []float64, tiny float64) (sum float64) {
	for i, v := range y {
		c, q, a, b := at(center, i), at(smoothing, i), at(minSlope, i), at(maxSlope, i)
		slope := Clip(v, a, b)
		x := Clip(c+q*slope+(v-slope)/tiny/tiny, at(lower, i), at(upper, i))
		slope = Clip((x-c)/(q+tiny), a, b)
		sum += 2*v*x - slope*(2*(x-c)-q*slope)
	}
	return sum
}

// pairLengths returns Σ ‖(a, b)‖₂.
func pairLengths(a, b []float64) (sum float64) {
	for i, v := range b[:len(a)] {
		sum += math.Sqrt(a[i]*a[i] + v*v)
	}
	return sum
}

// projectPairs shortens each (a, b) to a length of at most radius > 0.
func projectPairs(a, b []float64, radius float64) {
	for i, v := range b[:len(a)] {
		a[i], b[i] = projectPair(a[i], v, radius)
	}
}

func projectPair(a, b, radius float64) (float64, float64) {
	share := radius / max(radius, math.Sqrt(a*a+b*b))
	return a * share, b * share
}
