package kernel

// Tiny is added to a divisor that may be 0.
const Tiny = 1e-300

// at returns entry i of a row, or its only entry.
func at(row []float64, i int) float64 {
	if len(row) == 1 {
		return row[0]
	}
	return row[i]
}

// combine sets dst = alpha·a + beta·b.
func combine(dst, a, b []float64, alpha, beta float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = alpha*a[i] + beta*b[i]
	}
}

// combine3 sets dst = alpha·a + beta·b + gamma·c.
func combine3(dst, a, b, c []float64, alpha, beta, gamma float64) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for i := range dst {
		dst[i] = alpha*a[i] + beta*b[i] + gamma*c[i]
	}
}

// mulAdd sets dst = base + alpha·a·b.
func mulAdd(dst, base, a, b []float64, alpha float64) {
	for i, v := range a[:len(dst)] {
		dst[i] = at(base, i) + v*(alpha*at(b, i))
	}
}

// dot returns Σ a·b.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	for i := 1; i < len(a); i += 2 {
		even, odd = even+a[i-1]*b[i-1], odd+a[i]*b[i]
	}
	if last := len(a) - 1; len(a)%2 == 1 {
		even += a[last] * b[last]
	}
	return even + odd
}

// distance returns Σ weight·(a − b)².
func distance(a, b, weight []float64) (sum float64) {
	for i, v := range a {
		d := v - at(b, i)
		sum += d * at(weight, i) * d
	}
	return sum
}

// progress measures FISTA's step from z to next, taken at extrapolated. It returns
// ⟨extrapolated − next, next − z⟩, ‖next − z‖² and ‖next‖².
func progress(next, z, extrapolated []float64) (uphill, step, size float64) {
	z, extrapolated = z[:len(next)], extrapolated[:len(next)]
	for i, v := range next {
		uphill, step, size = uphill+(extrapolated[i]-v)*(v-z[i]), step+square(v-z[i]), size+v*v
	}
	return uphill, step, size
}
