package kernel

import "math"

// The x-steps take a stretch of a row. With q = Dᵀz from the edges
// up, down and right, each sets x⁺ = prox(x − step·q) and bar = 2x⁺ − x. It
// returns a sum for f(x⁺), Σ (metric·(x⁺ − x))² where metric = 1/step, and the
// variation Σ bound·|Δx⁺| of the horizontal edges that end in the stretch.
//
// Every kernel first cuts its rows to one length, which lets the compiler drop
// the bounds checks.

// stepL1 is the x-step for f = weight·‖x − data‖₁. Its value is f(x⁺).
func stepL1(x, bar, data, step, metric, up, down, right, bound []float64, weight float64, half, _ int) (value, residual, variation float64) {
	adjointRow(bar[:len(x)], up, down, right, half)
	n := len(x) - half
	for _, first := range [2]int{0, half} {
		x, bar, data, step, metric := x[first:][:n], bar[first:][:n], data[first:][:n], step[first:][:n], metric[first:][:n]
		for i, old := range x {
			offset := old - data[i] - step[i]*bar[i]
			offset -= within(offset, step[i]*weight)
			next := data[i] + offset
			change := next - old
			value, residual = value+math.Abs(offset), residual+square(change*metric[i])
			x[i], bar[i] = next, next+change
		}
	}
	return weight * value, residual, rowVariation(x, bound, half)
}

// stepQuadratic is the x-step for f = (weight/2)·‖x − data‖². Its value is 2f(x⁺),
// and it sets bar = x⁺ + theta·(x⁺ − x).
func stepQuadratic(x, bar, data, _, metric, up, down, right, bound []float64, weight, theta float64, half, _ int) (value, residual, variation float64) {
	adjointRow(bar[:len(x)], up, down, right, half)
	n := len(x) - half
	for _, first := range [2]int{0, half} {
		x, bar, data, metric := x[first:][:n], bar[first:][:n], data[first:][:n], metric[first:][:n]
		for i, old := range x {
			offset := (metric[i]*(old-data[i]) - bar[i]) / (metric[i] + weight)
			next := data[i] + offset
			change := next - old
			value, residual = value+offset*offset, residual+square(change*metric[i])
			x[i], bar[i] = next, next+theta*change
		}
	}
	return weight * value, residual, rowVariation(x, bound, half)
}

// stepBox is the x-step for f = ⟨data, x⟩ on [lower, upper]. Its value is f(x⁺).
func stepBox(x, bar, data, step, metric, up, down, right, bound []float64, lower, upper float64, half, _ int) (value, residual, variation float64) {
	adjointRow(bar[:len(x)], up, down, right, half)
	n := len(x) - half
	for _, first := range [2]int{0, half} {
		x, bar, data, step, metric := x[first:][:n], bar[first:][:n], data[first:][:n], step[first:][:n], metric[first:][:n]
		for i, old := range x {
			next := min(max(old-step[i]*(bar[i]+data[i]), lower), upper)
			change := next - old
			value, residual = value+data[i]*next, residual+square(change*metric[i])
			x[i], bar[i] = next, next+change
		}
	}
	return value, residual, rowVariation(x, bound, half)
}

// halves cuts a row into its even and its odd columns, n of each.
func halves(row []float64, half, n int) (even, odd []float64) { return row[:n], row[half:][:n] }

// adjointRow sets q = Dᵀz on a row.
func adjointRow(q, up, down, right []float64, half int) {
	n := len(q) - half
	qEven, qOdd := halves(q, half, n)
	upEven, upOdd := halves(up, half, n)
	downEven, downOdd := halves(down, half, n)
	rightEven, rightOdd := halves(right, half, n)
	left := right[half-1]
	for k, middle := range rightEven {
		qEven[k] = (upEven[k] - downEven[k]) + (left - middle)
		left = rightOdd[k]
		qOdd[k] = (upOdd[k] - downOdd[k]) + (middle - left)
	}
}

func rowVariation(x, bound []float64, half int) float64 {
	even, odd := halves(x, half, len(x)-half)
	innerBound, outerBound := halves(bound, half, len(even))
	inner, outer, last, lastBound := 0.0, 0.0, x[half-1], bound[half-1]
	for k, first := range even {
		outer += lastBound * math.Abs(first-last)
		last, lastBound = odd[k], outerBound[k]
		inner += innerBound[k] * math.Abs(last-first)
	}
	return inner + outer
}

// addChanges adds |now − before|, of both halves, to total.
func addChanges(now, before, total []float64, half int) {
	for k := range total[:len(now)-half] {
		total[k] += math.Abs(now[k]-before[k]) + math.Abs(now[half+k]-before[half+k])
	}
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
