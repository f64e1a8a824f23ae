package kernel

import "math"

// An edge joins the pixels tail and head. Its multiplier z stays within ±bound;
// a bound of 0 marks an edge that is not there.

// variation returns Σ bound·|head − tail|.
func variation(tail, head, bound []float64, half, _ int) float64 {
	n := len(tail) - half
	tailEven, tailOdd := halves(tail, half, n)
	headEven, headOdd := halves(head, half, n)
	boundEven, boundOdd := halves(bound, half, n)
	var even, odd float64
	for i := range tailEven {
		even += boundEven[i] * math.Abs(headEven[i]-tailEven[i])
		odd += boundOdd[i] * math.Abs(headOdd[i]-tailOdd[i])
	}
	return even + odd
}

// bcdEdge is BCD on one edge: z moves by gain·(head − tail), and the two pixels
// move towards each other by tau times what z moved.
func bcdEdge(z, tail, head, bound, gain, tau float64) (newZ, newTail, newHead float64) {
	newZ = within(z+gain*(head-tail), bound)
	return newZ, tail + tau*(newZ-z), head - tau*(newZ-z)
}

func bcdRun(z, tail, head, bound []float64, gain, tau float64) {
	tail, head, bound = tail[:len(z)], head[:len(z)], bound[:len(z)]
	for i := range z {
		z[i], tail[i], head[i] = bcdEdge(z[i], tail[i], head[i], bound[i], gain, tau)
	}
}

// bcdDown is BCD on the vertical edges between two rows.
func bcdDown(z, tail, head, bound []float64, gain, tau float64, half, _ int) {
	bcdRun(z[:len(z)-half], tail, head, bound, gain, tau)
	bcdRun(z[half:], tail[half:], head[half:], bound[half:], gain, tau)
}

// bcdBetween is bcdDown on the rows upper and lower, then BCD on both colours
// of the horizontal edges that end in each. The assembly does not store their last odd cell.
func bcdBetween(down, upperRight, lowerRight, upper, lower, downBound, upperBound, lowerBound []float64, gain, tau float64, half, _ int) {
	n := len(down) - half
	bcdDown(down, upper, lower, downBound, gain, tau, half, 0)
	row := func(z, v, bound []float64) {
		bcdRun(z[:n], v, v[half:], bound, gain, tau)
		bcdRun(z[half-1:][:n], v[half-1:], v, bound[half-1:], gain, tau)
	}
	row(upperRight, upper, upperBound)
	row(lowerRight, lower, lowerBound)
}

// ascend is a z-step with diagonal M₂, on the edges down and right from the row
// bar: z moves by (linear·bound + quadratic·bound²)·(head − tail).
func ascend(down, right, bar, below, downBound, rightBound []float64, linear, quadratic float64, half, _ int) {
	n := len(down) - half
	ascendRun(down[:n], bar, below, downBound, linear, quadratic)
	ascendRun(down[half:], bar[half:], below[half:], downBound[half:], linear, quadratic)
	ascendRun(right[:n], bar, bar[half:], rightBound, linear, quadratic)
	ascendRun(right[half:][:n], bar[half:], bar[1:], rightBound[half:], linear, quadratic)
}

func ascendRun(z, tail, head, bound []float64, linear, quadratic float64) {
	tail, head, bound = tail[:len(z)], head[:len(z)], bound[:len(z)]
	for i, w := range bound {
		z[i] = within(z[i]+w*(linear+quadratic*w)*(head[i]-tail[i]), w)
	}
}

// The isotropic kernels take the pixels of one colour, and their neighbours beside and below.

// bcdPixels moves each pixel's two multipliers by rate·share·(head − tail) and projects
// them on a disc. The pixels then move as in bcdEdge.
func bcdPixels(down, right, here, beside, below, downShare, rightShare []float64, rate, tau, radius float64) {
	n := len(down)
	right, here, beside, below, downShare, rightShare = right[:n], here[:n], beside[:n], below[:n], downShare[:n], rightShare[:n]
	for i, v := range here {
		nextDown, nextRight := projectPair(down[i]+rate*downShare[i]*(below[i]-v), right[i]+rate*rightShare[i]*(beside[i]-v), radius)
		toBelow, toBeside := nextDown-down[i], nextRight-right[i]
		down[i], right[i] = nextDown, nextRight
		below[i] -= tau * toBelow
		beside[i] -= tau * toBeside
		here[i] = v + tau*(toBelow+toBeside)
	}
}

// isotropicVariation returns Σ ‖(downBound·(below − here), rightBound·(beside − here))‖₂.
func isotropicVariation(here, beside, below, downBound, rightBound []float64) (sum float64) {
	n := len(here)
	beside, below, downBound, rightBound = beside[:n], below[:n], downBound[:n], rightBound[:n]
	for i, v := range here {
		sum += math.Sqrt(square(downBound[i]*(below[i]-v)) + square(rightBound[i]*(beside[i]-v)))
	}
	return sum
}
