package kernel

import "math"

// The x-steps share their rows. With q = Dᵀz = up − down + left − right, each
// sets x⁺ = prox(x − step·q) and bar = 2x⁺ − x, and returns a sum for f(x⁺) and
// Σ (mass·(x⁺ − x))², where mass = 1/step.
//
// Every kernel first cuts its rows to one length, which lets the compiler drop
// the bounds checks.

// stepL1 is the x-step for f = weight·‖x − data‖₁. Its value is f(x⁺).
func stepL1(x, bar, data, step, mass, up, down, left, right []float64, weight float64) (value, force float64) {
	n := len(x)
	bar, data, step, mass, up, down, left, right = bar[:n], data[:n], step[:n], mass[:n], up[:n], down[:n], left[:n], right[:n]
	for i, old := range x {
		u, reach := old-step[i]*((up[i]-down[i])+(left[i]-right[i])), step[i]*weight
		next := clip(data[i], u-reach, u+reach)
		value += math.Abs(next - data[i])
		change := next - old
		force += square(change * mass[i])
		x[i], bar[i] = next, next+change
	}
	return weight * value, force
}

// stepQuadratic is the x-step for f = (weight/2)·‖x − data‖². Its value is 2f(x⁺).
func stepQuadratic(x, bar, data, _, mass, up, down, left, right []float64, weight float64) (value, force float64) {
	n := len(x)
	bar, data, mass, up, down, left, right = bar[:n], data[:n], mass[:n], up[:n], down[:n], left[:n], right[:n]
	for i, old := range x {
		offset := (mass[i]*(old-data[i]) - ((up[i] - down[i]) + (left[i] - right[i]))) / (mass[i] + weight)
		next := data[i] + offset
		value += offset * offset
		change := next - old
		force += square(change * mass[i])
		x[i], bar[i] = next, next+change
	}
	return weight * value, force
}

// stepBox is the x-step for f = ⟨data, x⟩ on [lower, upper]. Its value is f(x⁺).
func stepBox(x, bar, data, step, mass, up, down, left, right []float64, lower, upper float64) (value, force float64) {
	n := len(x)
	bar, data, step, mass, up, down, left, right = bar[:n], data[:n], step[:n], mass[:n], up[:n], down[:n], left[:n], right[:n]
	for i, old := range x {
		next := clip(old-step[i]*((up[i]-down[i])+(left[i]-right[i])+data[i]), lower, upper)
		value += data[i] * next
		change := next - old
		force += square(change * mass[i])
		x[i], bar[i] = next, next+change
	}
	return value, force
}

// track returns Σ weight·(q − mark)², and sets mark = q.
func track(mark, weight, up, down, left, right []float64) (sum float64) {
	n := len(mark)
	weight, up, down, left, right = weight[:n], up[:n], down[:n], left[:n], right[:n]
	for i, old := range mark {
		now := (up[i] - down[i]) + (left[i] - right[i])
		sum += weight[i] * square(now-old)
		mark[i] = now
	}
	return sum
}

// clip has no branch to mispredict, and is two instructions on arm64.
func clip(v, lower, upper float64) float64 { return min(max(v, lower), upper) }

func square(v float64) float64 { return v * v }
