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
