package kernel

// These kernels are for a weighted gradient on rows in their natural order. An
// edge's difference is weight·(head − tail).

// gridAdjoint sets dst = base + scale·Dᵀz, from the four edges of each pixel.
func gridAdjoint(dst, base, up, down, left, right, upWeight, downWeight, leftWeight, rightWeight []float64, scale float64) {
	up, down, left, right = up[:len(dst)], down[:len(dst)], left[:len(dst)], right[:len(dst)]
	for i := range dst {
		vertical := up[i]*at(upWeight, i) - down[i]*at(downWeight, i)
		horizontal := left[i]*at(leftWeight, i) - right[i]*at(rightWeight, i)
		dst[i] = at(base, i) + scale*(vertical+horizontal)
	}
}

// bcdWeighted is BCD on one edge, under M₂ = tau·DDᵀ + ridge·I, for ridge > 0.
func bcdWeighted(z, start, tail, head, weight, tau, ridge, bound float64) (newZ, newTail, newHead float64) {
	slope := weight*(head-tail) - ridge*(z-start)
	newZ = within(z+slope/(2*tau*weight*weight+ridge), bound)
	change := tau * weight * (newZ - z)
	return newZ, tail + change, head - change
}

// bcdEdges is BCD on the edges between two rows.
func bcdEdges(tail, head, z, start, weight []float64, tau, ridge, bound float64) {
	head, z, start = head[:len(tail)], z[:len(tail)], start[:len(tail)]
	for i := range tail {
		z[i], tail[i], head[i] = bcdWeighted(z[i], start[i], tail[i], head[i], at(weight, i), tau, ridge, bound)
	}
}

// bcdAlternate is BCD on the edges from each even cell of v to the next.
func bcdAlternate(v, z, start, weight []float64, tau, ridge, bound float64) {
	for i := 0; i+1 < len(v); i += 2 {
		z[i], v[i], v[i+1] = bcdWeighted(z[i], start[i], v[i], v[i+1], at(weight, i), tau, ridge, bound)
	}
}

// bcdPlainEdges is bcdEdges with no weights or ridge, for gain = 1/(2·tau).
func bcdPlainEdges(tail, head, z []float64, gain, tau, bound float64) {
	head, z = head[:len(tail)], z[:len(tail)]
	for i := range tail {
		z[i], tail[i], head[i] = bcdEdge(z[i], tail[i], head[i], bound, gain, tau)
	}
}

// bcdPlainAlternate is the same for bcdAlternate.
func bcdPlainAlternate(v, z []float64, gain, tau, bound float64) {
	for i := 0; i+1 < len(v); i += 2 {
		z[i], v[i], v[i+1] = bcdEdge(z[i], v[i], v[i+1], bound, gain, tau)
	}
}

// bcdPairs takes a projected step on both edges of each even cell of v that
// has a next one. The step is 1 over Gershgorin's bound on their Gram matrix.
func bcdPairs(v, below, down, right, downWeight, rightWeight []float64, tau, radius, tiny float64) {
	for i := 0; i+1 < len(v); i += 2 {
		a, b := at(downWeight, i), at(rightWeight, i)
		curvature := tau*(2*square(max(a, b))+a*b) + tiny
		nextDown, nextRight := projectPair(down[i]+a*(below[i]-v[i])/curvature, right[i]+b*(v[i+1]-v[i])/curvature, radius)
		toBelow, toBeside := tau*a*(nextDown-down[i]), tau*b*(nextRight-right[i])
		down[i], right[i] = nextDown, nextRight
		v[i], v[i+1], below[i] = v[i]+(toBelow+toBeside), v[i+1]-toBeside, below[i]-toBelow
	}
}

// bcdPlainPairs is bcdPairs with no weights, for gain = 1/(3·tau).
func bcdPlainPairs(v, below, down, right []float64, gain, tau, radius float64) {
	for i := 0; i+1 < len(v); i += 2 {
		nextDown, nextRight := projectPair(down[i]+gain*(below[i]-v[i]), right[i]+gain*(v[i+1]-v[i]), radius)
		toBelow, toBeside := tau*(nextDown-down[i]), tau*(nextRight-right[i])
		down[i], right[i] = nextDown, nextRight
		v[i], v[i+1], below[i] = v[i]+(toBelow+toBeside), v[i+1]-toBeside, below[i]-toBelow
	}
}

