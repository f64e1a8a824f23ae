package prox

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Piecewise is a piecewise linear-quadratic function: Constant plus, for each
// coordinate, on Lower ≤ x ≤ Upper,
//
//	max over MinSlope ≤ y ≤ MaxSlope of y·(x − Center) − (Smoothing/2)·y²
//
// So its slope is (x − Center)/Smoothing, clipped to the two limits. The ℓ₁ and
// squared norms, Huber's and the hinge loss, linear functions and boxes all have
// this form, and solvers have vector kernels for it.
//
// Each slice holds a value for every coordinate, or one for all. nil means no
// limit for Lower and Upper, and 0 for the rest.
type Piecewise struct {
	Center, Smoothing  []float64
	MinSlope, MaxSlope []float64 // may be infinite where Smoothing > 0
	Lower, Upper       []float64
	Constant           float64
}

// Huber returns Σ xᵢ²/2 where |xᵢ| ≤ delta, and delta·(|xᵢ| − delta/2) elsewhere.
func Huber(delta float64) Piecewise {
	return Piecewise{Smoothing: []float64{1}, MinSlope: []float64{-delta}, MaxSlope: []float64{delta}}
}

// Hinge returns Σ max(0, 1 − xᵢ).
func Hinge() Piecewise { return Piecewise{Center: []float64{1}, MinSlope: []float64{-1}} }

// Linear returns ⟨slope, x⟩.
func Linear(slope ...float64) Piecewise { return Piecewise{MinSlope: slope, MaxSlope: slope} }

// Box returns the constraint lower ≤ xᵢ ≤ upper. Either end may be infinite.
func Box(lower, upper float64) Piecewise {
	return Piecewise{Lower: []float64{lower}, Upper: []float64{upper}}
}

var zeros, minusInf, plusInf = []float64{0}, []float64{math.Inf(-1)}, []float64{math.Inf(1)}

func or(values, otherwise []float64) []float64 {
	if len(values) == 0 {
		return otherwise
	}
	return values
}

// filled returns f with no nil slice.
func (f Piecewise) filled() Piecewise {
	return Piecewise{
		or(f.Center, zeros), or(f.Smoothing, zeros), or(f.MinSlope, zeros), or(f.MaxSlope, zeros),
		or(f.Lower, minusInf), or(f.Upper, plusInf), f.Constant,
	}
}

func (f *Piecewise) fields() [6]*[]float64 {
	return [6]*[]float64{&f.Center, &f.Smoothing, &f.MinSlope, &f.MaxSlope, &f.Lower, &f.Upper}
}

// distinct counts the coordinates that need a look: 1 if all are alike.
func (f Piecewise) distinct() int {
	return max(1, len(f.Center), len(f.Smoothing), len(f.MinSlope), len(f.MaxSlope), len(f.Lower), len(f.Upper))
}

// Piece is the settings of one coordinate of a [Piecewise].
type Piece struct{ Center, Smoothing, MinSlope, MaxSlope, Lower, Upper float64 }

// At returns the settings of coordinate i.
func (f *Piecewise) At(i int) Piece {
	return Piece{
		at(f.Center, i), at(f.Smoothing, i), at(f.MinSlope, i), at(f.MaxSlope, i),
		at(or(f.Lower, minusInf), i), at(or(f.Upper, plusInf), i),
	}
}

// Prox is the proximal map of one coordinate.
func (p Piece) Prox(x, step float64) float64 {
	smooth := p.Center + (x-p.Center)*(p.Smoothing/(p.Smoothing+step))
	return clip(clip(smooth, x-step*p.MaxSlope, x-step*p.MinSlope), p.Lower, p.Upper)
}

// ProxConjugate is the proximal map of one coordinate's conjugate.
func (p Piece) ProxConjugate(y, step float64) float64 {
	smooth := (y - step*p.Center) / (1 + step*p.Smoothing)
	return clip(clip(smooth, p.MinSlope, p.MaxSlope), y-step*p.Upper, y-step*p.Lower)
}

