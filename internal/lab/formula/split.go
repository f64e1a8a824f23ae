package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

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

// blocksOf returns the block of A that each term has, or −1 for one in f. Terms that were merged share a block.
func blocksOf(a linops.Operator, terms []solve.Term, inF []bool) []int {
	stack, isStack := a.(linops.Stack)
	if !isStack {
		stack = linops.Stack{a}
	}
	blocks, next := slices.Repeat([]int{-1}, len(terms)), 0
	for i, t := range terms {
		if inF[i] {
			continue
		}
		has := func(block linops.Operator) bool { return t.A == nil && isIdentity(block) || linops.Equal(t.A, block) }
		if blocks[i] = slices.IndexFunc(stack[:next], has); blocks[i] < 0 || next < len(stack) && has(stack[next]) {
			blocks[i], next = next, min(next+1, len(stack))
		}
	}
	return blocks
}

// split writes down which terms went into f. Those of g keep their order.
func split(terms []term, rows []rowsOfA, blocks []int, unknowns []Variable) Split {
	var names, products []string
	for _, v := range unknowns {
		names = append(names, v.Name)
	}
	stacked := func(parts []string) string {
		if len(parts) == 1 {
			return parts[0]
		}
		return "(" + strings.Join(parts, "; ") + ")"
	}
	var f, g *syntax.Node
	for i, t := range terms {
		v := &syntax.Node{Kind: syntax.Name, Text: "v"}
		if slices.Max(blocks) > 0 {
			v.Text += subscripts.Replace(strconv.Itoa(blocks[i] + 1))
		}
		product := stacked(names)
		switch {
		case blocks[i] < 0:
			f = added(f, t.written())
		case t.f == nil && len(names) == 1:
			g = added(g, renamed(t.written(), names[0], v))
		case t.f == nil:
			g = added(g, t.written())
		default:
			g, product = added(g, t.write(added(scaled(rows[i].factor, v), t.e.offsetNode))), notation(rows[i].node)
		}
		if blocks[i] == len(products) {
			products = append(products, product)
		}
	}
	if products == nil {
		products = names
	}
	return Split{F: notation(f), G: notation(g), A: stacked(products)}
}

// renamed returns n with v in place of a name.
func renamed(n *syntax.Node, name string, v *syntax.Node) *syntax.Node {
	if n.Is(syntax.Name, name) {
		return v
	}
	for i, arg := range n.Args {
		n = replacing(n, i)(renamed(arg, name, v))
	}
	return n
}
