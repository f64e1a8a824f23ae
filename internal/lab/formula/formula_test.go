package formula_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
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
		"sum_squares(A @ x - y)":                       16 + 49 + 100,
		"λ/2 × norm1(c − x) + 7":                       6 + 7,
		"norm1(-lambda/3*A @ x)/sum(c)":                5,
		"c @ x - sum(x - c) + norm2(x*0 + c/norm2(c))": -3 + 4 + 1,
		"2*(norm1(x) + hinge(c*x)) - -1":               2*(3+5) + 1,
		"norm1(x - sum(x)/2 + 0*c)":                    3,
		"norm21(grad(x*c)) + 0*logistic(x)":            5,
		"norm1(grad(grad(S @ (A @ x))))":               0,
		"sum(conv(x, c) + 0*c)":                        (-2 + 2) + (-2 - 4),
		"sum(x/c) + box(x, -inf, c)":                   0,
		"sum(x/c) + box(-x, -c, 1.5)":                  math.Inf(1),
	} {
		p := compile(t, source, data()).Problem
		if got := objective(p, x); got != want && !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s = %g, want %g", source, got, want)
		}
	}
}

func TestTheDataGivesXItsShape(t *testing.T) {
	for source, want := range map[string]string{
		"norm21(grad(x)) + sum_squares(conv(x, k) - b)": "4×5",
		"norm1(b*x - photo)":                            "4×5×3",
		"norm1(b*grad(x)) + norm1(photo - x)":           "4×5×3",
		"norm1(grad(x) - grad(b))":                      "4×5",
		"norm1(grad(x) - c)":                            "a vector of 3",
		"poisson(x, b)":                                 "4×5",
		"hinge(y*(A @ x))":                              "a vector of 2",
		"y @ x + nonneg(x)":                             "a vector of 3",
		"sum_squares(y @ x - y)":                        "a number",
	} {
		if got := compile(t, source, data()).Unknowns[0].String(); got != want {
			t.Errorf("%s: x is %s, want %s", source, got, want)
		}
	}
}