func (p Piece) value(x float64) float64 {
	d := x - p.Center
	slope := clip(d/(p.Smoothing+kernel.Tiny), p.MinSlope, p.MaxSlope)
	return slope * (d - p.Smoothing*slope/2)
}

// margin is how far rounding may push a value out of [lower, upper].
func margin(lower, upper float64) float64 { return slack * finiteSize(lower, upper) }

// finiteSize returns the larger size of those of a and b that are finite.
func finiteSize(a, b float64) (size float64) {
	if a = math.Abs(a); a <= math.MaxFloat64 {
		size = a
	}
	if b = math.Abs(b); b <= math.MaxFloat64 && b > size {
		size = b
	}
	return size
}

// Check wants slices of one or size entries that describe a proper function.
func (f Piecewise) Check(size int) error {
	for _, field := range f.fields() {
		if n := len(*field); n > 1 && n != size {
			return fmt.Errorf("a setting has %d entries, want 1 or %d", n, size)
		}
	}
	if err := cmp.Or(checkVector("the center", f.Center, len(f.Center)), checkVector("the constant", []float64{f.Constant}, 1)); err != nil {
		return err
	}
	f = f.filled()
	count := max(len(f.Smoothing), len(f.MinSlope), len(f.MaxSlope))
	if len(f.Smoothing) == 1 && slices.Equal(f.MinSlope, f.MaxSlope) && finite(floats.Sum(f.MinSlope)) {
		count = 1 // a linear function's slopes need only be finite
	}
	for i := range count {
		switch smoothing, least, most := at(f.Smoothing, i), at(f.MinSlope, i), at(f.MaxSlope, i); {
		case !(smoothing >= 0) || !finite(smoothing):
			return fmt.Errorf("the smoothing is %g, want a finite number of 0 or more", smoothing)
		case !ordered(least, most) || smoothing == 0 && !finite(most-least):
			return fmt.Errorf("the slopes are [%g, %g], want ends in rising order, and finite ones unless smoothed", least, most)
		}
	}
	for i := range max(len(f.Lower), len(f.Upper)) {
		if lower, upper := at(f.Lower, i), at(f.Upper, i); !ordered(lower, upper) {
			return fmt.Errorf("the box is [%g, %g], want ends in rising order", lower, upper)
		}
	}
	return nil
}

func finite(v float64) bool             { return math.Abs(v) <= math.MaxFloat64 }
func ordered(lower, upper float64) bool { return upper-lower >= 0 }

// Value returns f(x).
func (f Piecewise) Value(x []float64) float64 {
	bounded := f.Lower != nil || f.Upper != nil
	f = f.filled()
	for i := 0; bounded && i < len(x); i++ {
		if v, lower, upper := x[i], at(f.Lower, i), at(f.Upper, i); lower-v > slack*math.Abs(lower) || v-upper > slack*math.Abs(upper) {
			return math.Inf(1)
		}
	}
	return f.Constant + kernel.Fastest.PiecewiseValue(x, f.Center, f.Smoothing, f.MinSlope, f.MaxSlope, kernel.Tiny)/2
}

// Conjugate is ⟨y, x⟩ − f(x) at the x where the slope is nearest to y.
func (f Piecewise) Conjugate(y []float64) float64 {
	f = f.filled()
	sum := kernel.Fastest.PiecewiseConjugate(y, f.Center, f.Smoothing, f.MinSlope, f.MaxSlope, f.Lower, f.Upper, kernel.Tiny)
	if finite(sum) {
		return sum/2 - f.Constant
	}
	// Some y is outside the domain, perhaps only by rounding.
	sum = -f.Constant
	for i, v := range y {
		p := f.At(i)
		slope := clip(v, p.MinSlope, p.MaxSlope)
		x, end := p.Center+p.Smoothing*slope, p.Upper
		if v < slope {
			end = p.Lower
		}
		switch {
		case v != slope && finite(end):
			sum += v*end - p.value(end)
		case v != slope && !(math.Abs(v-slope) <= margin(p.MinSlope, p.MaxSlope)):
			return math.Inf(1)
		case x < p.Lower || x > p.Upper:
			x = clip(x, p.Lower, p.Upper)
			sum += v*x - p.value(x)
		default:
			sum += v*x - p.Smoothing*slope*slope/2
		}
	}
	return sum
}

