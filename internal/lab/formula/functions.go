package formula

import (
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/prox"
)

// Function is one of the language's functions.
type Function struct {
	Name                string
	Parameters, Options []string // that a call must give, and that it may
	Help                string

	notation string // a format for the parameters; without one, it is written as typed
	reserved bool   // data cannot have its name

	// An operator has linear, which checks the call.
	linear func(c *compiler, k call) expression

	// A term has of, which checks the other arguments and says how to build the function of e.
	of         func(c *compiler, k call) func() prox.Function
	constraint bool
	complex    bool                     // e may be complex
	mirrored   bool                     // the function is of −e
	entry      func(complex128) float64 // if set, the call has e's shape, and these entries
}

// Signature shows how the function is called.
func (f Function) Signature() string {
	parameters := slices.Clone(f.Parameters)
	for _, option := range f.Options {
		parameters = append(parameters, option+"=…")
	}
	return f.Name + "(" + strings.Join(parameters, ", ") + ")"
}

var functions []Function

// The table is filled here because its functions check calls, which look it up.
func init() {
	e, with := []string{"e"}, strings.Fields
	functions = []Function{
		{Name: "norm1", Parameters: e, Help: "Σ|e|; it favours zeros, and forgives outliers", notation: "‖%s‖₁", complex: true, of: (*compiler).norm1},
		{Name: "norm2", Parameters: e, Help: "‖e‖₂, the length, not squared", notation: "‖%s‖₂", complex: true, of: always(prox.Norm2{})},
		{Name: "norm21", Parameters: e, Options: with("axis groups"), Help: "the sum of the lengths of a field's vectors, of those along an axis, or of groups; norm21(grad(x)) is isotropic TV",
			notation: "‖%s‖₂,₁", complex: true, of: (*compiler).norm21},
		{Name: "norm_inf", Parameters: e, Help: "max|e|, the largest error", notation: "‖%s‖∞", complex: true, of: (*compiler).maxNorm},
		{Name: "norm", Parameters: e, Options: with("p"), Help: "norm1(e), norm2(e) or norm_inf(e), for p = 1, 2 or inf", complex: true, of: (*compiler).norm},
		{Name: "sum_squares", Parameters: e, Help: "Σe², the fit for Gaussian noise", notation: "‖%s‖²", complex: true, of: always(prox.SquaredL2{Weight: 2})},
		{Name: "sum", Parameters: e, Options: with("axis"), Help: "Σe, of all entries or along an axis; it is affine, so it may go inside another function", notation: "Σ(%s)", linear: (*compiler).total},
		{Name: "huber", Parameters: with("e d"), Help: "Σ of e²/2 where |e| ≤ d, and of d(|e| − d/2) beyond; CVXPY's is twice this", of: (*compiler).huber},
		{Name: "quantile", Parameters: with("e q"), Help: "Σ max(qe, (q − 1)e), the loss of quantile regression for e = data − fit", of: (*compiler).quantile},
		{Name: "poisson", Parameters: with("e counts"), Help: "Σ e − c + c·log(c/e), the fit for counts c whose means are e", notation: "KL(%[2]s, %[1]s)", of: (*compiler).poisson},
		{Name: "hinge", Parameters: e, Help: "Σ max(0, 1 − e), the loss of a support vector machine, for labels of ±1", of: margin(prox.Hinge())},
		{Name: "logistic", Parameters: e, Help: "Σ log(1 + exp(−e)), the loss of logistic regression; CVXPY's is softplus", of: margin(prox.Logistic{})},
		{Name: "softplus", Parameters: e, Help: "Σ log(1 + exp(e)), which CVXPY calls logistic", mirrored: true, of: margin(prox.Logistic{})},
		{Name: "abs", Parameters: e, Help: "|e|, entry by entry; it goes inside sum", notation: "|%s|", complex: true, entry: modulus, of: (*compiler).norm1},
		{Name: "square", Parameters: e, Help: "e², entry by entry; it goes inside sum", notation: "(%s)²", entry: square, of: always(prox.SquaredL2{Weight: 2})},
		{Name: "pos", Parameters: e, Help: "max(e, 0), entry by entry; it goes inside sum", notation: "(%s)₊", entry: positive, of: always(prox.Piecewise{MaxSlope: []float64{1}})},
		{Name: "nonneg", Parameters: e, Help: "the constraint e ≥ 0", notation: "δ(%s ≥ 0)", constraint: true, of: always(prox.Box(0, math.Inf(1)))},
		{Name: "box", Parameters: with("e lo hi"), Help: "the constraint lo ≤ e ≤ hi; an end may be an array, or inf", notation: "δ(%[2]s ≤ %[1]s ≤ %[3]s)", constraint: true, of: (*compiler).box},
		{Name: "zero", Parameters: e, Help: "the constraint e = 0", notation: "δ(%s = 0)", constraint: true, complex: true, of: always(prox.Point{})},
		{Name: "ball", Parameters: with("e r"), Help: "the constraint ‖e‖₂ ≤ r", notation: "δ(‖%s‖₂ ≤ %s)", constraint: true, complex: true, of: (*compiler).ball},
		{Name: "grad", Parameters: e, Options: with("axes"), Help: "D·e, the differences of neighbours: along a vector, or along each axis of a picture or volume", linear: (*compiler).gradient},
		{Name: "symgrad", Parameters: with("w"), Help: "E·w, the symmetric gradient of a field, as in TGV", linear: (*compiler).symmetricGradient},
		{Name: "conv", Parameters: with("e k"), Help: "k∗e, the convolution with a kernel, with reflected borders", linear: (*compiler).convolution},
		{Name: "project", Parameters: e, Help: "R·e, the CT scan of a picture", linear: (*compiler).projection},
		{Name: "fft2c", Parameters: e, Help: "F·e, the centred orthonormal Fourier transform of the last two axes, as in MRI", linear: (*compiler).fourier},
		{Name: "real", Parameters: e, Help: "the real part", linear: (*compiler).part},
		{Name: "imag", Parameters: e, Help: "the imaginary part", linear: (*compiler).part},
		{Name: "vec", Parameters: e, Help: "e's entries column by column, as MATLAB's e(:)", linear: (*compiler).byColumns},
	}
	// Saved formulas may have data with the name of any other function.
	for _, name := range with("norm1 norm2 norm21 sum_squares sum huber poisson hinge logistic nonneg box zero ball grad conv project") {
		functions[slices.Index(functionNames(), name)].reserved = true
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

// arguments returns those of a call, by the names of the function's parameters and options.
func arguments(n *syntax.Node) map[string]*syntax.Node {
	fn, _ := Lookup(n.Args[0].Text)
	names, args := slices.Concat(fn.Parameters, fn.Options), map[string]*syntax.Node{}
	for i, arg := range n.Args[1:] {
		if arg.Kind == syntax.Keyword {
			args[arg.Text] = arg.Args[0]
		} else if i < len(names) {
			args[names[i]] = arg
		}
	}
	return args
}

// hasOptions reports whether a call gives more than it must.
func hasOptions(n *syntax.Node) bool {
	fn, _ := Lookup(n.Args[0].Text)
	return len(n.Args)-1 > len(fn.Parameters)
}

// call is a function's use, with its first argument checked.
type call struct {
	*syntax.Node
	Function
	e    expression
	args map[string]*syntax.Node
}

// write is the call's rewrite.
func (k call) write(e *syntax.Node) *syntax.Node { return replacing(k.Node, 1)(e) }

func (c *compiler) call(n *syntax.Node) expression {
	fn, _ := Lookup(n.Args[0].Text)
	k := call{n, fn, c.operand(n.Args[1]), arguments(n)}
	if fn.Name != "sum" {
		c.needAffine(k.e, fn.Name)
	}
	if fn.linear != nil {
		return fn.linear(c, k)
	}
	if !fn.complex {
		c.needReal(k.e, fn.Name)
	}
	f := fn.of(c, k)
	switch {
	case k.e.data == nil:
		return c.termOf(k, f)
	case fn.constraint:
		c.fail(n.Span, "%s constrains nothing: it does not depend on an unknown", c.quote(n))
	case fn.entry != nil:
		return c.entrywise(k)
	}
	c.vector(k.e.Reals())
	return expression{data: func() []float64 {
		values := k.e.data()
		if fn.mirrored {
			values = opposite(values)
		}
		return []float64{f().Value(values)}
	}}
}

// entrywise checks abs, square or pos of data.
func (c *compiler) entrywise(k call) expression {
	out := k.e
	c.vector(out.Size())
	out.Complex, out.data = false, func() []float64 {
		values, size := k.e.data(), k.e.Size()
		entries := make([]float64, size)
		for i := range entries {
			v := complex(values[i], 0)
			if k.e.Complex {
				v = complex(values[i], values[size+i])
			}
			entries[i] = k.entry(v)
		}
		return entries
	}
	return out
}

func modulus(v complex128) float64  { return math.Hypot(real(v), imag(v)) }
func square(v complex128) float64   { return real(v) * real(v) }
func positive(v complex128) float64 { return max(real(v), 0) }
