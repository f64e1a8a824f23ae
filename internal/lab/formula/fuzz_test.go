package formula_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/solve"
)

func FuzzCompile(f *testing.F) {
	for _, source := range []string{
		"lambda/2*sum_squares(conv(x, k) - b) + norm21(b*grad(x)) + box(x, 0, inf)", "hinge(y*(2*A @ x)) + ball(x - sum(x), 1) - c @ x",
		"poisson(-x/3, photo) + zero(grad(grad(x)))", "logistic(S @ x*0) + huber(conv(x, c), 1e-3) + norm2(x + x) + nonneg(1 - x)",
		"norm21(grad(x) - w, axis=(0, 1)) + norm_inf(symgrad(w)[..., ::-2, None]) + sum(b*abs(x - b)); unknown w = grad(x); subject to 0 <= sum(x, axis=0) <= 1",
		"norm1(fft2c(z[:, None, None]*x) - b) + quantile(real(vec(x)) + u, 0.5) + norm21(x, groups=b); unknown u = 1; unknown x = 4x5; norm2(x) <= 3",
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
		if len(f.Options) > 0 && random.IntN(2) == 0 {
			args = append(args, f.Options[random.IntN(len(f.Options))]+"="+pick("0 1 -1 2 (0,1) (2,0) b c inf"))
		}
		return f.Name + "(" + strings.Join(args, ",") + ")"
	}
	draw = func(depth int) string {
		switch n := random.IntN(6); {
		case depth == 0 || n == 0:
			return pick("x x x x x x x u u b b photo k A S y c z hi lambda 0 1 -2 1e-200 1e140 inf")
		case n == 1:
			return call(depth - 1)
		case n == 2:
			return "(" + draw(depth-1) + ")[" + pick("0 -1 1: ::-1 :,0 ...,None None ...,::2 0,0 :1,:1") + "]"
		}
		return "(" + draw(depth-1) + pick("+ - - * * / @") + draw(depth-1) + ")"
	}
	for range 2000 {
		unknowns := "; unknown u = " + pick("1 2 x b photo grad(x) grad(photo) 2x4x5 z")
		posedOrRefused(t, call(2)+unknowns)
		posedOrRefused(t, "sum("+draw(3)+")"+unknowns)
		posedOrRefused(t, call(1)+pick("+ + - *")+call(1)+unknowns)
		posedOrRefused(t, "norm1(x - "+pick("b photo c z")+");"+draw(2)+pick("<= >= ==")+draw(1)+unknowns)
	}
}
