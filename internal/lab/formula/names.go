package formula

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/syntax"
)

// CheckName refuses a name that data cannot have.
func CheckName(name string) error {
	switch fn, _ := Lookup(name); {
	case !syntax.IsName(name):
		return fmt.Errorf("%s cannot be a name: use letters, digits and _, with a letter first", text.Quote(name))
	case name == Lambda || name == "λ":
		return fmt.Errorf("%s has a flag of its own: use --lambda", name)
	case name == Unknown:
		return fmt.Errorf("%s is the unknown: choose another name", name)
	case name == infinity || fn.reserved:
		return fmt.Errorf("%s is part of the language: choose another name", name)
	}
	return nil
}

// IsUnknown reports whether a name is x, or another unknown of the formula.
func (f *Formula) IsUnknown(name string) bool { return name == Unknown || f.declares(name) }

func (f *Formula) declares(name string) bool {
	return slices.ContainsFunc(f.unknowns, func(d declaration) bool { return d.name == name })
}

// posed returns the objective and the constraints.
func (f *Formula) posed() []*syntax.Node {
	return append([]*syntax.Node{f.objective}, f.constraints...)
}

// trees returns those, and the expressions that give unknowns their shapes.
func (f *Formula) trees() []*syntax.Node {
	trees := f.posed()
	for _, d := range f.unknowns {
		if d.like != nil {
			trees = append(trees, d.like)
		}
	}
	return trees
}

// operands returns what is under n, but for the name of a function that it calls.
func operands(n *syntax.Node) []*syntax.Node {
	if n.Kind == syntax.Call {
		return n.Args[1:]
	}
	return n.Args
}

// find returns the first node of the trees that passes a test, or nil.
func find(test func(*syntax.Node) bool, trees ...*syntax.Node) *syntax.Node {
	for _, n := range trees {
		if test(n) {
			return n
		}
		if found := find(test, operands(n)...); found != nil {
			return found
		}
	}
	return nil
}

// mentions reports whether the trees have a name that passes a test.
func mentions(test func(name string) bool, trees ...*syntax.Node) bool {
	return find(func(n *syntax.Node) bool { return n.Kind == syntax.Name && test(n.Text) }, trees...) != nil
}

// varies reports whether n depends on an unknown.
func (f *Formula) varies(n *syntax.Node) bool { return mentions(f.IsUnknown, n) }

// Calls reports whether the formula uses a function.
func (f *Formula) Calls(name string) bool {
	return find(func(n *syntax.Node) bool { return calls(n, name) }, f.trees()...) != nil
}

func calls(n *syntax.Node, name string) bool { return n.Kind == syntax.Call && n.Args[0].Text == name }

// FixesSize reports whether reducing the formula's pictures would change its sense: whether
// it has a matrix, a scanner, a transform, a slice, groups or an unknown of a given size.
func (f *Formula) FixesSize() bool {
	return slices.ContainsFunc(f.unknowns, func(d declaration) bool { return d.shape.Size() > 1 }) || nil != find(func(n *syntax.Node) bool {
		return n.Is(syntax.Binary, "@") || n.Kind == syntax.Index || calls(n, "project") || calls(n, "fft2c") ||
			calls(n, "norm21") && arguments(n)["groups"] != nil
	}, f.trees()...)
}

// Role is how a formula uses a name, which decides how its file is read.
type Role int

// The roles. A name with several has the last of them.
const (
	Unused Role = iota
	Entries
	Kernel // of conv
	Matrix // left of @
)

// Roles returns the role of each name in the formula, the unknowns among them.
func (f *Formula) Roles() map[string]Role {
	roles := map[string]Role{}
	var visit func(n *syntax.Node, role Role)
	visit = func(n *syntax.Node, role Role) {
		if n.Kind == syntax.Name {
			roles[n.Text] = max(roles[n.Text], role)
		}
		for i, arg := range operands(n) {
			switch {
			case n.Is(syntax.Binary, "@") && i == 0:
				visit(arg, Matrix)
			case calls(n, "conv") && i == 1:
				visit(arg, Kernel)
			default:
				visit(arg, role)
			}
		}
	}
	for _, tree := range f.trees() {
		visit(tree, Entries)
	}
	return roles
}

// GuestOperations is how many functions, matrix products, slices and comparisons a guest's formula may have.
const GuestOperations = 12

// CheckCost refuses a formula that could take far longer than those on offer, any of which
// is allowed: one with many operations, or with a kernel of its own. Sizes are left to
// [Checked.Memory].
func (f *Formula) CheckCost(offered ...*Formula) (err error) {
	defer caught(&err)
	if slices.ContainsFunc(offered, func(o *Formula) bool { return o.Source == f.Source }) {
		return nil
	}
	operations := 0
	for _, tree := range f.trees() {
		tree.Walk(func(n *syntax.Node) {
			if _, signs := comparisons(n); n.Kind == syntax.Call || n.Kind == syntax.Index || n.Is(syntax.Binary, "@") || signs != nil {
				operations++
			}
			if operations > GuestOperations {
				f.fail(n.Span, "this server allows %d functions and matrix products in a formula, counting slices and comparisons", GuestOperations)
			}
			if calls(n, "conv") && !hasKernel(offered, arguments(n)["k"]) {
				f.fail(n.Args[2].Span, "this server allows only the problem's own kernel here")
			}
		})
	}
	return nil
}

// hasKernel reports whether one of the formulas convolves with the same expression as kernel.
func hasKernel(formulas []*Formula, kernel *syntax.Node) bool {
	same := func(n *syntax.Node) bool { return calls(n, "conv") && notation(arguments(n)["k"]) == notation(kernel) }
	return slices.ContainsFunc(formulas, func(o *Formula) bool { return find(same, o.trees()...) != nil })
}
