package formula_test

import (
	"math"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

func try(source string, env formula.Scope) (*formula.Model, error) {
	f, err := formula.Parse(source)
	if err != nil {
		return nil, err
	}
	checked, err := f.Check(env)
	if err != nil {
		return nil, err
	}
	return checked.Build()
}

func compile(t *testing.T, source string, env formula.Scope) *formula.Model {
	t.Helper()
	sum, err := try(source, env)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return sum
}

func counting(shape array.Layout) array.Array {
	a := array.Array{Layout: shape, Values: make([]float64, shape.Size())}
	for i := range a.Values {
		a.Values[i] = float64(i + 1)
	}
	return a
}

func data() formula.Scope {
	return formula.Scope{Data: map[string]array.Array{
		"lambda": array.Number(3), "b": counting(array.Picture(4, 5, 1)), "photo": counting(array.Picture(4, 5, 3)),
		"k": counting(array.Picture(3, 3, 1)), "A": counting(array.Picture(3, 2, 1)), "S": array.Matrix(linops.Identity(3)),
		"z": array.FromNumPy(array.Of(2), []float64{1, 2}, []float64{0, -1}), "hi": array.Vector([]float64{1, math.Inf(1)}),
		"y": counting(array.Of(3)), "c": counting(array.Of(2)),
	}}
}

func objective(p solve.Problem, x []float64) float64 {
	m, _ := p.A.Dims()
	ax := make([]float64, m)
	p.A.Apply(ax, x)
	return p.F.Value(x) + p.G.Value(ax)
}

func TestRandomSumsHaveTheValueThatTheySay(t *testing.T) {
	for seed := range uint64(300) {
		ex := randomSum(seed, 4)
		if strings.Contains(ex.text(), "zero") { // rounding leaves no point exactly on it
			continue
		}
		p := compile(t, ex.text(), ex.env).Problem
		if got, want := objective(p, ex.inside), smoothed(ex.terms, ex.inside, 1e-14); !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
			t.Errorf("seed %d: %s is %g, want %g", seed, ex.text(), got, want)
		}
	}
}

func TestValues(t *testing.T) {
	x := []float64{1, -2}
	for source, want := range map[string]float64{
		"sum_squares(A @ x - y)":                                             16 + 49 + 100,
		"λ/2 × norm1(c − x) + 7":                                             6 + 7,
		"norm1(-lambda/3*A @ x)/sum(c)":                                      5,
		"c @ x - sum(x - c) + norm2(x*0 + c/norm2(c))":                       -3 + 4 + 1,
		"2*(norm1(x) + hinge(c*x)) - -1":                                     2*(3+5) + 1,
		"norm1(x - sum(x)/2 + 0*c)":                                          3,
		"norm21(grad(x*c)) + 0*logistic(x)":                                  5,
		"norm21(-conv(grad(x), 2) + 1) + 0*(c @ x)":                          7,
		"norm1(grad(grad(S @ (A @ x))))":                                     0,
		"sum(conv(x, c) + 0*c)":                                              (-2 + 2) + (-2 - 4),
		"sum(huber(x, 1)) + sum(abs(x) + square(x - c)/2 + 1) + sum(pos(x))": 2 + (3 + 8 + 2) + 1,
		"norm(x, 1) + norm(x*c, inf) + norm(x[0]) + sum(abs(-c))":            3 + 4 + 1 + 3,
		"quantile(x - c, q=0.25) + softplus(0*x) - softplus(0*c)":            3,
		"sum(x) + box(x, -hi - 1, hi); subject to x <= hi":                   -1,
		"sum(x); subject to -c >= x - 1":                                     math.Inf(1),
		"sum(x/c) + box(x, -inf, c)":                                         0,
		"sum(x/c) + box(-x, -c, 1.5)":                                        math.Inf(1),
	} {
		p := compile(t, source, data()).Problem
		if got := objective(p, x); got != want && !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s = %g, want %g", source, got, want)
		}
	}
}

func TestTheDataGivesXItsShape(t *testing.T) {
	for source, want := range map[string]string{
		"norm21(grad(x)) + sum_squares(conv(x, k) - b)":           "4×5",
		"norm1(b*x - photo)":                                      "4×5×3",
		"norm1(b*grad(x)) + norm1(photo - x)":                     "4×5×3",
		"norm1(grad(x) - grad(b))":                                "4×5",
		"norm1(grad(x) - c)":                                      "a vector of 3",
		"sum(x); subject to A @ x <= y":                           "a vector of 2",
		"norm1(A @ x - b[:3])":                                    "2×5",
		"norm1(x - z)":                                            "a complex vector of 2",
		"norm1(x - z); unknown x = real(z)":                       "a vector of 2",
		"norm1(fft2c(x)) + norm1(x - b)":                          "4×5",
		"norm1(fft2c(grad(b)*x) - grad(b))":                       "4×5",
		"norm21(grad(x) - w) + norm1(x - b); unknown w = grad(x)": "4×5",
		"norm1(x - u); unknown u = 2x3x4":                         "2×3×4",
		"poisson(x, b)":                                           "4×5",
		"hinge(y*(A @ x))":                                        "a vector of 2",
		"y @ x + nonneg(x)":                                       "a vector of 3",
		"sum_squares(y @ x - y)":                                  "a number",
	} {
		if got := compile(t, source, data()).Unknowns[0].String(); got != want {
			t.Errorf("%s: x is %s, want %s", source, got, want)
		}
	}
}

