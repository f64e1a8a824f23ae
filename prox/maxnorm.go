package prox

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

// MaxNorm is f(x) = max |xᵢ|. If Complex, x holds real parts and then imaginary parts,
// and |xᵢ| is the modulus.
type MaxNorm struct{ Complex bool }

// Check wants an even size for a complex x.
func (f MaxNorm) Check(size int) error {
	if f.Complex && size%2 != 0 {
		return fmt.Errorf("a complex vector has an even number of parts, but there are %d", size)
	}
	return nil
}

// entries counts the entries of a vector of so many parts.
func (f MaxNorm) entries(size int) int {
	if f.Complex {
		return size / 2
	}
	return size
}

func (f MaxNorm) modulus(x []float64, i int) float64 {
	if f.Complex {
		return math.Hypot(x[i], x[i+len(x)/2])
	}
	return math.Abs(x[i])
}

// Value returns f(x).
func (f MaxNorm) Value(x []float64) (largest float64) {
	for i := range f.entries(len(x)) {
		largest = max(largest, f.modulus(x, i))
	}
	return largest
}

// Conjugate is the indicator of the unit ℓ₁ ball.
func (f MaxNorm) Conjugate(y []float64) float64 {
	return L1Ball{Radius: 1, Complex: f.Complex}.Value(y)
}

// excess returns the multiplier ν ≥ 0 that holds entry i down to a level, and −dν/dlevel.
// The entry becomes xᵢ·level/(level + ν·stepᵢ).
func (f MaxNorm) excess(x, step []float64, i int, level float64) (nu, rate float64) {
	over := f.modulus(x, i) - level
	if over <= 0 {
		return 0, 0
	}
	j := i + len(x)/2
	if !f.Complex || step[i] == step[j] {
		return over / step[i], 1 / step[i]
	}
	parts := [2]int{i, j}
	nu = secularRoot(2, over/max(step[i], step[j]), func(k int) (float64, float64) {
		return x[parts[k]] / step[parts[k]], level / step[parts[k]]
	})
	p, q := level+nu*step[i], level+nu*step[j]
	a, b := x[i]*x[i]/(p*p*p), x[j]*x[j]/(q*q*q)
	return nu, (a + b) / (a*step[i] + b*step[j])
}

// Prox cuts the entries down to the level at which their multipliers add up to 1. It finds
// that by Newton's method within a bracket, which for real entries ends in a few exact steps.
func (f MaxNorm) Prox(dst, x, step []float64) {
	n, level, low, high := f.entries(len(x)), 0.0, 0.0, f.Value(x)
	for range 200 {
		total, rate := -1.0, 0.0
		for i := range n {
			nu, r := f.excess(x, step, i, level)
			total, rate = total+nu, rate+r
		}
		if total > 0 {
			low = level
		} else {
			high = level
		}
		next := level + total/rate
		if math.Abs(next-level) <= 1e-15*level || high-low <= 1e-15*high {
			break
		}
		if level = next; !(low < next && next < high) {
			level = (low + high) / 2
		}
	}
	for i := range n {
		nu, _ := f.excess(x, step, i, level)
		for k := i; k < len(x); k += n {
			if dst[k] = x[k]; nu > 0 {
				dst[k] *= level / (level + nu*step[k])
			}
		}
	}
}

// ConjugateDomain returns the unit ℓ₁ ball.
func (f MaxNorm) ConjugateDomain() Set { return L1Ball{Radius: 1, Complex: f.Complex} }

// Convexity returns 0.
func (MaxNorm) Convexity() float64 { return 0 }

// Sizes has the slope of a unit of weight that is shared among the entries.
func (MaxNorm) Sizes(n int) Sizes { return Sizes{Slope: 1 / float64(n)} }

// L1Ball is the constraint Σ |xᵢ − Centerᵢ| ≤ Radius, with |·| as in [MaxNorm]. It is also a [Set].
type L1Ball struct {
	Radius  float64
	Center  []float64
	Complex bool
}

// Check wants a finite Radius ≥ 0 and a finite Center of the given size.
func (f L1Ball) Check(size int) error {
	return cmp.Or(Ball{f.Radius, f.Center}.Check(size), MaxNorm{f.Complex}.Check(size))
}

// distance returns Σ |xᵢ − centerᵢ|.
func (f L1Ball) distance(x, center []float64) (sum float64) {
	n := MaxNorm{f.Complex}.entries(len(x))
	for i := range n {
		if re := x[i] - at(center, i); f.Complex {
			sum += math.Hypot(re, x[i+n]-at(center, i+n))
		} else {
			sum += math.Abs(re)
		}
	}
	return sum
}

// Value is 0 in the ball and +Inf outside.
func (f L1Ball) Value(x []float64) float64 {
	if f.distance(x, f.Center) > f.Radius*(1+slack)+1e-15*f.distance(f.Center, nil) {
		return math.Inf(1)
	}
	return 0
}

// Conjugate is ⟨Center, y⟩ + Radius·max |yᵢ|.
func (f L1Ball) Conjugate(y []float64) float64 {
	return dot(f.Center, y) + f.Radius*MaxNorm{f.Complex}.Value(y)
}

// Prox follows from that of the conjugate, by Moreau's identity.
func (f L1Ball) Prox(dst, x, step []float64) {
	n := len(x)
	if f.distance(x, f.Center) <= f.Radius {
		copy(dst, x)
		return
	}
	scratch := kernel.Borrow(3 * n)
	defer scratch.Return()
	y, cut, dualStep := scratch.Values[:n], scratch.Values[n:2*n], scratch.Values[2*n:]
	for i, v := range x {
		s := at(step, i)
		y[i], dualStep[i] = (v-at(f.Center, i))/s, f.Radius/s
	}
	if copy(cut, y); f.Radius > 0 {
		MaxNorm{f.Complex}.Prox(cut, y, dualStep)
	}
	for i := range y {
		y[i] = (y[i] - cut[i]) * at(step, i)
	}
	share := 1.0
	if distance := f.distance(y, nil); distance > f.Radius { // by rounding
		share = f.Radius / distance
	}
	for i, v := range y {
		dst[i] = at(f.Center, i) + share*v
	}
}

// Project sets dst to the nearest point of the ball.
func (f L1Ball) Project(dst, x []float64) { f.Prox(dst, x, []float64{1}) }

// Gauge is exact for a ball about the origin.
func (f L1Ball) Gauge(x []float64) float64 {
	if f.Center == nil && f.Radius > 0 {
		return f.distance(x, nil) / f.Radius
	}
	return 1 + f.Value(x)
}

// Support is Conjugate, since a ball is bounded.
func (f L1Ball) Support(y []float64) (value, rest float64) { return f.Conjugate(y), 0 }

func (f L1Ball) moved(scale float64, shift []float64) Set {
	ball, _ := Ball{f.Radius, f.Center}.moved(scale, shift).(Ball)
	return L1Ball{ball.Radius, ball.Center, f.Complex}
}

// Domain returns the ball.
func (f L1Ball) Domain() Set { return f }

// Convexity returns 0.
func (L1Ball) Convexity() float64 { return 0 }

// Sizes takes the data to be the center, or else the radius shared among n entries.
func (f L1Ball) Sizes(n int) Sizes { return Ball{f.Radius / math.Sqrt(float64(n)), f.Center}.Sizes(n) }
