package kernel

import "math"

// An edge joins the pixels tail and head. Its multiplier z stays within ±bound;
// a bound of 0 marks an edge that is not there. These kernels take whole rows.

// variation returns Σ bound·|head − tail|.
func variation(tail, head, bound []float64, _ int) float64 {
	head, bound = head[:len(tail)], bound[:len(tail)]
	var even, odd float64
	for i := 1; i < len(tail); i += 2 {
		even += bound[i-1] * math.Abs(head[i-1]-tail[i-1])
		odd += bound[i] * math.Abs(head[i]-tail[i])
	}
	return even + odd
}

// relaxEdge is BCD on one edge: z moves by gain·(head − tail), and the two pixels
// move towards each other by tau times what z moved.
func relaxEdge(z, tail, head, bound, gain, tau float64) (newZ, newTail, newHead float64) {
	newZ = within(z+gain*(head-tail), bound)
	return newZ, tail + tau*(newZ-z), head - tau*(newZ-z)
}

// relax is BCD on the vertical edges between two rows.
func relax(z, tail, head, bound []float64, gain, tau float64, _ int) {
	tail, head, bound = tail[:len(z)], head[:len(z)], bound[:len(z)]
	for i := range z {
		z[i], tail[i], head[i] = relaxEdge(z[i], tail[i], head[i], bound[i], gain, tau)
	}
}

// relaxBetween is relax on the rows upper and lower, then BCD on both colours
// of each row's horizontal edges.
func relaxBetween(down, upperRight, lowerRight, upper, lower, downBound, upperBound, lowerBound []float64, gain, tau float64, _ int) {
	relax(down, upper, lower, downBound, gain, tau, 0)
	relaxRow(upperRight, upper, upperBound, gain, tau)
	relaxRow(lowerRight, lower, lowerBound, gain, tau)
}

func relaxRow(z, v, bound []float64, gain, tau float64) {
	n := len(z) / 2
	relax(z[:n], v, v[n:], bound, gain, tau, 0)
	relax(z[n:2*n-1], v[n:], v[1:], bound[n:], gain, tau, 0)
}

// ascend is a z-step with diagonal M₂, on the edges down and right from the row
// bar: z moves by (linear·bound + quadratic·bound²)·(head − tail).
func ascend(down, right, bar, below, downBound, rightBound []float64, linear, quadratic float64, _ int) {
	n := len(down) / 2
	ascendRun(down, bar, below, downBound, linear, quadratic)
	ascendRun(right[:n], bar, bar[n:], rightBound, linear, quadratic)
	ascendRun(right[n:], bar[n:], bar[1:], rightBound[n:], linear, quadratic)
}

func ascendRun(z, tail, head, bound []float64, linear, quadratic float64) {
	tail, head, bound = tail[:len(z)], head[:len(z)], bound[:len(z)]
	for i, w := range bound {
		z[i] = within(z[i]+w*(linear+quadratic*w)*(head[i]-tail[i]), w)
	}
}
