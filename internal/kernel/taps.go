package kernel

// taps sets dst[i] = Σₖ weights[k]·src[i + offsets[k]]. dst must not overlap src.
func taps(dst, src, weights []float64, offsets []int32) {
	clear(dst)
	for k, offset := range offsets {
		combine(dst, dst, src[offset:], 1, weights[k])
	}
}

// negativeSum returns Σ min(a, 0).
func negativeSum(a []float64) (sum float64) {
	for _, v := range a {
		sum += min(v, 0)
	}
	return sum
}

// positivePart sets a = max(a, 0).
func positivePart(a []float64) {
	for i, v := range a {
		a[i] = max(v, 0)
	}
}

// addRuns adds scale·weights[k]·src[from[k] + i] to dst[to[k] + i], for each k and i < counts[k].
func addRuns(dst, src, weights []float64, to, from, counts []int32, scale float64) {
	for k, w := range weights {
		run := dst[to[k]:][:counts[k]]
		combine(run, run, src[from[k]:], 1, scale*w)
	}
}

// scaleAndAdd sets y = step·y + z.
func scaleAndAdd(y, step, z []float64) {
	step, z = step[:len(y)], z[:len(y)]
	for i := range y {
		y[i] = step[i]*y[i] + z[i]
	}
}

// acceptMasked moves z to y where mask is 1, and leaves it where that is 0. y gets the change.
func acceptMasked(y, z, mask []float64) {
	z, mask = z[:len(y)], mask[:len(y)]
	for i := range y {
		y[i] = (y[i] - z[i]) * mask[i]
		z[i] += y[i]
	}
}

// exchange moves z to y, and y gets the change.
func exchange(y, z []float64) {
	for i, old := range z[:len(y)] {
		y[i], z[i] = y[i]-old, y[i]
	}
}

// clipAll clips y to ±bound.
func clipAll(y []float64, bound float64) {
	for i, v := range y {
		y[i] = Clip(v, -bound, bound)
	}
}
