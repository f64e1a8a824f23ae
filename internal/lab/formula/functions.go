package formula

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/prox"
)

// Function is one of the language's functions.
type Function struct {
	Name       string
	Parameters []string
	Help       string

	notation   string // a format for the arguments
	constraint bool
	// of returns the function of a term, given the other arguments, each with one
	// entry or as many as e has.
	of func(e Shape, settings ...[]float64) (prox.Function, error)
	// linear, if of is nil, applies an operator.
	linear func(c *compiler, call *syntax.Node, e value) (value, error)
}

// Signature shows how the function is called.
func (f Function) Signature() string { return f.Name + "(" + strings.Join(f.Parameters, ", ") + ")" }

var functions []Function

// The table is filled here because its operators evaluate calls, which look it up.
func init() {
	e := []string{"e"}
	functions = []Function{
		{Name: "norm1", Parameters: e, Help: "Σ|e|; it favours zeros, and forgives outliers", notation: "‖%s‖₁", of: always(prox.L1{Weight: 1})},
		{Name: "norm2", Parameters: e, Help: "‖e‖₂, the length, not squared", notation: "‖%s‖₂", of: always(prox.Norm2{})},
		{Name: "norm21", Parameters: e, Help: "the sum over pixels of a gradient's length; norm21(grad(x)) is isotropic TV", notation: "‖%s‖₂,₁", of: norm21},
		{Name: "sum_squares", Parameters: e, Help: "Σe², the fit for Gaussian noise", notation: "‖%s‖²", of: always(prox.SquaredL2{Weight: 2})},
		{Name: "sum", Parameters: e, Help: "Σe; it is affine, so it may go inside another function", notation: "Σ(%s)", linear: (*compiler).total},
		{Name: "huber", Parameters: []string{"e", "d"}, Help: "Σ of e²/2 where |e| ≤ d, and of d(|e| − d/2) beyond", notation: "huber(%s, %s)", of: huber},
		{Name: "poisson", Parameters: []string{"e", "counts"}, Help: "Σ e − c + c·log(c/e), the fit for counts c whose means are e", notation: "KL(%[2]s, %[1]s)", of: poisson},
		{Name: "hinge", Parameters: e, Help: "Σ max(0, 1 − e), the loss of a support vector machine", notation: "hinge(%s)", of: always(prox.Hinge())},
		{Name: "logistic", Parameters: e, Help: "Σ log(1 + exp(−e)), the loss of logistic regression", notation: "logistic(%s)", of: always(prox.Logistic{})},
		{Name: "nonneg", Parameters: e, Help: "the constraint e ≥ 0", notation: "δ(%s ≥ 0)", constraint: true, of: always(prox.Box(0, math.Inf(1)))},
		{Name: "box", Parameters: []string{"e", "lo", "hi"}, Help: "the constraint lo ≤ e ≤ hi; an end may be an array, or inf", notation: "δ(%[2]s ≤ %[1]s ≤ %[3]s)", constraint: true, of: box},
		{Name: "zero", Parameters: e, Help: "the constraint e = 0", notation: "δ(%s = 0)", constraint: true, of: always(prox.Point{})},
		{Name: "ball", Parameters: []string{"e", "r"}, Help: "the constraint ‖e‖₂ ≤ r", notation: "δ(‖%s‖₂ ≤ %s)", constraint: true, of: ball},
		{Name: "grad", Parameters: e, Help: "D·e, the differences of neighbours: down and across a picture, or along a vector", linear: (*compiler).gradient},
		{Name: "conv", Parameters: []string{"e", "k"}, Help: "k∗e, the convolution with a kernel, with reflected borders", linear: (*compiler).convolution},
		{Name: "project", Parameters: e, Help: "R·e, the CT scan of a picture", linear: (*compiler).projection},
	}
}

// Functions returns the language's functions: the terms, and then the operators.
func Functions() []Function { return slices.Clone(functions) }

// Lookup finds a function by its name.
func Lookup(name string) (Function, bool) {
	if at := slices.IndexFunc(functions, func(f Function) bool { return f.Name == name }); at >= 0 {
		return functions[at], true
	}
	return Function{}, false
}

func functionNames() []string {
	names := make([]string, len(functions))
	for i, f := range functions {
		names[i] = f.Name
	}
	return names
}

func always(f prox.Function) func(Shape, ...[]float64) (prox.Function, error) {
	return func(Shape, ...[]float64) (prox.Function, error) { return f, nil }
}

func norm21(e Shape, _ ...[]float64) (prox.Function, error) {
	switch {
	case e.Cols == 0: // each difference is a vector of one component
		return prox.L1{Weight: 1}, nil
	case e.Order == 0:
		return nil, errors.New("norm21 takes a gradient, as in norm21(grad(x))")
	}
	return prox.L21{}, nil
}

func huber(_ Shape, settings ...[]float64) (prox.Function, error) {
	d := settings[0]
	if len(d) != 1 || !(d[0] > 0) {
		return nil, errors.New("d must be a number above 0")
	}
	return prox.Huber(d[0]), nil
}

func poisson(e Shape, settings ...[]float64) (prox.Function, error) {
	if slices.Min(settings[0]) < 0 {
		return nil, errors.New("counts cannot be negative")
	}
	return prox.Poisson{Counts: filled(settings[0], e.Size())}, nil
}

func box(_ Shape, settings ...[]float64) (prox.Function, error) {
	lower, upper := settings[0], settings[1]
	if widths := zip(upper, lower, arithmetic["-"]); !(slices.Min(widths) >= 0) {
		return nil, errors.New("the box is empty: lo must be no more than hi")
	}
	return prox.Piecewise{Lower: lower, Upper: upper}, nil
}

func ball(_ Shape, settings ...[]float64) (prox.Function, error) {
	r := settings[0]
	if len(r) != 1 || r[0] < 0 {
		return nil, errors.New("r must be a number from 0 up")
	}
	return prox.Ball{Radius: r[0]}, nil
}