// ascendEdges replaces extrapolated by a projected gradient step from it, and returns
// the sums of progress.
func ascendEdges(extrapolated, z, tail, head, weight []float64, rate, bound float64) (uphill, step, size float64) {
	z, tail, head = z[:len(extrapolated)], tail[:len(extrapolated)], head[:len(extrapolated)]
	for i, from := range extrapolated {
		next := within(from+rate*at(weight, i)*(head[i]-tail[i]), bound)
		uphill, step, size = uphill+(from-next)*(next-z[i]), step+square(next-z[i]), size+next*next
		extrapolated[i] = next
	}
	return uphill, step, size
}

// adjointExtrapolated sets dst = base + scale·Dᵀz + scaleBefore·Dᵀbefore, for a D with no weights.
func adjointExtrapolated(dst, base, up, down, left, right, upBefore, downBefore, leftBefore, rightBefore []float64, scale, scaleBefore float64) {
	for i := range dst {
		dst[i] = base[i] + scale*((up[i]-down[i])+(left[i]-right[i])) + scaleBefore*((upBefore[i]-downBefore[i])+(leftBefore[i]-rightBefore[i]))
	}
}

// ascendPixels is ascendEdges on both edges of each pixel, with no weights. It steps
// from z + momentum·(z − before), and writes the result over before.
func ascendPixels(downBefore, rightBefore, down, right, v, beside, below []float64, momentum, rate, bound float64) (uphill, step, size float64) {
	edge := func(before, z, slope float64) float64 {
		extrapolated := z + momentum*(z-before)
		next := within(extrapolated+rate*slope, bound)
		uphill, step, size = uphill+(extrapolated-next)*(next-z), step+square(next-z), size+next*next
		return next
	}
	for i := range downBefore {
		downBefore[i], rightBefore[i] = edge(downBefore[i], down[i], below[i]-v[i]), edge(rightBefore[i], right[i], beside[i]-v[i])
	}
	return uphill, step, size
}

var noWeight, unitWeight = []float64{0}, []float64{1}

// EdgeWeights returns the weights of n edges from first on; nil weights are 1.
func EdgeWeights(weights []float64, first, n int) []float64 {
	if weights == nil {
		return unitWeight
	}
	return weights[first : first+n]
}

// GridRowAdjoint sets dst = base + scale·Dᵀz for the pixels from first on, which
// lie in one row of a grid with layers of rows×cols. base may be a single value.
func (s *Set) GridRowAdjoint(dst, base, z, weights []float64, scale float64, rows, cols, first int) {
	n, count := len(z)/2, len(dst)
	row, col := first/cols%rows, first%cols
	up, upWeight, downWeight := z[first:], noWeight, noWeight
	if row > 0 {
		up, upWeight = z[first-cols:], EdgeWeights(weights, first-cols, count)
	}
	if row < rows-1 {
		downWeight = EdgeWeights(weights, first, count)
	}
	// The kernel would count an edge beyond each end of the row, and the one before it
	// may be another thread's to write.
	pixel := func(j int) float64 {
		edge := func(i int) float64 { return z[i] * EdgeWeights(weights, i, 1)[0] }
		sum := up[j]*at(upWeight, j) - z[first+j]*at(downWeight, j)
		if col+j > 0 {
			sum += edge(n + first + j - 1)
		}
		if col+j < cols-1 {
			sum -= edge(n + first + j)
		}
		return at(base, j) + scale*sum
	}
	head, tail := pixel(0), pixel(count-1)
	if count > 2 {
		s.GridAdjoint(dst[1:], afterFirst(base), up[1:], z[first+1:], z[n+first:], z[n+first+1:],
			afterFirst(upWeight), afterFirst(downWeight), EdgeWeights(weights, n+first, count-1), EdgeWeights(weights, n+first+1, count-1), scale)
	}
	dst[0], dst[count-1] = head, tail
}

// afterFirst drops the first entry of a row, unless that stands for all.
func afterFirst(row []float64) []float64 { return row[min(len(row)-1, 1):] }
