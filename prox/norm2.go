package prox

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Norm2 is f(x) = ‖x‖₂.
type Norm2 struct{}

// Value returns f(x).
func (Norm2) Value(x []float64) float64 { return floats.Norm(x, 2) }

// Conjugate is the indicator of the unit ball.
func (Norm2) Conjugate(y []float64) float64 { return Ball{Radius: 1}.Value(y) }

// Prox is xᵢ·r/(r + stepᵢ), where r is the length of the result.
func (Norm2) Prox(dst, x, step []float64) {
	r := secularRoot(len(x), max(0, floats.Norm(x, 2)-slices.Max(step[:len(x)])), func(i int) (float64, float64) { return x[i], step[i] })
	for i, v := range x {
		dst[i] = v * r / (r + step[i])
	}
}

// ConjugateDomain returns the unit ball.
func (Norm2) ConjugateDomain() Set { return Ball{Radius: 1} }

// Convexity returns 0.
func (Norm2) Convexity() float64 { return 0 }

// Sizes has the slope of a unit vector's entries.
func (Norm2) Sizes(n int) Sizes { return Sizes{Slope: 1 / math.Sqrt(float64(n))} }

// secularRoot returns the r ≥ from with Σ (aᵢ/(r + bᵢ))² = 1, or from if the sum
// is under 1 there. 1/√Σ is concave in r, so Newton's method climbs to the root.
func secularRoot(n int, from float64, term func(i int) (a, b float64)) float64 {
	r := from
	for range 100 {
		var sum, slope float64
		for i := range n {
			a, b := term(i)
			share := a / (r + b)
			sum, slope = sum+share*share, slope+share*share/(r+b)
		}
		norm := math.Sqrt(sum)
		if !(norm > 1+1e-14) {
			break
		}
		r += (norm - 1) * sum / slope
	}
	return r
}

// Ball is the constraint ‖x − Center‖₂ ≤ Radius. It is also a [Set].
type Ball struct {
	Radius float64
	Center []float64
}

// Check wants a finite Radius ≥ 0 and a finite Center of the given size.
func (f Ball) Check(size int) error {
	if !(f.Radius >= 0) || !finite(f.Radius) {
		return fmt.Errorf("the ball's radius is %g, want a finite number of 0 or more", f.Radius)
	}
	return checkVector("the ball's center", f.Center, size)
}

func (f Ball) distance(x []float64) float64 {
	if f.Center == nil {
		return floats.Norm(x, 2)
	}
	return floats.Distance(x, f.Center, 2)
}

// Value is 0 in the ball and +Inf outside.
func (f Ball) Value(x []float64) float64 {
	if f.distance(x) > f.Radius*(1+slack)+1e-15*math.Sqrt(dot(f.Center, f.Center)) {
		return math.Inf(1)
	}
	return 0
}

// Conjugate is ⟨Center, y⟩ + Radius·‖y‖₂.
func (f Ball) Conjugate(y []float64) float64 { return dot(f.Center, y) + f.Radius*floats.Norm(y, 2) }

// Prox is Center + (xᵢ − Center)/(1 + μ·stepᵢ), with the μ ≥ 0 that reaches the ball.
func (f Ball) Prox(dst, x, step []float64) {
	mu := math.Inf(1)
	if f.Radius > 0 {
		mu = secularRoot(len(x), 0, func(i int) (float64, float64) {
			return (x[i] - at(f.Center, i)) / (f.Radius * step[i]), 1 / step[i]
		})
	}
	for i, v := range x {
		dst[i] = at(f.Center, i) + (v-at(f.Center, i))/(1+mu*step[i])
	}
}

// Project sets dst to the nearest point of the ball.
func (f Ball) Project(dst, x []float64) {
	distance := f.distance(x)
	if distance <= f.Radius {
		copy(dst, x)
		return
	}
	for i, v := range x {
		dst[i] = at(f.Center, i) + (v-at(f.Center, i))*(f.Radius/distance)
	}
}

// Gauge is exact for a ball about the origin.
func (f Ball) Gauge(x []float64) float64 {
	if f.Center == nil && f.Radius > 0 {
		return f.distance(x) / f.Radius
	}
	return 1 + f.Value(x)
}

// Support is Conjugate, since a ball is bounded.
func (f Ball) Support(y []float64) (value, rest float64) { return f.Conjugate(y), 0 }

func (f Ball) moved(scale float64, shift []float64) Set {
	if f.Radius *= scale; f.Center != nil || shift != nil {
		f.Center = zip(f.Center, shift, func(c, shift float64) float64 { return scale*c + shift })
	}
	return f
}

// Domain returns the ball.
func (f Ball) Domain() Set { return f }

// Convexity returns 0.
func (Ball) Convexity() float64 { return 0 }

// Sizes takes the data to be the center, or else the radius shared among n entries.
func (f Ball) Sizes(n int) Sizes {
	if s := sizesOf(f.Center); s.Largest > 0 {
		return s
	}
	share := f.Radius / math.Sqrt(float64(n))
	return Sizes{Mean: share, Largest: share}
}
