package formula_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
)

func TestAMistakeIsPointedAt(t *testing.T) {
	// The place is between the brackets « and ».
	for marked, want := range map[string]string{
		"norm1(«abs» - x)":                                 "abs is a function: write abs(e)",
		"«norm21(x)» + zero(x - c)":                        "no axis of components",
		"«norm21(A @ x)»":                                  "no axis of components",
		"«norm21(x - b, 0, b)»":                            "not both",
		"norm21(x - b, «axes=0»)":                          "norm21 takes no axes=: write norm21(e, axis=…, groups=…)",
		"norm21(x - b, axis=(0, «2»))":                     `there is no axis 2: "x - b" is 4×5`,
		"norm1(grad(x - b, axes=(1, «-1»)))":               "axis 1 is given twice",
		"sum_squares(«A * x - y»)":                         "a matrix product is written with @",
		"sum_squares(«k*x - y»)":                           "a matrix product is written with @",
		"norm1(x - y) + norm1(«A*x»)":                      "a matrix product is written with @",
		"norm1((x - b)[«4»])":                              "index 4 is out of range: axis 0",
		"norm1((x - b)[«2:2»])":                            "takes none of the 4 entries",
		"norm1((x - b)[«::0»])":                            "takes none",
		"norm1((x - b)[«0.5»])":                            "a whole number",
		"norm1((x - b)[«c»])":                              "use a matrix and @",
		"norm1(«(x - b)[0, 0, 0]»)":                        "too many indices",
		"norm1((x - b)[..., «...»])":                       "only one ...",
		"«(0,5)»*norm1(x)":                                 "decimals with a point",
		"norm1(«symgrad(x - b)»)":                          "takes a field",
		"norm1(«fft2c(x - c)»)":                            "takes a picture",
		"huber(«x - z», 1)":                                "is complex, but huber takes real numbers",
		"«sum(x - z)»":                                     "the objective takes real numbers",
		"norm1(«imag(x - b)»)":                             "is real",
		"norm(x - c, «3»)":                                 "p must be 1, 2 or inf",
		"«quantile(x - c, 2)»":                             "q must be a number from 0 to 1",
		"«abs(x - c)»":                                     "but a term is a number",
		"sum(-c*«abs(x)»)":                                 "negative weight",
		"sum(«c*huber(x, 1)»)":                             "put it inside the function",
		"sum(«abs(x - c)», axis=0)":                        "not affine",
		"«nonneg(hi - x)»":                                 "only box takes inf",
		"norm1(x - c); «x < 1»":                            "write <=, >= or ==",
		"norm1(x - c) subject to «x + 1»":                  "is no comparison",
		"norm1(x - c); x >= 0«,» x <= 1":                   "put ; between constraints",
		"norm1(x - c); «c >= 0»":                           "constrains nothing",
		"norm1(x - c); «norm2(x) >= 1»":                    "its sides must be affine",
		"norm1(x - c); «huber(x, 1) <= 1»":                 "only norm1, norm2",
		"norm1(x - c); «2 <= x <= 1»":                      "the box is empty",
		"norm1(x - z); «x» >= 0":                           "is complex",
		"norm1(x - c); «x <= y»":                           "the shapes disagree",
		"norm1(x - c); unknown «b» = 1":                    "b is data already",
		"norm1(x - u); unknown u=1; unknown «u»=2":         "declared twice",
		"norm1(x - u); unknown «u»":                        "NAME=SHAPE",
		"norm1(x - u); unknown u = «0x4»":                  "use up to 5 lengths",
		"norm1(x - b - u); unknown u = «v»; unknown v = x": "not known yet",
		"norm1(«u[:, None] - u»); unknown u = 100000":      "the limit is 1073741823 entries",
		"λ*«nrom1»(x)":                                     `unknown function "nrom1": did you mean norm1?`,
		"«l1»(x)":                                          "did you mean norm1(e)?",
		"«cp.norm1»(x)":                                    "did you mean norm1?",
		"«lamda»*norm1(x - b)":                             `unknown name "lamda": did you mean lambda?`,
		"norm1(x - «B»)":                                   "did you mean b?",
		"norm1(«A @ x - c»)":                               `"A @ x" is a vector of 3 but "c" is a vector of 2`,
		"norm1(x - b) + norm1(«A @ x»)":                    `"A" is 3×2 but "x" is 4×5`,
		"norm1(x - b) + norm1(«x*k»)":                      `"x" is 4×5 but "k" is 3×3`,
		"norm1(x - b) - «norm2(x)»":                        "negative weight, which is not convex",
		"«norm1(x - b)*norm2(x)»":                          "not convex",
		"sum(«x*x» - b)":                                   "not affine",
		"sum(«b/x»)":                                       "not affine",
		"hinge(«norm1(x - b)»)":                            "not affine",
		"norm1(conv(b, «x») - b)":                          "a kernel must be data",
		"norm1(«x» @ c)":                                   "left of @ must be data",
		"norm1(y*«S» @ x)":                                 "w * (A @ x)",
		"«x - b»":                                          "is 4×5, but a term is a number",
		"«b*norm1(x)»":                                     "must be a number",
		"«norm21(x - b)»":                                  "takes a gradient",
		"«huber(x - b)»":                                   "write huber(e, d)",
		"«huber(x - b, 0)»":                                "d must be a number above 0",
		"«poisson(x, -b)»":                                 "counts cannot be negative",
		"«box(x, b, 2)»":                                   "the box is empty",
		"«ball(x - b, -1)»":                                "r must be",
		"norm1(x/(«c - 1»))":                               "divides by zero",
		"«norm1(x - b*inf)»":                               "only box takes inf",
		"norm2(x - b)«^»2":                                 "sum_squares",
		"norm1(x) + nonneg(«x >= 0»)":                      "--subject-to",
		"0«,»5*norm1(x)":                                   "decimals with a point",
		"norm1(«A.T» @ x)":                                 "no attributes",
		"norm1(«project(x - b)»)":                          "needs a scanner",
		"«norm1(x)»":                                       "add --shape",
		"«norm1(b)»":                                       "call the unknown x",
		"«0*norm1(x - b)»":                                 "every weight is 0",
		"norm1(x - b«»":                                    "add )",
		strings.Repeat("(", 33) + "«x»":                    "the limit is 32 brackets",
		strings.Repeat(" ", 2001) + "«»":                   "the limit is 2000 characters",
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
		"norm1(x); conv(x, k=b) >= 0":                      false,
		"norm1(x)" + strings.Repeat("; x[0] >= 0", 6):      false,
		"norm1(conv(x, b))":                                false,
		"norm1(x - conv(b, b))":                            false,
		strings.Repeat("norm1(x) + ", 12) + "1":            true,
		strings.Repeat("norm1(x) + ", 13) + "1":            false,
	} {
		if f, _ := formula.Parse(source); (f.CheckCost(host) == nil) != allowed {
			t.Errorf("%s: got %v", source, f.CheckCost(host))
		}
	}
}

