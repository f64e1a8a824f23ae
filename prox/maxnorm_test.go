package prox_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/prox"
)

// u is the proximal point of x if and only if y = (x − u)/step has f(u) + f*(y) = ⟨u, y⟩.
func TestTheMaxNormAndItsBallHaveExactProximalMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 400 {
		n, isComplex := 2+2*random.IntN(6), trial%2 == 1
		x, step, center := make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range x {
			x[i], center[i] = random.NormFloat64()*math.Pow(10, float64(trial%5-2)), random.NormFloat64()
			step[i] = math.Exp(2 * random.NormFloat64())
		}
		for _, f := range []prox.Function{
			prox.MaxNorm{Complex: isComplex}, prox.Shift(prox.Scale(prox.MaxNorm{Complex: isComplex}, 3), center),
			prox.L1Ball{Radius: 2, Complex: isComplex}, prox.Shift(prox.L1Ball{Radius: float64(trial % 3), Complex: isComplex}, center),
		} {
			u, y := slices.Clone(x), make([]float64, n)
			f.Prox(u, u, step)
			floats.Div(floats.SubTo(y, x, u), step)
			if gap := f.Value(u) + f.Conjugate(y) - floats.Dot(u, y); !(math.Abs(gap) <= 1e-8*(1+floats.Norm(y, 2))*(1+floats.Norm(u, 2))) {
				t.Fatalf("trial %d: %v leaves a gap of %g", trial, f, gap)
			}
		}
	}
	if got := (prox.MaxNorm{Complex: true}).Value([]float64{3, -4.5, 4, 0}); got != 5 {
		t.Errorf("the largest modulus is %g, want 5", got)
	}
}