func TestTheSplitIsInThePapersNotation(t *testing.T) {
	for source, want := range map[string]formula.Split{
		"lambda/2*sum_squares(conv(x, k) - b) + norm21(grad(x)) + nonneg(x)":        {"δ(x ≥ 0)", "(λ/2)‖v₁ − b‖² + ‖v₂‖₂,₁", "(k∗x; Dx)"},
		"lambda*norm1(x) + sum_squares(y - A @ x)/2":                                {"λ‖x‖₁", "½‖y − v‖²", "Ax"},
		"norm1(2*grad(x - b)) + zero(b*(x - 1))":                                    {"δ(b·(x − 1) = 0)", "‖2v + 2·D(−b)‖₁", "Dx"},
		"softplus(2*A @ x - y); 0 <= x <= 1":                                        {"δ(0 ≤ x ≤ 1)", "softplus(−v − y)", "−2Ax"},
		"sum(x); subject to A @ x == y; norm2(x[1:]) <= 1":                          {"Σ(x)", "δ(v₁ − y = 0) + δ(‖v₂‖₂ ≤ 1)", "(Ax; x[1:])"},
		"norm21(grad(x - b) - w, axis=0) + norm21(symgrad(w)); unknown w = grad(x)": {"0", "norm21(v₁ + D(−b), axis=0) + ‖v₂‖₂,₁", "(Dx − w; Ew)"},
		"norm1(grad(x)) + huber(b*grad(x), 1) + 2*norm1(grad(x)) + norm2(x - b)":    {"‖x − b‖₂", "‖v₁‖₁ + huber(v₂, 1) + 2‖v₁‖₁", "(Dx; b·Dx)"},
		"logistic(-y*(A @ x))":                                                      {"0", "logistic(v)", "(−y)·Ax"},
		"norm1(x - c) + box(x, 0, inf)":                                             {"‖x − c‖₁ + δ(0 ≤ x ≤ ∞)", "0", "x"},
	} {
		if got := compile(t, source, data()).Split; got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestAFactorLeavesAGradientPlain(t *testing.T) {
	p := compile(t, "sum_squares(b - x) + norm21(-grad(3*x)/2)", data()).Problem
	if d, ok := p.A.(*linops.Gradient); !ok || d.Weights != nil {
		t.Errorf("A is %#v", p.A)
	}
}

func TestATableStaysDenseBesideAnIntercept(t *testing.T) {
	p := compile(t, "hinge(y*(A @ x + u)); unknown u = 1", data()).Problem
	if _, ok := p.A.(*linops.Dense); !ok || objective(p, []float64{1, -2, 4}) != 0+3+10 {
		t.Errorf("A is %#v", p.A)
	}
}

// The values are NumPy's, and for conv SciPy's.
func TestShapesAndOrdersAreNumPys(t *testing.T) {
	wave := func(k float64, l array.Layout) array.Array {
		values := make([]float64, l.Reals())
		for i := range values {
			n := float64(i%l.Size() + 1)
			values[i] = math.Sin((k + float64(i/l.Size())/2) * n * n)
		}
		return fromNumPy(l, values)
	}
	grey, colour, volume, spins := array.Of(4, 5), array.Picture(4, 5, 3), array.Of(3, 4, 5), array.Layout{Shape: []int{3, 5}, Complex: true}
	data := map[string]array.Array{
		"b": wave(2, grey), "photo": wave(3, colour), "V": wave(4, volume), "S": wave(5, array.Layout{Shape: []int{2, 3, 5}, Complex: true}),
		"k": wave(6, array.Of(2, 3, 2)), "A": wave(7, array.Of(2, 60)), "r": wave(8, array.Of(5)), "B": wave(9, array.Of(2, 4)),
	}
	for _, c := range []struct {
		x      array.Layout
		source string
		want   float64
	}{
		{grey, "norm1(x[1:, ::-2] - b[:-1, :3])", 4.45906607441},
		{grey, "sum_squares(x[:, None]*b[None, -2:] - r)", 24.8636955237},
		{grey, "norm1(B @ x - r)", 7.56330449937},
		{grey, "sum_squares(vec(b) - I @ x)", 22.6337772065},
		{grey, "norm21(grad(grad(x)))", 62.045908978},
		{grey, "norm21(symgrad(grad(x)*b))", 20.1143786103},
		{colour, "sum_squares(A @ x)", 5.84268647008},
		{colour, "norm21(grad(x), axis=(0, 3))", 39.9489115246},
		{colour, "norm21(b*grad(x))", 39.7779654324},
		{colour, "norm1(sum(x, axis=-1) - b)", 22.0502139552},
		{colour, "sum_squares(A @ vec(x))", 30.2864952165},
		{colour, "norm1(x[..., 1] - photo[:, :, 2])", 18.5194051009},
		{volume, "norm21(grad(x))", 79.084457471},
		{volume, "norm21(grad(x, axes=(1, 2)), axis=(0, 1))", 40.7876435491},
		{volume, "sum_squares(conv(x, k) - V)", 185.754033066},
		{volume, "norm_inf(sum(x, axis=(0, 2)))", 5.62803337627},
		{spins, "sum_squares(r*fft2c(S*x) - S)", 46.0937733412},
		{spins, "norm1(grad(x))", 33.0315650474},
		{spins, "norm21(grad(x/S[0]))", 46.4713352284},
		{spins, "norm_inf(x - S[1]) + sum(imag(x*S[0]))", 1.94235237301},
	} {
		data["I"] = array.Matrix(linops.Identity(20))
		p := compile(t, c.source, formula.Scope{Data: data, X: c.x}).Problem
		if got := objective(p, wave(1, c.x).Values); !(math.Abs(got-c.want) < 1e-9) {
			t.Errorf("%s = %.12g, want %.12g", c.source, got, c.want)
		}
	}
}
