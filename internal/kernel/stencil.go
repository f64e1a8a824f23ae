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

// relaxWeighted is BCD on one edge, under M₂ = tau·DDᵀ + ridge·I, for ridge > 0.
func relaxWeighted(z, start, tail, head, weight, tau, ridge, bound float64) (newZ, newTail, newHead float64) {
	slope := weight*(head-tail) - ridge*(z-start)
	newZ = within(z+slope/(2*tau*weight*weight+ridge), bound)
	change := tau * weight * (newZ - z)
	return newZ, tail + change, head - change
}

// relaxEdges is BCD on the edges between two rows.
func relaxEdges(tail, head, z, start, weight []float64, tau, ridge, bound float64) {
	head, z, start = head[:len(tail)], z[:len(tail)], start[:len(tail)]
	for i := range tail {
		z[i], tail[i], head[i] = relaxWeighted(z[i], start[i], tail[i], head[i], at(weight, i), tau, ridge, bound)
	}
}

// relaxAlternate is BCD on the edges from each even cell of v to the next.
func relaxAlternate(v, z, start, weight []float64, tau, ridge, bound float64) {
	for i := 0; i+1 < len(v); i += 2 {
		z[i], v[i], v[i+1] = relaxWeighted(z[i], start[i], v[i], v[i+1], at(weight, i), tau, ridge, bound)
	}
}

// relaxPlainEdges is relaxEdges with no weights or ridge, for gain = 1/(2·tau).
func relaxPlainEdges(tail, head, z []float64, gain, tau, bound float64) {
	head, z = head[:len(tail)], z[:len(tail)]
	for i := range tail {
		z[i], tail[i], head[i] = relaxEdge(z[i], tail[i], head[i], bound, gain, tau)
	}
}

// relaxPlainAlternate is the same for relaxAlternate.
func relaxPlainAlternate(v, z []float64, gain, tau, bound float64) {
	for i := 0; i+1 < len(v); i += 2 {
		z[i], v[i], v[i+1] = relaxEdge(z[i], v[i], v[i+1], bound, gain, tau)
	}
}

// relaxPairs takes a projected step on both edges of each even cell of v that
// has a next one. The step is 1 over Gershgorin's bound on their Gram matrix.
func relaxPairs(v, below, down, right, downWeight, rightWeight []float64, tau, radius, tiny float64) {
	for i := 0; i+1 < len(v); i += 2 {
		a, b := at(downWeight, i), at(rightWeight, i)
		curvature := tau*(2*square(max(a, b))+a*b) + tiny
		nextDown, nextRight := projectPair(down[i]+a*(below[i]-v[i])/curvature, right[i]+b*(v[i+1]-v[i])/curvature, radius)
		toBelow, toBeside := tau*a*(nextDown-down[i]), tau*b*(nextRight-right[i])
		down[i], right[i] = nextDown, nextRight
		v[i], v[i+1], below[i] = v[i]+(toBelow+toBeside), v[i+1]-toBeside, below[i]-toBelow
	}
}

// relaxPlainPairs is relaxPairs with no weights, for gain = 1/(3·tau).
func relaxPlainPairs(v, below, down, right []float64, gain, tau, radius float64) {
	for i := 0; i+1 < len(v); i += 2 {
		nextDown, nextRight := projectPair(down[i]+gain*(below[i]-v[i]), right[i]+gain*(v[i+1]-v[i]), radius)
		toBelow, toBeside := tau*(nextDown-down[i]), tau*(nextRight-right[i])
		down[i], right[i] = nextDown, nextRight
		v[i], v[i+1], below[i] = v[i]+(toBelow+toBeside), v[i+1]-toBeside, below[i]-toBelow
	}
}

// ascendEdges replaces ahead by a projected gradient step from it, and returns
// the sums of progress.
func ascendEdges(ahead, z, tail, head, weight []float64, rate, bound float64) (uphill, step, size float64) {
	z, tail, head = z[:len(ahead)], tail[:len(ahead)], head[:len(ahead)]
	for i, from := range ahead {
		next := within(from+rate*at(weight, i)*(head[i]-tail[i]), bound)
		uphill, step, size = uphill+(from-next)*(next-z[i]), step+square(next-z[i]), size+next*next
		ahead[i] = next
	}
	return uphill, step, size
}

// adjointAhead sets dst = base + now·Dᵀz + then·Dᵀbefore, for a D with no weights.
func adjointAhead(dst, base, up, down, left, right, upBefore, downBefore, leftBefore, rightBefore []float64, now, then float64) {
	for i := range dst {
		dst[i] = base[i] + now*((up[i]-down[i])+(left[i]-right[i])) + then*((upBefore[i]-downBefore[i])+(leftBefore[i]-rightBefore[i]))
	}
}

// ascendPixels is ascendEdges on both edges of each pixel, with no weights. It steps
// from z + momentum·(z − before), and writes the result over before.
func ascendPixels(downBefore, rightBefore, down, right, v, beside, below []float64, momentum, rate, bound float64) (uphill, step, size float64) {
	edge := func(before, z, slope float64) float64 {
		ahead := z + momentum*(z-before)
		next := within(ahead+rate*slope, bound)
		uphill, step, size = uphill+(ahead-next)*(next-z), step+square(next-z), size+next*next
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
	// The kernel would count an edge beyond each end of the row.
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
	s.GridAdjoint(dst, base, up[:count], z[first:], z[n+first-1:], z[n+first:],
		upWeight, downWeight, EdgeWeights(weights, n+first-1, count), EdgeWeights(weights, n+first, count), scale)
	dst[0], dst[count-1] = head, tail
}