func TestHabitsFromElsewhereDrawAWarning(t *testing.T) {
	scope := data()
	fromMATLAB := counting(array.Of(2, 20))
	fromMATLAB.MATLAB = true
	scope.Data["M"], scope.Data["bits"], scope.Data["signs"] = fromMATLAB, array.Vector([]float64{0, 1, 1}), array.Vector([]float64{-1, 1, 1})
	for source, want := range map[string]string{
		"logistic(-signs * (A @ x))": "softplus", "logistic(-(signs * (A @ x)))": "CVXPY", "logistic(A @ x) - bits @ (A @ x)": "softplus",
		"logistic(signs * (A @ x))": "", "softplus(-signs * (A @ x))": "", "softplus(A @ x) - bits @ (A @ x)": "",
		"hinge(bits * (A @ x))": "labels of −1 and 1: write (2*bits - 1)", "logistic((A @ x) * bits)": "labels", "hinge((2*bits - 1) * (A @ x))": "",
		"norm1(M @ (x - b))": "M @ vec(x - b)", "norm1(M @ vec(x - b))": "",
		"norm1(A*x); unknown x = 2": "written with @", "norm(x - b, 1)": "entry by entry", "norm(x - c, 1)": "",
		"norm1(x - c); unknown u = 3": "does not use the unknown u",
	} {
		if got := strings.Join(compile(t, source, scope).Warnings, "\n"); (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestDataKeepsANameThatALaterFunctionHas(t *testing.T) {
	scope := formula.Scope{Data: map[string]array.Array{"pos": array.Vector([]float64{1, 2}), "None": array.Number(2)}}
	if got := objective(compile(t, "None*sum(pos(pos - x))", scope).Problem, []float64{0, 0}); got != 6 || formula.CheckName("pos") != nil {
		t.Errorf("got %g, and %v", got, formula.CheckName("pos"))
	}
}