// Prox also takes one step for all coordinates.
func (f Piecewise) Prox(dst, x, step []float64) {
	f = f.filled()
	kernel.Fastest.PiecewiseProx(dst[:len(x)], x, step, f.Center, f.Smoothing, f.MinSlope, f.MaxSlope, f.Lower, f.Upper)
}

// ProxConjugate also takes one step for all coordinates.
func (f Piecewise) ProxConjugate(dst, y, step []float64, first int) {
	if first > 0 {
		f = f.slice(first, first+len(y))
	}
	f = f.filled()
	kernel.Fastest.PiecewiseProxConjugate(dst[:len(y)], y, step, f.Center, f.Smoothing, f.MinSlope, f.MaxSlope, f.Lower, f.Upper, 1)
}

// Slice gives the Constant to the slice that starts at 0.
func (f Piecewise) Slice(from, to int) Separable { return f.slice(from, to) }

func (f Piecewise) slice(from, to int) Piecewise {
	for _, field := range f.fields() {
		if len(*field) > 1 {
			*field = (*field)[from:to]
		}
	}
	if from > 0 {
		f.Constant = 0
	}
	return f
}

// Domain returns the box from Lower to Upper.
func (f Piecewise) Domain() Set { return newInterval(or(f.Lower, minusInf), or(f.Upper, plusInf)) }

// ConjugateDomain returns the slopes, which have no limit at an end of the box.
func (f Piecewise) ConjugateDomain() Set {
	f = f.filled()
	limits := func(slopes, ends, none []float64) []float64 {
		switch {
		case len(ends) == 1 && finite(ends[0]):
			return none
		case len(ends) == 1:
			return slopes
		}
		return zip(slopes, ends, func(slope, end float64) float64 {
			if finite(end) {
				return none[0]
			}
			return slope
		})
	}
	return newInterval(limits(f.MinSlope, f.Lower, minusInf), limits(f.MaxSlope, f.Upper, plusInf))
}

// Convexity is the least 1/Smoothing, if no slope reaches its limit.
func (f Piecewise) Convexity() float64 {
	least := math.Inf(1)
	f.Center = nil
	for i := range f.distinct() {
		switch p := f.At(i); {
		case p.Lower == p.Upper:
		case finite(p.MinSlope) || finite(p.MaxSlope):
			return 0
		default:
			least = min(least, 1/p.Smoothing)
		}
	}
	return least
}

// Sizes takes the data to be the centers, or else the ends of the box.
func (f Piecewise) Sizes(int) Sizes {
	s := sizesOf(f.Center)
	if s.Largest == 0 {
		s = sizesOfEnds(f.Lower, f.Upper)
	}
	s.Slope = sizesOfEnds(f.MinSlope, f.MaxSlope).Mean
	if len(f.Smoothing) == 0 || len(f.Smoothing) == 1 && f.Smoothing[0] == 0 {
		return s
	}
	n := max(len(f.Smoothing), len(f.MinSlope), len(f.MaxSlope))
	for i := range n {
		if smoothing := at(f.Smoothing, i); smoothing > 0 && at(f.MinSlope, i) < at(f.MaxSlope, i) {
			s.Curvature += 1 / smoothing
		}
	}
	s.Curvature /= float64(n)
	return s
}

// sizesOfEnds is sizesOf the larger finite end of each interval.
func sizesOfEnds(lower, upper []float64) (s Sizes) {
	n := max(len(lower), len(upper), 1)
	for i := range n {
		s = s.including(finiteSize(at(lower, i), at(upper, i)))
	}
	s.Mean /= float64(n)
	return s
}
