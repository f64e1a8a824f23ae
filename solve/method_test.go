package solve

import (
	"math"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

func TestMethodNames(t *testing.T) {
	for text, want := range map[string]string{
		"pdhg":                              "pdhg:tau=auto",
		"pdhg:tau=0.010":                    "pdhg:tau=0.01",
		"diagonal":                          "diagonal",
		"admm":                              "admm:inner=bcd,tau=auto,p=1",
		"admm : p = 2 , tau=3e-06":          "admm:inner=bcd,tau=3e-6,p=2",
		"admm:inner=exact,tau=0.1":          "admm:inner=exact,tau=0.1",
		"admm:inner=exact,innertol=1e-12":   "admm:inner=exact,tau=auto,innertol=1e-12",
		"ct-block:ridge=0,form=pdhg":        "ct-block:inner=bcd,tau=auto,p=1",
		"diagonal:form=admm,overstep=2":     "diagonal:overstep=2,form=admm",
		"sweep":                             "sweep:tau=auto,p=1",
		"spdhg:tau=0.1":                     "spdhg:tau=0.1",
		"pdhg:relax=1,accel=0,restart=none": "pdhg:tau=auto",
		"columns:restart=halpern":           "columns:inner=bcd,tau=auto,p=1,restart=halpern",
		"pdhg:tau=1e30,ridge=0.5":           "pdhg:tau=1e30,ridge=0.5",
	} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%q is named %q, want %q", text, got, want)
		}
	}
}

func TestBadMethodsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                       `unknown preconditioner "": use pdhg, diagonal, admm, ct-block, ct-diagonal, block,`,
		"admm:inner=newton":      `unknown inner iterator "newton": use bcd,`,
		"admm:sigma=1":           `unknown setting "sigma"`,
		"admm:form=dual":         `unknown form "dual"`,
		"admm:tau":               `"tau" has no value`,
		"admm:tau=0":             "tau=0 is not allowed: use auto, or a positive number",
		"admm:tau=-1":            "tau=-1 is not allowed",
		"admm:tau=NaN":           "tau=NaN is not allowed",
		"admm:tau=inf":           "tau=inf is not allowed",
		"admm:tau=\x1b[2J":       `tau="\x1b[2J" is not allowed`,
		"admm:tau=0,01,p=1":      "tau=0,01 has a comma, which separates settings: write one number with a point, as in 0.01",
		"admm:p=0":               "p=0 is not allowed: use a whole number",
		"admm:p=1,2":             "p=1,2 is not allowed",
		"admm:p=2000000":         "p=2000000 is not allowed",
		"pdhg:relax=2":           "use a number between 0 and 2",
		"pdhg:relax=1.5,accel=1": "relax and accel each replace the outer step",
		"diagonal:accel=1":       "which diagonal does not have",
		"spdhg:restart=halpern":  "takes random steps",
		"sweep:inner=fista":      "always visits blocks",
		"admm:inner=activeset":   "use it with columns",
		"admm:p=1,p=2":           "p is set twice",
		"diagonal:tau=1":         "has no τ",
		"pdhg:p=2":               "has no inner iterations",
		"admm:inner=exact,p=2":   "runs to a tolerance",
		"admm:innertol=1e-9":     "innertol is where inner=exact stops",
	} {
		if _, err := ParseMethod(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParseMethod(f *testing.F) {
	for _, text := range everyMethod {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ParseMethod(text)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Errorf("%q: the message %q is not one plain line", text, err)
			}
			return
		}
		if again, err := ParseMethod(m.String()); err != nil || again != m {
			t.Errorf("%q reads back as %v, %v", m, again, err)
		}
	})
}

func TestNewSaysWhyNot(t *testing.T) {
	problems := gridProblems(3, 4)
	d, admm := problems["tvl1"].A, Method{Preconditioner: ADMM}
	for _, c := range []struct {
		p    Problem
		m    Method
		want string
	}{
		{problems["tvl1"], Method{Preconditioner: CTBlock}, "ct-block needs an operator of two blocks"},
		{problems["ct"], Method{Preconditioner: ADMM, Inner: Multigrid}, "inner=multigrid needs a z-subproblem that is a Poisson equation"},
		{problems["emd"], Method{Preconditioner: ADMM, Inner: Multigrid, Ridge: 1}, "without a ridge"},
		{problems["tvl1"], Method{Preconditioner: PDHG, Tau: math.NaN()}, "tau=NaN is not allowed"},
		{Problem{prox.Zero{}, prox.Norm2{}, d}, admm, "inner=bcd needs a g that separates"},
		{Problem{prox.Zero{}, prox.Zero{}, &linops.Gradient{Rows: 1 << 26, Cols: 1}}, admm, "transpose it"},
		{problems["tvl1"], Method{Preconditioner: PDHG, Accel: 1}, "accel needs a strongly convex f"},
		{problems["rof"], Method{Preconditioner: PDHG, Accel: 11}, "use at most 10"},
		{problems["emd"], Method{Preconditioner: Columns}, "columns needs an f that is piecewise"},
		{Problem{A: d}, admm, "needs F, G and A"},
		{Problem{prox.L1{Weight: 1, Center: []float64{1}}, prox.Zero{}, d}, admm, "in f: the ℓ₁ center has 1 entries, want 12"},
		{Problem{prox.Zero{}, prox.Zero{}, &linops.Gradient{}}, admm, "want at least one pixel"},
	} {
		if _, err := New(c.p, c.m, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
