package prox_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

func same(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*(1+math.Abs(b)) }

func TestValuesMatchTheirFormulas(t *testing.T) {
	x := []float64{-2, 0.25, 3}
	for name, c := range map[string]struct {
		f    prox.Function
		want float64
	}{
		"huber":    {prox.Huber(1), 1.5 + 0.25*0.25/2 + 2.5},
		"hinge":    {prox.Hinge(), 3 + 0.75},
		"logistic": {prox.Logistic{}, math.Log((1 + math.Exp(2)) * (1 + math.Exp(-0.25)) * (1 + math.Exp(-3)))},
		"poisson":  {prox.Shift(prox.Poisson{Counts: []float64{0, 2, 3}}, []float64{-3, 0, 0}), 1 + (0.25 - 2 + 2*math.Log(8))},
		"norm2":    {prox.Scale(prox.Norm2{}, 2), 2 * math.Sqrt(13.0625)},
		"box":      {prox.Box(-1, 5), math.Inf(1)},
	} {
		if got := c.f.Value(x); !same(got, c.want) {
			t.Errorf("%s is %v, want %v", name, got, c.want)
		}
	}
}

func TestPiecewiseCalculusKeepsValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	c, d := vector(random, -1, 1), vector(random, -2, 2)
	d[2] = 0
	functions := []prox.Function{
		prox.L1{Weight: 2, Center: c}, prox.SquaredL2{Weight: 3, Center: c}, prox.SquaredL2{Weight: 0.5}, prox.Huber(0.3), prox.Hinge(),
		prox.Linear(0.7), prox.Shift(prox.Linear(d...), c), prox.Box(-2.5, math.Inf(1)),
	}
	added := 0
	for _, f := range functions {
		p := prox.Canonical(f).(prox.Piecewise)
		for _, g := range functions {
			x := vector(random, -3, 3)
			if got, want := prox.Shift(prox.Scale(f, 1.7), c).Value(x), 1.7*f.Value(floats.SubTo(make([]float64, size), x, c)); !same(got, want) {
				t.Errorf("scaled and shifted, %v is %v, want %v", f, got, want)
			}
			if stretched, ok := p.Stretch(d); !ok || !same(stretched.Value(x), f.Value(floats.MulTo(make([]float64, size), x, d))) {
				t.Errorf("stretched, %v is %v", f, stretched)
			}
			if sum, ok := p.Add(prox.Canonical(g).(prox.Piecewise), size); ok {
				added++
				if got, want := sum.Value(x), f.Value(x)+g.Value(x); !same(got, want) {
					t.Errorf("%v + %v is %v, want %v", f, g, got, want)
				}
			}
		}
	}
	// All pairs with one of the three linear functions, the quadratics with each other, and
	// each of the other three with itself.
	if want := 64 - 25 + 4 + 3; added != want {
		t.Errorf("%d sums were formed, want %d", added, want)
	}
}

func TestDomainsHoldWhereTheFunctionsAreFinite(t *testing.T) {
	forEach(t, func(t *testing.T, f prox.Function, x, step, p []float64) {
		f = prox.Canonical(f)
		y, nearest := floats.SubTo(make([]float64, size), x, p), make([]float64, size)
		floats.Div(y, step)
		for set, point := range map[*prox.Set][]float64{new(prox.DomainOf(f)): p, new(prox.ConjugateDomainOf(f)): y} {
			if *set == nil {
				continue
			}
			if (*set).Project(nearest, point); !floats.EqualApprox(nearest, point, 1e-9) {
				t.Fatalf("%v lies outside %v", point, *set)
			}
			if gauge := (*set).Gauge(x); gauge > 1 && !math.IsInf(gauge, 1) {
				scaled := floats.ScaleTo(make([]float64, size), 1/gauge, x)
				if (*set).Project(nearest, scaled); !floats.EqualApprox(nearest, scaled, 1e-9) {
					t.Fatalf("%v over its gauge %v lies outside %v", x, gauge, *set)
				}
			}
		}
	})
}

type wrongConjugate struct{ prox.SquaredL2 }

func (f wrongConjugate) Conjugate(y []float64) float64 { return f.SquaredL2.Conjugate(y) / 2 }

func TestCheckConjugateFindsAMistake(t *testing.T) {
	err := prox.CheckConjugate(wrongConjugate{prox.SquaredL2{Weight: 1}}, size)
	if err == nil || !strings.Contains(err.Error(), "the Conjugate of prox_test.wrongConjugate") {
		t.Errorf("got %v", err)
	}
}
