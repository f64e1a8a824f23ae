package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// Variable is an unknown, and where it lies in the solver's x.
type Variable struct {
	Name string
	array.Layout
	Offset int
}

// In returns the unknown's part of the solver's x, which it shares.
func (v Variable) In(x []float64) array.Array {
	return array.Array{Layout: v.Layout, Values: x[v.Offset:][:v.Reals()]}
}

// placeUnknowns gives each unknown its shape, and lays those that are used one after another, x first.
func (c *compiler) placeUnknowns() (all []Variable) {
	c.shapeUnknowns()
	c.tally = tally{} // nothing that was checked for its shape will be built
	names := []string{Unknown}
	for _, d := range c.Formula.unknowns {
		if d.name != Unknown {
			names = append(names, d.name)
		}
	}
	for _, name := range names {
		if mentions(func(other string) bool { return other == name }, c.posed()...) {
			all = append(all, Variable{name, c.unknowns[name].Layout, c.size})
			c.size += c.unknowns[name].Reals()
		} else if c.declares(name) {
			c.warn("the formula does not use the unknown %s", name)
		}
	}
	if c.size > 2*array.MaxEntries {
		c.fail(c.objective.Span, "the unknowns have %d entries in all, but the limit is %d", c.size, 2*array.MaxEntries)
	}
	for _, v := range all {
		c.place(v, c.size)
	}
	return all
}

// place makes a name stand for a part of an x of the given size.
func (c *compiler) place(v Variable, size int) {
	part := &linear{node: &syntax.Node{Kind: syntax.Name, Text: v.Name}}
	e := expression{Layout: v.Layout, bulk: bulkOf(whole, size, size, 1)}
	if v.Reals() < size {
		part.operator, e.bulk = linops.Window(size, v.Offset, v.Reals()), bulkOf(window, v.Reals(), size, 1)
	}
	e.affine = func() affine { return affine{size: v.Reals(), scale: 1, linear: part} }
	c.unknowns[v.Name] = e
}

// shapeUnknowns takes first the unknowns that do not wait for x, since they may tell its shape.
func (c *compiler) shapeUnknowns() {
	isComplex := c.X.Complex || mentions(func(name string) bool { return c.Data[name].Complex }, c.trees()...)
	give := func(name string, l array.Layout, isComplex bool) {
		l.Complex = l.Complex || isComplex
		c.place(Variable{Name: name, Layout: l}, l.Reals())
	}
	declare := func(d declaration) {
		if d.like == nil {
			give(d.name, d.shape, isComplex)
		} else {
			give(d.name, c.needAffine(c.operand(d.like), "a shape").Layout, false)
		}
		if x := c.unknowns[Unknown]; d.name == Unknown && c.X.Shape != nil && !slices.Equal(x.Shape, c.X.Shape) {
			c.fail(d.Span, "x is %s already", c.X)
		}
	}
	var waiting []declaration
	for _, d := range c.Formula.unknowns {
		if d.like != nil && c.waits(d.like) {
			waiting = append(waiting, d)
		} else {
			declare(d)
		}
	}
	if !c.declares(Unknown) && mentions(func(name string) bool { return name == Unknown }, c.trees()...) {
		give(Unknown, c.shapeOfX(), isComplex)
	}
	for _, d := range waiting {
		declare(d)
	}
}

// waits reports whether n has an unknown that has no shape yet.
func (c *compiler) waits(n *syntax.Node) bool {
	return mentions(func(name string) bool { return c.IsUnknown(name) && c.unknowns[name].affine == nil }, n)
}
