package formula_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/testing/testenv"
)

var (
	kindsOfX = []array.Layout{
		array.Of(5), array.Of(3, 4), array.Picture(2, 4, 3), array.Of(3, 2, 2), array.Field(2, 3), array.Field(2, 2, 2),
		{Shape: []int{4}, Complex: true}, {Shape: []int{3, 2}, Complex: true}, {Shape: []int{2, 2, 3}, Colour: true, Complex: true},
	}
	onModuli     = strings.Fields("norm1 norm2 sum_squares norm_inf norm21 axis groups ball zero == norm1<= norm2<=")
	onRealsAlone = strings.Fields("huber quantile poisson hinge logistic softplus pos abs square sum nonneg box <= >= chain norm_inf<=")
)

// newArrayExample has the unknowns x, u like it, and the number c. A shift moves them all.
func newArrayExample(seed uint64, x array.Layout, shift float64) *example {
	ex := &example{Rand: rand.New(rand.NewPCG(seed, 13)), env: formula.Scope{X: x, Data: map[string]array.Array{"shift": array.Number(shift)}}}
	ex.unknowns, ex.shift = []string{"u = x", "c = 1"}, shift
	ex.inside = ex.normals(2*x.Reals() + x.Parts())
	return ex
}

// variables lays out the unknowns, as the reference solver has them.
func (ex *example) variables() []formula.Variable {
	x := ex.env.X
	return []formula.Variable{{"x", x, 0}, {"u", x, x.Reals()}, {"c", array.Layout{Shape: []int{1}, Complex: x.Complex}, 2 * x.Reals()}}
}

func (ex *example) unknown(k int) plain {
	v := ex.variables()[k]
	return plain{v.Name, v.Layout, func(unknowns map[string]tensor) tensor { return unknowns[v.Name] }}
}

// dense returns e's matrix, by its products with the unit vectors.
func (ex *example) dense(e plain) *mat.Dense {
	a := mat.NewDense(e.Reals(), len(ex.inside), nil)
	for j := range ex.inside {
		unit, unknowns := make([]float64, len(ex.inside)), map[string]tensor{}
		unit[j] = 1
		for _, v := range ex.variables() {
			unknowns[v.Name] = fromReals(v.Layout, unit[v.Offset:])
		}
		for i, v := range e.of(unknowns).values {
			if a.Set(i, j, real(v)); e.Complex {
				a.Set(e.Size()+i, j, imag(v))
			}
		}
	}
	return a
}

// anchor fits each unknown to data, so that there is a minimum.
func (ex *example) anchor() {
	for k := range ex.variables() {
		ex.addPlain([]string{"sum_squares", "sum_squares", "norm1", "norm2"}[ex.IntN(4)], ex.unknown(k))
	}
}

func (ex *example) addPlain(function string, e plain) {
	if e.Complex && (!slices.Contains(onModuli, function) || !ex.env.X.Complex) { // a complex offset would make x complex
		e = e.part([]string{"real", "imag"}[ex.IntN(2)])
	}
	if function == "norm21" && e.Components == 0 {
		function = "axis"
	}
	if function == "axis" && len(e.Shape) == 0 {
		function = "norm1"
	}
	ex.addOn(function, e.text, ex.dense(e), e.Layout)
}

// addComposed appends a function of some constructs, one after another.
func (ex *example) addComposed(function string) {
	e := ex.unknown(ex.IntN(4) / 3)
	for range ex.IntN(5) {
		e, _ = ex.apply(constructs[ex.IntN(len(constructs))], e)
	}
	if ex.addPlain(function, e); function == "sum" { // bounded below only by something more
		ex.addPlain("sum_squares", e)
	}
}

func anyFunction(ex *example) string {
	all := slices.Concat(onModuli, onRealsAlone)
	return all[ex.IntN(len(all))]
}

// solverPoint returns a point of the reference solver's, as saddle stores it.
func (ex *example) solverPoint(point []float64) (x []float64) {
	for _, v := range ex.variables() {
		x = append(x, fromNumPy(v.Layout, point[v.Offset:][:v.Reals()]).Values...)
	}
	return x
}

