package kernel

// These kernels take q = Dᵀz = up − down + left − right. They return the
// least value of f(x) + ⟨q, x⟩, a lower bound on the optimum.

// dualL1 is for f = weight·‖x − data‖₁ on [lower, upper], which holds data.
func dualL1(data, up, down, left, right []float64, weight, lower, upper float64) (sum float64) {
	up, down, left, right = up[:len(data)], down[:len(data)], left[:len(data)], right[:len(data)]
	for i, center := range data {
		q := (up[i] - down[i]) + (left[i] - right[i])
		over := q - within(q, weight)
		sum += q*center + min(over*(lower-center), over*(upper-center))
	}
	return sum
}

// dualQuadratic is for f = ‖x − data‖²/(4·curvature).
func dualQuadratic(data, up, down, left, right []float64, curvature float64) (sum float64) {
	up, down, left, right = up[:len(data)], down[:len(data)], left[:len(data)], right[:len(data)]
	for i, center := range data {
		q := (up[i] - down[i]) + (left[i] - right[i])
		sum += q * (center - curvature*q)
	}
	return sum
}

// dualBox is for f = ⟨data, x⟩ on [lower, upper].
func dualBox(data, up, down, left, right []float64, lower, upper float64) (sum float64) {
	up, down, left, right = up[:len(data)], down[:len(data)], left[:len(data)], right[:len(data)]
	for i, d := range data {
		slope := (up[i] - down[i]) + (left[i] - right[i]) + d
		sum += min(slope*lower, slope*upper)
	}
	return sum
}
