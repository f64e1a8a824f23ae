// Package fft is the discrete Fourier transform, of any length, along an axis of
// an array whose real and imaginary parts are separate.
//
// gonum's transform takes one line at a time, in scalar code. This one takes
// [kernel.Lanes] lines at once, so that every butterfly is a vector operation.
package fft

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

const lanes, point = kernel.Lanes, kernel.Point

// Transform is the transform along one axis of arrays of one shape. It is safe for
// concurrent use.
type Transform struct {
	plan        *plan
	size, inner int     // inner is the distance between the entries of a line
	starts      []int32 // of the lines
}

// Along prepares the transform along an axis. The last axis varies fastest, and the array
// has under 2³¹ entries.
func Along(shape []int, axis int) *Transform {
	n := shape[axis]
	t := &Transform{plan: newPlan(n), size: 1, inner: 1}
	for a, length := range shape {
		if t.size *= length; a > axis {
			t.inner *= length
		}
	}
	lines := t.size / n
	t.starts = make([]int32, (lines+lanes-1)/lanes*lanes)
	for i := range t.starts {
		line := min(i, lines-1)
		t.starts[i] = int32(line/t.inner*t.inner*n + line%t.inner)
	}
	return t
}

// Forward replaces each line x by X[j] = Σₖ x[k]·exp(−2πi·jk/n).
func (t *Transform) Forward(re, im []float64) { t.ForwardRange(re, im, 0, t.Panels()) }

// Inverse is the adjoint of Forward, and so n times its inverse.
func (t *Transform) Inverse(re, im []float64) { t.Forward(im, re) }

// Panels counts the groups of lines that are transformed together.
func (t *Transform) Panels() int { return len(t.starts) / lanes }

// ForwardRange is Forward for the panels [from, to). Threads may take a range each,
// which changes no bit. Swapping re and im gives the inverse.
func (t *Transform) ForwardRange(re, im []float64, from, to int) {
	scratch := kernel.Borrow(t.plan.scratch())
	defer scratch.Return()
	for panel := from; panel < to; panel++ {
		at := t.panelAt(panel)
		at.gather(scratch.Values, re, im)
		at.scatter(re, im, t.plan.transform(scratch.Values), t.plan.order)
	}
}

// Cost estimates the work for each entry of a line whose length has no prime factor
// above 5, in stages. Moving the line to a panel and back counts as two.
func Cost(n int) float64 {
	radices, _ := factor(n)
	cost := 2.0
	for _, radix := range radices {
		cost += [...]float64{2: 0.8, 3: 1, 4: 1, 5: 1.4}[radix]
	}
	return cost
}

// FastLength returns the length from n on whose transform costs least. Lengths with a
// prime factor above 5 take several times as long.
func FastLength(n int) int {
	best, least := 0, math.Inf(1)
	for fives := 1; fives < 5*n; fives *= 5 {
		for threes := fives; threes < 3*n || threes == fives; threes *= 3 {
			length := threes
			for length < n {
				length *= 2
			}
			if cost := float64(length) * Cost(length); cost < least {
				best, least = length, cost
			}
		}
	}
	return best
}
