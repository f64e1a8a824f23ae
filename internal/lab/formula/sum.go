package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/solve"
)

// Sum is a formula that has been checked against its data.
type Sum struct {
	X     Shape
	terms terms
}

func (c *compiler) finish(all terms) (*Sum, error) {
	all = slices.DeleteFunc(all, func(t term) bool { return t.weight == 0 && !t.constraint })
	for _, t := range all {
		if err := c.checkFinite(t.at, t.e.center...); err != nil {
			return nil, err
		}
		if err := c.checkFinite(t.at, t.e.scale, t.e.scale*t.e.scale*t.weight); err != nil {
			return nil, err
		}
	}
	if len(all) == 0 {
		return nil, c.mistake(c.tree.Span, "every weight is 0, so there is nothing to solve")
	}
	return &Sum{c.X, all}, nil
}

// Rows returns an upper bound on the size of z.
func (s *Sum) Rows() (rows int) {
	for _, t := range s.terms {
		rows += t.e.shape.Size()
	}
	return rows
}

// Split is the choice of f, g and A for min f(x) + g(Ax), in the paper's notation.
type Split struct{ F, G, A string }

// Lines returns an equation for each of the three.
func (s Split) Lines() []string {
	product := "v = Ax"
	if s.A != "Ax" {
		product += " = " + s.A
	}
	return []string{"f(x) = " + s.F, "g(v) = " + s.G, product}
}

// Problem forms the operators, and shares the terms between f and g. Those of g keep their order.
func (s *Sum) Problem() (solve.Problem, Split) {
	n := len(s.terms)
	posed, products, factors := make([]solve.Term, n), make([]*syntax.Node, n), make([]float64, n)
	for k, t := range s.terms {
		posed[k], products[k], factors[k] = t.pose(s.X.Size())
	}
	p, inF := solve.Sum(s.X.Size(), posed...)
	several := len(slices.DeleteFunc(slices.Clone(inF), func(in bool) bool { return in })) > 1

	var f, g *syntax.Node
	var rows []string
	for k, t := range s.terms {
		if inF[k] {
			f = added(f, t.written())
			continue
		}
		rows = append(rows, notation(products[k]))
		v := &syntax.Node{Kind: syntax.Name, Text: "v"}
		if several {
			v.Text += subscripts.Replace(strconv.Itoa(len(rows)))
		}
		if t.f == nil {
			g = added(g, renamed(t.written(), v))
		} else {
			g = added(g, t.write(added(scaled(factors[k], v), t.e.offsetNode)))
		}
	}
	split := Split{F: notation(f), G: notation(g), A: strings.Join(rows, "; ")}
	switch {
	case several:
		split.A = "(" + split.A + ")"
	case rows == nil:
		split.A = Unknown
	}
	return p, split
}

// written returns the term as it was typed.
func (t term) written() *syntax.Node {
	if t.f == nil {
		return t.write(nil)
	}
	return t.write(t.at.Args[1])
}

// renamed returns n with v in place of x.
func renamed(n, v *syntax.Node) *syntax.Node {
	if n.Is(syntax.Name, Unknown) {
		return v
	}
	for i, arg := range n.Args {
		n = replacing(n, i)(renamed(arg, v))
	}
	return n
}
