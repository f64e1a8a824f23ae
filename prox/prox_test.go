package prox_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

const size = 6

func vector(random *rand.Rand, low, high float64) []float64 {
	v := make([]float64, size)
	for i := range v {
		v[i] = low + (high-low)*random.Float64()
	}
	return v
}

// forEach runs check on every function, at random points with unequal steps.
func forEach(t *testing.T, check func(t *testing.T, f prox.Function, x, step, p []float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	c := vector(random, -1, 1)
	for _, f := range []prox.Function{
		prox.Zero{}, prox.L1{Weight: 0.7}, prox.L1{Weight: 1.3, Center: c}, prox.SquaredL2{Weight: 2},
		prox.SquaredL2{Weight: 0.4, Center: c}, prox.LinearBox{Slope: c, Lower: -0.5, Upper: 1}, prox.Point{Center: c}, prox.L21{},
		prox.Blocks{{Size: 2, Function: prox.SquaredL2{Weight: 1, Center: c[:2]}}, {Size: 4, Function: prox.L1{Weight: 1, Center: c[2:]}}},
		prox.Huber(0.4), prox.Hinge(), prox.Linear(c...), prox.Box(0, math.Inf(1)), prox.Logistic{}, prox.Norm2{},
		prox.Ball{Radius: 1.5, Center: c}, prox.Poisson{Counts: []float64{0, 1, 2, 0.5, 7, 0}},
		prox.Shift(prox.Scale(prox.L21{}, 0.3), c), prox.Shift(prox.Scale(prox.Logistic{}, 30), c), prox.Scale(prox.Shift(prox.Norm2{}, c), 2),
		prox.Shift(prox.Scale(prox.Huber(0.5), 3), c), prox.Shift(prox.Box(-1, 0.5), c),
		prox.Canonical(&prox.L1{Weight: 1.3, Center: c}), prox.Canonical(prox.Point{Center: c}), prox.Canonical(prox.SquaredL2{Weight: 3, Center: c}),
		prox.Piecewise{Center: c, Smoothing: []float64{0.3}, MinSlope: []float64{-1}, MaxSlope: []float64{2}, Lower: []float64{-0.2}, Upper: []float64{0.6}},
		prox.Concat{{Size: 4, Function: prox.L21{}}, {Size: 2, Function: prox.Hinge()}},
		prox.Concat{{Size: 4, Function: prox.Huber(1)}, {Size: 2, Function: prox.Hinge()}}.Join(),
	} {
		t.Run(fmt.Sprintf("%T", f), func(t *testing.T) {
			if err := prox.Check(f, size); err != nil {
				t.Fatal(err)
			}
			if err := prox.CheckConjugate(f, size); err != nil {
				t.Error(err)
			}
			for range 200 {
				x, step := vector(random, -3, 3), vector(random, 0.05, 2)
				p := slices.Clone(x)
				f.Prox(p, p, step)
				check(t, f, x, step, p)
			}
		})
	}
}

// p = prox(x) exactly when y = (x − p)/step is a subgradient at p, that is, when
// Fenchel's inequality f(p) + f*(y) ≥ ⟨p, y⟩ is an equality.
func TestProxMeetsFenchelsEquality(t *testing.T) {
	forEach(t, func(t *testing.T, f prox.Function, x, step, p []float64) {
		y := floats.SubTo(make([]float64, size), x, p)
		floats.Div(y, step)
		if gap := f.Value(p) + f.Conjugate(y) - floats.Dot(p, y); !(math.Abs(gap) < 1e-10) {
			t.Fatalf("at %v with steps %v the gap is %g", x, step, gap)
		}
		if gap := f.Value(p) + f.Conjugate(x) - floats.Dot(p, x); !(gap > -1e-10) {
			t.Fatalf("Fenchel's inequality fails by %g at %v", gap, x)
		}
	})
}

// x = prox_f(x) + step·prox_f*(x/step), the second with steps 1/step.
func TestMoreausIdentity(t *testing.T) {
	forEach(t, func(t *testing.T, f prox.Function, x, step, p []float64) {
		separable, ok := f.(prox.Separable)
		if !ok {
			return
		}
		y := floats.DivTo(make([]float64, size), x, step)
		inverse := floats.DivTo(make([]float64, size), slices.Repeat([]float64{1}, size), step)
		for _, cut := range [][2]int{{0, 1}, {1, 3}, {3, size}} {
			part := y[cut[0]:cut[1]]
			separable.ProxConjugate(part, part, inverse[cut[0]:cut[1]], cut[0])
		}
		floats.Mul(y, step)
		if floats.Add(y, p); !floats.EqualApprox(y, x, 1e-12) {
			t.Fatalf("the parts add up to %v, want %v", y, x)
		}
	})
}

func TestCheckNamesTheCause(t *testing.T) {
	for want, f := range map[string]prox.Function{
		"weight is -1":         prox.L1{Weight: -1},
		"weight is 0":          prox.SquaredL2{},
		"NaN at index 1":       prox.Point{Center: []float64{0, math.NaN(), 0}},
		"2 entries, want 3":    prox.LinearBox{Slope: []float64{1, 2}},
		"the box is [1, 0]":    prox.LinearBox{Lower: 1},
		"pairs its entries":    prox.L21{},
		"cover 2 entries":      prox.Blocks{{Size: 2, Function: prox.Zero{}}},
		"block 0 needs a func": prox.Blocks{{Size: 3}},
	} {
		if err := prox.Check(f, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func ExampleL1() {
	x := []float64{-3, 0.5, 2}
	prox.L1{Weight: 1}.Prox(x, x, []float64{1, 1, 1})
	fmt.Println(x)
	// Output: [-2 0 1]
}
