//go:build !arm64

package kernel

import "math"

// within clips v to ±bound, with no branch to mispredict. Sizes order as their
// bits do, and an integer min is cheaper than one that must handle NaN.
func within(v, bound float64) float64 {
	const sign = 1 << 63
	bits := math.Float64bits(v)
	return math.Float64frombits(min(bits&^sign, math.Float64bits(bound)) | bits&sign)
}
