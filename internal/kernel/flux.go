package kernel

import "math"

// shrink is the x-step for the ℓ₂,₁ norm. It adds gain·Dz to the flux (down,
// right), shortens each vector by tau, and returns the sum of the new lengths.
// hasDown and hasRight are 1 where that edge exists, and 0 where not.
func shrink(down, right, z, below, beside, hasDown, hasRight []float64, gain, tau float64) (sum float64) {
	n := len(down)
	right, z, below, beside, hasDown, hasRight = right[:n], z[:n], below[:n], beside[:n], hasDown[:n], hasRight[:n]
	for i := range down {
		a := down[i] + gain*hasDown[i]*(below[i]-z[i])
		b := right[i] + gain*hasRight[i]*(beside[i]-z[i])
		length := max(tau, math.Sqrt(a*a+b*b))
		share := (length - tau) / length
		down[i], right[i] = a*share, b*share
		sum += length - tau
	}
	return sum
}

// balance sets residual⁺ = h·(down − up + right − left) − supply and
// rhs = gain·(2·residual⁺ − residual), and returns Σ residual⁺².
func balance(residual, rhs, supply, up, down, left, right []float64, h, gain float64) (sum float64) {
	n := len(residual)
	rhs, supply, up, down, left, right = rhs[:n], supply[:n], up[:n], down[:n], left[:n], right[:n]
	for i, old := range residual {
		next := -(supply[i] + h*((up[i]-down[i])+(left[i]-right[i])))
		residual[i], rhs[i] = next, gain*(2*next-old)
		sum += next * next
	}
	return sum
}
