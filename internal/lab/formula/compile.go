package formula

import (
	"maps"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// value is what an expression comes to: an Array, an affine, or terms.
type value interface{ isValue() }

func (Array) isValue()  {}
func (affine) isValue() {}
func (terms) isValue()  {}

type compiler struct {
	*Formula
	Env
	constants map[*syntax.Node]Array // each is worked out once
	sinograms map[*syntax.Node]Shape // what each project is compared with
}

// Compile checks the formula against the data. It forms no operator, so it is
// quick. Its error is a [*Mistake].
func (f *Formula) Compile(env Env) (*Sum, error) {
	c := compiler{f, env, map[*syntax.Node]Array{}, map[*syntax.Node]Shape{}}
	if err := c.checkNames(); err != nil {
		return nil, err
	}
	if err := c.findShape(); err != nil {
		return nil, err
	}
	v, err := c.evaluate(f.tree)
	if err != nil {
		return nil, err
	}
	all, err := c.asTerms(f.tree, v)
	if err != nil {
		return nil, err
	}
	return c.finish(all)
}

func (c *compiler) checkNames() (err error) {
	known := append(slices.Sorted(maps.Keys(c.Data)), Unknown)
	c.tree.Walk(func(n *syntax.Node) {
		_, isFunction := Lookup(n.Text)
		if err == nil && n.Kind == syntax.Name && !isFunction && n.Text != infinity && !slices.Contains(known, n.Text) {
			err = c.mistake(n.Span, "unknown name %s: %s", c.quote(n), suggest(n.Text, slices.Concat(c.Unread, known)))
		}
	})
	if err == nil && !varies(c.tree) {
		return c.mistake(c.tree.Span, "there is nothing to solve for: call the unknown %s", Unknown)
	}
	return err
}

// varies reports whether n depends on x.
func varies(n *syntax.Node) bool {
	return n.Is(syntax.Name, Unknown) || slices.ContainsFunc(n.Args, varies)
}

func (c *compiler) evaluate(n *syntax.Node) (v value, err error) {
	if known, found := c.constants[n]; found {
		return known, nil
	}
	switch {
	case n.Kind == syntax.Number:
		v = Number(n.Value)
	case n.Is(syntax.Name, Unknown):
		v = affine{shape: c.X, scale: 1}
	case n.Is(syntax.Name, infinity):
		v = Number(math.Inf(1))
	case n.Kind == syntax.Name:
		v = c.Data[n.Text]
	case n.Kind == syntax.Call:
		v, err = c.call(n)
	case n.Is(syntax.Binary, "@"):
		v, err = c.product(n)
	case n.Kind == syntax.Unary:
		if v, err = c.operand(n.Args[0]); err == nil {
			v, err = c.multiply(n, n.Args[0], v, Number(-1), replacing(n, 0))
		}
	default:
		v, err = c.binary(n)
	}
	if constant, ok := v.(Array); ok && err == nil {
		c.constants[n] = constant
	}
	return v, err
}

// operand evaluates n for any use but as a matrix.
func (c *compiler) operand(n *syntax.Node) (value, error) {
	v, err := c.evaluate(n)
	if a, ok := v.(Array); ok && err == nil && a.Values == nil {
		return nil, c.mistake(n.Span, "%s is a matrix, which goes left of @, as in w * (A @ x)", c.quote(n))
	}
	return v, err
}

// constant evaluates what must not depend on x. what names its place.
func (c *compiler) constant(n *syntax.Node, what string) (Array, error) {
	if varies(n) {
		return Array{}, c.mistake(n.Span, "%s depends on x, but %s must be data", c.quote(n), what)
	}
	v, err := c.operand(n)
	a, _ := v.(Array)
	return a, err
}

func shapeOf(v value) Shape {
	switch v := v.(type) {
	case Array:
		return v.Shape
	case affine:
		return v.shape
	}
	return VectorOf(1)
}

// fits reports whether v can stand for an array of the given shape.
func fits(v value, whole Shape) bool {
	if _, isData := v.(Array); isData {
		return shapeOf(v).repeatsTo(whole)
	}
	return shapeOf(v) == whole || shapeOf(v).Size() == 1
}

func (c *compiler) disagree(at, left *syntax.Node, a Shape, right *syntax.Node, b Shape) error {
	return c.mistake(at.Span, "the shapes disagree: %s is %s but %s is %s", c.quote(left), a, c.quote(right), b)
}

func (c *compiler) binary(n *syntax.Node) (value, error) {
	left, right := n.Args[0], n.Args[1]
	a, err := c.operand(left)
	if err != nil {
		return nil, err
	}
	b, err := c.operand(right)
	if err != nil {
		return nil, err
	}
	_, aTerms := a.(terms)
	_, bTerms := b.(terms)
	shape := shapeOf(a)
	if !fits(b, shape) || shape.Size() == 1 && !varies(left) {
		shape = shapeOf(b)
	}
	aData, aFixed := a.(Array)
	bData, bFixed := b.(Array)
	switch {
	case (aTerms || bTerms) && (n.Text == "+" || n.Text == "-"):
		return c.addTerms(n, a, b)
	case !fits(a, shape) || !fits(b, shape):
		return nil, c.disagree(n, left, shapeOf(a), right, shapeOf(b))
	case n.Text == "/" && bFixed && slices.Contains(bData.Values, 0):
		return nil, c.mistake(right.Span, "this divides by zero")
	case aFixed && bFixed:
		return Array{Shape: shape, Values: zip(aData.Values, bData.Values, arithmetic[n.Text]), Row: aData.Row || bData.Row}, nil
	case n.Text == "+" || n.Text == "-":
		return add(n, a, b, shape), nil
	case n.Text == "/" && bFixed:
		bData.Values = zip([]float64{1}, bData.Values, arithmetic["/"])
		return c.multiply(n, left, a, bData, replacing(n, 0))
	case n.Text == "/":
		return nil, c.mistake(n.Span, "%s is not affine: it divides by something that depends on x", c.quote(n))
	case bFixed:
		return c.multiply(n, left, a, bData, replacing(n, 0))
	case aFixed:
		return c.multiply(n, right, b, aData, replacing(n, 1))
	case aTerms || bTerms:
		return nil, c.mistake(n.Span, "%s is not convex as written: both factors depend on x", c.quote(n))
	}
	return nil, c.mistake(n.Span, "%s is not affine: both factors depend on x; sum_squares(e) is the sum of e*e", c.quote(n))
}

// add works out n, a sum or difference of the given shape in which a or b is affine.
func add(n *syntax.Node, a, b value, shape Shape) affine {
	left, right := n.Args[0], n.Args[1]
	if n.Text == "-" {
		switch v := b.(type) {
		case Array: // the usual e − b, which shares b
			e, _ := a.(affine)
			return e.repeated(shape).shifted(v.Values, negated(right))
		case affine:
			b = v.times(-1, negated)
		}
	}
	if _, swap := a.(Array); swap {
		a, b, right = b, a, left
	}
	e, _ := a.(affine)
	if other, both := b.(affine); both {
		return e.repeated(shape).plus(other.repeated(shape))
	}
	data, _ := b.(Array)
	return e.repeated(shape).shifted(opposite(data.Values), right)
}

// multiply works out n, which is operand's value v times w.
func (c *compiler) multiply(n, operand *syntax.Node, v value, w Array, write rewrite) (value, error) {
	switch v := v.(type) {
	case Array:
		return Array{Shape: v.Shape, Values: zip(v.Values, w.Values, arithmetic["*"]), Row: v.Row}, nil
	case terms:
		if !w.isNumber() {
			return nil, c.mistake(n.Span, "the weight of %s must be a number, but is %s: put it inside the function", c.quote(operand), w.Shape)
		}
		return c.weigh(n, v, w.Values[0], write)
	}
	e, _ := v.(affine)
	if err := c.checkFinite(n, w.Values...); err != nil {
		return nil, err
	}
	if w.isNumber() {
		return e.times(w.Values[0], write), nil
	}
	if e.shape.Size() == 1 {
		e = e.repeated(w.Shape)
	}
	return e.through(linops.Diagonal(filled(w.Values, e.shape.Size())), e.shape, write), nil
}

// checkFinite refuses values so large that sums of their squares could overflow.
func (c *compiler) checkFinite(n *syntax.Node, values ...float64) error {
	const limit = 1e150
	if at := slices.IndexFunc(values, func(v float64) bool { return !(math.Abs(v) <= limit) }); at >= 0 {
		return c.mistake(n.Span, "%s holds %g, which is too large to compute with; only box takes inf", c.quote(n), values[at])
	}
	return nil
}