func TestTheSplitIsInThePapersNotation(t *testing.T) {
	for source, want := range map[string]formula.Split{
		"lambda/2*sum_squares(conv(x, k) - b) + norm21(grad(x)) + nonneg(x)": {"δ(x ≥ 0)", "(λ/2)‖v₁ − b‖² + ‖v₂‖₂,₁", "(k∗x; Dx)"},
		"lambda*norm1(x) + sum_squares(y - A @ x)/2":                         {"λ‖x‖₁", "½‖y − v‖²", "Ax"},
		"norm1(2*grad(x - b)) + zero(b*(x - 1))":                             {"δ(b·(x − 1) = 0)", "‖2v + 2·D(−b)‖₁", "Dx"},
		"logistic(-y*(A @ x))":                                               {"0", "logistic(v)", "(−y)·Ax"},
		"norm1(x - c) + box(x, 0, inf)":                                      {"‖x − c‖₁ + δ(0 ≤ x ≤ ∞)", "0", "x"},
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

func TestAMistakeIsPointedAt(t *testing.T) {
	// The place is between the brackets « and ».
	for marked, want := range map[string]string{
		"λ*«nrom1»(x)":                   `unknown function "nrom1": did you mean norm1?`,
		"«l1»(x)":                        "did you mean norm1(e)?",
		"«cp.norm1»(x)":                  "did you mean norm1?",
		"«lamda»*norm1(x - b)":           `unknown name "lamda": did you mean lambda?`,
		"norm1(x - «B»)":                 "did you mean b?",
		"norm1(«A @ x - c»)":             `"A @ x" is a vector of 3 but "c" is a vector of 2`,
		"norm1(x - b) + norm1(«A @ x»)":  `"A" is 3×2 but "x" is 4×5`,
		"norm1(x - b) + norm1(«x*k»)":    `"x" is 4×5 but "k" is 3×3`,
		"norm1(x - b) - «norm2(x)»":      "negative weight, which is not convex",
		"«norm1(x - b)*norm2(x)»":        "not convex",
		"sum(«x*x» - b)":                 "not affine",
		"sum(«b/x»)":                     "not affine",
		"hinge(«norm1(x - b)»)":          "not affine",
		"norm1(conv(b, «x») - b)":        "a kernel must be data",
		"norm1(«x» @ c)":                 "left of @ must be data",
		"norm1(y*«S» @ x)":               "w * (A @ x)",
		"«x - b»":                        "is 4×5, but a term is a number",
		"«b*norm1(x)»":                   "must be a number",
		"«norm21(x - b)»":                "takes a gradient",
		"«huber(x - b)»":                 "write huber(e, d)",
		"«huber(x - b, 0)»":              "d must be a number above 0",
		"«poisson(x, -b)»":               "counts cannot be negative",
		"«box(x, b, 2)»":                 "the box is empty",
		"«ball(x - b, -1)»":              "r must be",
		"norm1(x/(«c - 1»))":             "divides by zero",
		"«norm1(x - b*inf)»":             "only box takes inf",
		"norm2(x - b)«^»2":               "sum_squares",
		"norm1(x) + nonneg(«x >= 0»)":    "--subject-to",
		"0«,»5*norm1(x)":                 "decimals with a point",
		"norm1(«A.T» @ x)":               "no attributes",
		"norm1(«project(x - b)»)":        "needs a scanner",
		"«norm1(x)»":                     "add --shape",
		"«norm1(b)»":                     "call the unknown x",
		"«0*norm1(x - b)»":               "every weight is 0",
		"norm1(x - b«»":                  "add )",
		strings.Repeat("(", 33) + "«x»":  "the limit is 32 brackets",
		strings.Repeat(" ", 2001) + "«»": "the limit is 2000 characters",
	} {
		source := strings.NewReplacer("«", "", "»", "").Replace(marked)
		_, err := try(source, data())
		m, ok := errors.AsType[*formula.Mistake](err)
		if !ok {
			t.Errorf("%s: got %v", source, err)
		} else if got := fmt.Sprintf("%s«%s»%s", source[:m.Start], source[m.Start:m.End], source[m.End:]); got != marked || !strings.Contains(m.Message, want) {
			t.Errorf("got %s: %s\nwant %s: %s", got, m.Message, marked, want)
		}
	}
}

func TestAGuestsFormulaCostsLittleMoreThanTheHosts(t *testing.T) {
	host, _ := formula.Parse("sum_squares(conv(x, k/sum(k)) - b)")
	for source, allowed := range map[string]bool{
		"norm1(conv(x, k / sum(k)) - b) + norm21(grad(x))": true,
		"norm1(conv(x, b))":                     false,
		"norm1(x - conv(b, b))":                 false,
		strings.Repeat("norm1(x) + ", 12) + "1": true,
		strings.Repeat("norm1(x) + ", 13) + "1": false,
	} {
		if f, _ := formula.Parse(source); (f.CheckCost(host) == nil) != allowed {
			t.Errorf("%s: got %v", source, f.CheckCost(host))
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, source := range []string{
		"lambda/2*sum_squares(conv(x, k) - b) + norm21(b*grad(x)) + box(x, 0, inf)", "hinge(y*(2*A @ x)) + ball(x - sum(x), 1) - c @ x",
		"poisson(-x/3, photo) + zero(grad(grad(x)))", "logistic(S @ x*0) + huber(conv(x, c), 1e-3) + norm2(x + x) + nonneg(1 - x)",
	} {
		f.Add(source)
	}
	f.Fuzz(posedOrRefused)
}

// posedOrRefused wants either a mistake with a place, or a problem that a solver can try.
func posedOrRefused(t *testing.T, source string) {
	sum, err := try(source, data())
	if err != nil {
		if m, ok := errors.AsType[*formula.Mistake](err); !ok || m.Start > m.End || m.End > len(source) || strings.ContainsAny(m.Error(), "\n\x1b") {
			t.Fatalf("%q: %#v", source, err)
		}
		return
	}
	p, split, last := sum.Problem, sum.Split, sum.Unknowns[len(sum.Unknowns)-1]
	if _, n := p.A.Dims(); n != last.Offset+last.Reals() || slices.ContainsFunc(split.Lines(), func(s string) bool { return strings.Contains(s, "%!") }) {
		t.Fatalf("%q: %d unknowns for %s, split as %q", source, n, last, split)
	}
	// Extreme numbers may be refused, but nothing may panic.
	if s, err := solve.New(p, solve.Best(p), 1); err == nil {
		s.Step()
		s.Check(solve.Goal{Tol: 1e-6})
	}
}

// Random bytes seldom parse, so this draws from the grammar.
func TestAnyWellFormedFormulaIsPosedOrRefused(t *testing.T) {
	random, functions := rand.New(rand.NewPCG(1, 2)), formula.Functions()
	pick := func(words string) string { return strings.Fields(words)[random.IntN(len(strings.Fields(words)))] }
	var draw func(depth int) string
	call := func(depth int) string {
		f := functions[random.IntN(len(functions))]
		args := []string{draw(depth)}
		for range f.Parameters[1:] {
			args = append(args, draw(0))
		}
		return f.Name + "(" + strings.Join(args, ",") + ")"
	}
	draw = func(depth int) string {
		switch n := random.IntN(6); {
		case depth == 0 || n == 0:
			return pick("x x x x x x b b photo k A S y c lambda 0 1 -2 1e-200 1e140 inf")
		case n == 1:
			return call(depth - 1)
		}
		return "(" + draw(depth-1) + pick("+ - - * * / @") + draw(depth-1) + ")"
	}
	for range 20_000 {
		posedOrRefused(t, call(2))
		posedOrRefused(t, call(1)+pick("+ + - *")+call(1))
	}
}
