package kernel

import "math"

// Groups here lie in planes: group i < n has the members x[i], x[i+stride], and so on,
// size ≥ 1 in all.

func groupLength(x []float64, stride, size int) float64 {
	var squares float64
	for k := range size {
		squares += square(x[k*stride])
	}
	return math.Sqrt(squares)
}

// groupLengths returns the sum of the groups' lengths.
func groupLengths(x []float64, n, stride, size int) (sum float64) {
	for i := range n {
		sum += groupLength(x[i:], stride, size)
	}
	return sum
}

// projectGroups shortens each group to a length of at most radius > 0.
func projectGroups(x []float64, n, stride, size int, radius float64) {
	for i := range n {
		share := radius / max(radius, groupLength(x[i:], stride, size))
		for k := range size {
			x[i+k*stride] *= share
		}
	}
}
