package kernel

import "math"

// The x-steps take whole rows, even columns first. With q = Dᵀz from the edges
// up, down and right, each sets x⁺ = prox(x − step·q) and bar = 2x⁺ − x. It
// returns a sum for f(x⁺), Σ (metric·(x⁺ − x))² where metric = 1/step, and the row's
// horizontal variation Σ bound·|Δx⁺|.
//
// Every kernel first cuts its rows to one length, which lets the compiler drop
// the bounds checks.

// stepL1 is the x-step for f = weight·‖x − data‖₁. Its value is f(x⁺).
func stepL1(x, bar, data, step, metric, up, down, right, bound []float64, weight float64, _ int) (value, residual, variation float64) {
	adjointRow(bar, up, down, right)
	bar, data, step, metric = bar[:len(x)], data[:len(x)], step[:len(x)], metric[:len(x)]
	for i, old := range x {
		offset := old - data[i] - step[i]*bar[i]
		offset -= within(offset, step[i]*weight)
		next := data[i] + offset
		change := next - old
		value, residual = value+math.Abs(offset), residual+square(change*metric[i])
		x[i], bar[i] = next, next+change
	}
	return weight * value, residual, rowVariation(x, bound)
}

// stepQuadratic is the x-step for f = (weight/2)·‖x − data‖². Its value is 2f(x⁺),
// and it sets bar = x⁺ + theta·(x⁺ − x).
func stepQuadratic(x, bar, data, _, metric, up, down, right, bound []float64, weight, theta float64, _ int) (value, residual, variation float64) {
	adjointRow(bar, up, down, right)
	bar, data, metric = bar[:len(x)], data[:len(x)], metric[:len(x)]
	for i, old := range x {
		offset := (metric[i]*(old-data[i]) - bar[i]) / (metric[i] + weight)
		next := data[i] + offset
		change := next - old
		value, residual = value+offset*offset, residual+square(change*metric[i])
		x[i], bar[i] = next, next+theta*change
	}
	return weight * value, residual, rowVariation(x, bound)
}

// stepBox is the x-step for f = ⟨data, x⟩ on [lower, upper]. Its value is f(x⁺).
func stepBox(x, bar, data, step, metric, up, down, right, bound []float64, lower, upper float64, _ int) (value, residual, variation float64) {
	adjointRow(bar, up, down, right)
	bar, data, step, metric = bar[:len(x)], data[:len(x)], step[:len(x)], metric[:len(x)]
	for i, old := range x {
		next := min(max(old-step[i]*(bar[i]+data[i]), lower), upper)
		change := next - old
		value, residual = value+data[i]*next, residual+square(change*metric[i])
		x[i], bar[i] = next, next+change
	}
	return value, residual, rowVariation(x, bound)
}

// halves cuts a row into its even and its odd columns, n of each.
func halves(row []float64, n int) (even, odd []float64) { return row[:n], row[n:][:n] }

// adjointRow sets q = Dᵀz on a row.
func adjointRow(q, up, down, right []float64) {
	n := len(q) / 2
	qEven, qOdd := halves(q, n)
	upEven, upOdd := halves(up, n)
	downEven, downOdd := halves(down, n)
	rightEven, rightOdd := halves(right, n)
	left := 0.0
	for k, middle := range rightEven {
		qEven[k] = (upEven[k] - downEven[k]) + (left - middle)
		left = rightOdd[k]
		qOdd[k] = (upOdd[k] - downOdd[k]) + (middle - left)
	}
}

func rowVariation(x, bound []float64) float64 {
	even, odd := halves(x, len(x)/2)
	innerBound, outerBound := halves(bound, len(even))
	var inner, outer, last, lastBound float64
	for k, first := range even {
		outer += lastBound * math.Abs(first-last)
		last, lastBound = odd[k], outerBound[k]
		inner += innerBound[k] * math.Abs(last-first)
	}
	return inner + outer
}

// track returns Σ weight·(q − mark)² for q = up − down + left − right, and sets
// mark = q.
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

func square(v float64) float64 { return v * v }
