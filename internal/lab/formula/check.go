package formula

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// Scope is what a formula's names stand for.
type Scope struct {
	Data    map[string]array.Array
	Unread  []string     // names that have a value, which is not loaded since the formula does not use them
	X       array.Layout // with a nil Shape, the data decides
	Scanner Geometry     // nil if there is none
}

// Geometry gives project its meaning.
type Geometry interface {
	// Image returns the shape of the picture that a sinogram resolves.
	Image(sinogram linops.Shape) linops.Shape
	// Projector returns the scan of a picture, with the shape of its Product.
	// sinogram is the shape of the data that it is compared with, or nil.
	Projector(image, sinogram linops.Shape) (array.Array, error)
}

// Checked is a formula whose shapes agree, with bounds on what it will take.
type Checked struct {
	Unknowns []Variable
	Size     int         // of the solver's x
	Rows     int         // of all the terms, which is no less than the size of z
	Entries  int         // that the terms' matrices store, the data's own among them
	Memory   memory.Size // that Build needs
	Kept     memory.Size // the part of that which the model keeps

	compiler *compiler
	terms    []expression // the objective, and each constraint
}

// compiler checks a formula's nodes. Each becomes an expression, which says how to build it.
type compiler struct {
	*Formula
	Scope
	unknowns  map[string]expression
	size      int                           // of the solver's x
	sinograms map[*syntax.Node]linops.Shape // what each project is compared with
	numbers   map[*syntax.Node]bool         // what isNumber has found
	tally
}

// expression is a checked node. Exactly one of its three functions is set, and Build calls that.
type expression struct {
	array.Layout
	at *syntax.Node

	data   func() []float64 // if it depends on no unknown
	affine func() affine
	convex func() []term // whose sum is that of the entries

	bulk        bulk // of an affine expression's operator
	offset      bool // an affine expression adds an array
	scaled      bool // an affine expression has a factor that is not in its operator
	row         bool // a vector of data that was given as one row
	differences bool // of a vector, which count as a field of one component
}

// Check holds the formula against the shapes of the data. It allocates nothing that grows
// with them. Its error is a [*Mistake].
func (f *Formula) Check(scope Scope) (_ *Checked, err error) {
	defer caught(&err)
	c := &compiler{Formula: f, Scope: scope, unknowns: map[string]expression{}, sinograms: map[*syntax.Node]linops.Shape{}, numbers: map[*syntax.Node]bool{}}
	c.checkNames()
	checked := &Checked{Unknowns: c.placeUnknowns(), compiler: c}
	checked.terms = []expression{c.summand(c.operand(f.objective))}
	for _, n := range f.constraints {
		checked.terms = append(checked.terms, c.constraint(n)...)
	}
	c.split(c.size)
	checked.Size, checked.Rows, checked.Entries = c.size, c.rows, int(min(c.entries, math.MaxInt>>8))
	checked.Kept, checked.Memory = bytes(c.kept), bytes(c.kept+c.scratch)
	return checked, nil
}

func (c *compiler) checkNames() {
	known := append(slices.Sorted(maps.Keys(c.Data)), Unknown)
	for _, d := range c.Formula.unknowns {
		if _, taken := c.Data[d.name]; taken || slices.Contains(c.Unread, d.name) {
			c.fail(d.Span, "%s is data already: choose another name", d.name)
		}
		known = append(known, d.name)
	}
	stranger := func(n *syntax.Node) bool {
		return n.Kind == syntax.Name && n.Text != infinity && !slices.Contains(known, n.Text)
	}
	if n := find(stranger, c.trees()...); n != nil {
		if fn, found := Lookup(n.Text); found {
			c.fail(n.Span, "%s is a function: write %s", n.Text, fn.Signature())
		}
		c.fail(n.Span, "unknown name %s: %s", c.quote(n), suggest(n.Text, slices.Concat(c.Unread, known)))
	}
	if !mentions(c.IsUnknown, c.posed()...) {
		c.fail(c.objective.Span, "there is nothing to solve for: call the unknown %s", Unknown)
	}
}

// operand checks n, for any use but as a matrix.
func (c *compiler) operand(n *syntax.Node) (e expression) {
	switch {
	case n.Kind == syntax.Number:
		e = number(n.Value)
	case n.Kind == syntax.Name:
		e = c.named(n)
	case n.Kind == syntax.Call:
		e = c.call(n)
	case n.Kind == syntax.Index:
		e = c.index(n)
	case n.Kind == syntax.Unary:
		e = c.weighted(n, c.operand(n.Args[0]), number(-1), replacing(n, 0))
	case n.Text == "@":
		e = c.product(n)
	default:
		e = c.arithmetic(n, c.operand(n.Args[0]), c.operand(n.Args[1]))
	}
	e.at = n
	return e
}

func number(v float64) expression { return expression{data: func() []float64 { return []float64{v} }} }

func (c *compiler) named(n *syntax.Node) expression {
	a, isData := c.Data[n.Text]
	unknown, isPlaced := c.unknowns[n.Text]
	switch {
	case n.Text == infinity:
		return number(math.Inf(1))
	case isPlaced:
		return unknown
	case !isData:
		c.fail(n.Span, "the shape of %s is not known yet: declare it first", n.Text)
	case a.Values == nil:
		c.fail(n.Span, "%s is a matrix, which goes left of @, as in w * (A @ x)", c.quote(n))
	}
	return expression{Layout: a.Layout, row: a.Row, data: func() []float64 { return a.Values }}
}

// constant checks what must not depend on an unknown. what names its place.
func (c *compiler) constant(n *syntax.Node, what string) expression {
	if c.varies(n) {
		c.fail(n.Span, "%s depends on %s, but %s must be data", c.quote(n), c.unknownIn(n), what)
	}
	return c.operand(n)
}

// unknownIn returns the name of the first unknown under n.
func (c *compiler) unknownIn(n *syntax.Node) string {
	return find(func(n *syntax.Node) bool { return n.Kind == syntax.Name && c.IsUnknown(n.Text) }, n).Text
}

// needAffine refuses a convex e, which user cannot take.
func (c *compiler) needAffine(e expression, user string) expression {
	if e.convex != nil {
		c.fail(e.at.Span, "%s is not affine, so it cannot go inside %s", c.quote(e.at), user)
	}
	return e
}

func (c *compiler) needReal(e expression, user string) expression {
	if e.Complex {
		c.fail(e.at.Span, "%s is complex, but %s takes real numbers: use real(e) and imag(e)", c.quote(e.at), user)
	}
	return e
}

// admit refuses an array that is too large to count its entries.
func (c *compiler) admit(n *syntax.Node, l array.Layout) array.Layout {
	const mostAxes = 8
	entries := 1.0
	for _, length := range l.Shape {
		entries *= float64(length)
	}
	if entries > array.MaxEntries || len(l.Shape) > mostAxes {
		c.fail(n.Span, "%s is %s, but the limit is %d entries and %d axes", c.quote(n), l.Shape, array.MaxEntries, mostAxes)
	}
	return l
}

// finite refuses values so large that sums of their squares could overflow, and returns the rest.
func (c *compiler) finite(n *syntax.Node, values ...float64) []float64 {
	const limit = 1e150
	if at := slices.IndexFunc(values, func(v float64) bool { return !(math.Abs(v) <= limit) }); at >= 0 {
		c.fail(n.Span, "%s holds %g, which is too large to compute with; only box takes inf, or a side of <= that is data", c.quote(n), values[at])
	}
	return values
}

func (c *compiler) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}
