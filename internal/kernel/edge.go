package kernel

import "math"

// An edge joins the pixels tail and head. Its multiplier z stays within ±bound;
// a bound of 0 marks an edge that is not there.

// variation returns Σ bound·|head − tail|.
func variation(tail, head, bound []float64) float64 {
	head, bound = head[:len(tail)], bound[:len(tail)]
	var even, odd float64
	for i := 1; i < len(tail); i += 2 {
		even += bound[i-1] * math.Abs(head[i-1]-tail[i-1])
		odd += bound[i] * math.Abs(head[i]-tail[i])
	}
	return even + odd
}

// relax is one colour of BCD: z moves by gain·(head − tail), and the two pixels
// move towards each other by tau times what z moved.
func relax(z, tail, head, bound []float64, gain, tau float64) {
	tail, head, bound = tail[:len(z)], head[:len(z)], bound[:len(z)]
	for i, old := range z {
		a, c := tail[i], head[i]
		next := clip(old+gain*(c-a), -bound[i], bound[i])
		change := next - old
		z[i], tail[i], head[i] = next, a+tau*change, c-tau*change
	}
}

// ascend is a z-step with diagonal M₂: z moves by
// (linear·bound + quadratic·bound²)·(head − tail).
func ascend(z, tail, head, bound []float64, linear, quadratic float64) {
	tail, head, bound = tail[:len(z)], head[:len(z)], bound[:len(z)]
	for i, w := range bound {
		z[i] = clip(z[i]+w*(linear+quadratic*w)*(head[i]-tail[i]), -w, w)
	}
}