func hasItsValue(t *testing.T, ex *example) {
	t.Helper()
	m := compile(t, ex.text(), ex.env)
	// A step from the feasible point shows whether the constraints are the right ones.
	for _, step := range []float64{0, 0.05} {
		point := floats.AddScaledTo(make([]float64, len(ex.inside)), ex.inside, step, ex.normals(len(ex.inside)))
		want, byTerms, x := 0.0, 0.0, ex.solverPoint(point)
		for _, term := range ex.terms {
			if want += term.exact(point); term.function == "zero" { // rounding leaves no point exactly on it
				return
			}
		}
		for _, term := range m.Terms {
			byTerms += term.Value(x)
		}
		for _, got := range []float64{objective(m.Problem, x), byTerms} {
			if got != want && !(math.Abs(got-want) <= 1e-9*(1+math.Abs(want))) {
				t.Fatalf("for an x that is %s, %s is %g, want %g", ex.env.X, ex.text(), got, want)
			}
		}
	}
}

func TestEachFunctionAndConstructOnEachKindOfArray(t *testing.T) {
	for k, x := range kindsOfX {
		for _, function := range slices.Concat(onModuli, onRealsAlone) {
			ex := newArrayExample(uint64(k), x, 0)
			ex.anchor()
			ex.addPlain(function, ex.unknown(0))
			hasItsValue(t, ex)
		}
		for _, construct := range constructs {
			ex := newArrayExample(uint64(k), x, 0)
			if e, ok := ex.apply(construct, ex.unknown(0)); ok {
				ex.anchor()
				ex.addPlain("norm1", e)
				hasItsValue(t, ex)
			}
		}
	}
}

func TestComposedConstructsHaveTheValueThatTheySay(t *testing.T) {
	seeds(t, 2, 20, func(t *testing.T, batch int) {
		for seed := 100 * batch; seed < 100*batch+100; seed++ {
			ex := newArrayExample(uint64(seed), kindsOfX[seed%len(kindsOfX)], 0)
			ex.anchor()
			ex.addComposed(anyFunction(ex))
			hasItsValue(t, ex)
		}
	})
}

func TestEachConstructMeetsTheReference(t *testing.T) {
	for k, construct := range constructs {
		t.Run(construct, func(t *testing.T) {
			t.Parallel()
			for kind := k; ; kind++ {
				ex := newArrayExample(uint64(k), kindsOfX[kind%len(kindsOfX)], 0)
				if e, ok := ex.apply(construct, ex.unknown(0)); ok {
					ex.anchor()
					ex.addPlain("norm1", e)
					meetsReference(t, ex)
					return
				}
			}
		})
	}
}

// Each seed has its own function, and one of the changes that leave the answer known.
func TestRandomSumsOfArraysMeetTheReference(t *testing.T) {
	functions := slices.Concat(onModuli, onRealsAlone)
	seeds(t, len(functions), 5*len(functions), func(t *testing.T, seed int) {
		change, shift := seed/len(functions)%5, 0.0
		if change == 2 {
			shift = math.Pow(10, float64(4+seed%5))
		}
		ex := newArrayExample(uint64(seed), kindsOfX[seed%len(kindsOfX)], shift)
		ex.anchor()
		ex.addComposed(functions[seed%len(functions)])
		for range min(change, ex.IntN(3)) {
			ex.addComposed(anyFunction(ex))
		}
		switch change {
		case 3:
			ex.factor = math.Pow(10, float64(ex.IntN(17)-8))
		case 4:
			ex.constraints = append(ex.constraints, fmt.Sprintf("-1e%d <= real(x - 2*u) <= 1e%[1]d", 6+ex.IntN(25)))
		}
		meetsReference(t, ex)
	})
}

// seeds runs a test on so many seeds, of which all but the quick ones are slow.
func seeds(t *testing.T, quick, all int, test func(t *testing.T, seed int)) {
	for seed := range all {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if t.Parallel(); seed >= quick {
				testenv.Slow(t)
			}
			test(t, seed)
		})
	}
}
