package prox

import "math"

// Logistic is f(x) = Σ log(1 + exp(−xᵢ)).
type Logistic struct{}

// Value returns f(x).
func (Logistic) Value(x []float64) (sum float64) {
	for _, v := range x {
		sum += max(-v, 0) + math.Log1p(math.Exp(-math.Abs(v)))
	}
	return sum
}

// Conjugate is Σ p·log p + (1 − p)·log(1 − p), for p = −yᵢ in [0, 1].
func (Logistic) Conjugate(y []float64) (sum float64) {
	for _, v := range y {
		switch p := -v; {
		case p < -slack || p > 1+slack:
			return math.Inf(1)
		case p > 0 && p < 1:
			sum += p*math.Log(p) + (1-p)*math.Log1p(-p)
		}
	}
	return sum
}

// Prox solves u = x + step/(1 + exp(u)).
func (Logistic) Prox(dst, x, step []float64) {
	for i, v := range x {
		dst[i] = logisticProx(v, step[i])
	}
}

// ProxConjugate is the slope at the matching proximal point of f.
func (Logistic) ProxConjugate(dst, y, step []float64, _ int) {
	for i, v := range y {
		dst[i] = -1 / (1 + math.Exp(logisticProx(v/step[i], 1/step[i])))
	}
}

func logisticProx(x, step float64) float64 {
	if x+step/2 < 0 {
		return -logisticProx(-x-step, step) // f(−u) = f(u) + u
	}
	// For u ≥ 0 the equation is concave, so Newton's method climbs to the root.
	u := max(x, 0)
	for range 1000 {
		p := 1 / (1 + math.Exp(u))
		move := (x - u + step*p) / (1 + step*p*(1-p))
		if u += move; !(move > 1e-9) {
			break
		}
	}
	return u
}

// Slice returns f, which is the same at every coordinate.
func (f Logistic) Slice(_, _ int) Separable { return f }

// ConjugateDomain returns −1 ≤ y ≤ 0.
func (Logistic) ConjugateDomain() Set { return interval{[]float64{-1}, zeros} }

// Convexity returns 0.
func (Logistic) Convexity() float64 { return 0 }

// Sizes are those of a margin of 1.
func (Logistic) Sizes(int) Sizes { return Sizes{Mean: 1, Largest: 1, Slope: 1, Curvature: 0.25} }
