// Package formula turns a typed objective, such as
//
//	lambda/2*sum_squares(conv(x, k) - b) + norm21(grad(x)) + nonneg(x)
//
// into a solve.Problem. Parse checks what needs no data. Compile gives the names
// their values and checks shapes and convexity, and Sum.Problem chooses f, g and A.
// A formula names no file: its caller supplies the data.
package formula

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/syntax"
)

// The limits on a formula.
const (
	MaxLength  = 2000 // characters
	MaxTokens  = 400  // numbers, names and signs
	MaxNesting = 32   // brackets
)

// The names that have a fixed meaning.
const (
	Unknown  = "x"
	Lambda   = "lambda"
	infinity = "inf"
)

// Formula is an objective that parses and calls only known functions.
type Formula struct {
	Source string
	tree   *syntax.Node
}

// Mistake is an error at a place in a formula.
type Mistake struct {
	syntax.Span
	Source, Message string
}

func (m *Mistake) Error() string {
	return fmt.Sprintf("the formula, at column %d: %s", m.Column(m.Source), m.Message)
}

func (f *Formula) mistake(at syntax.Span, format string, args ...any) error {
	return &Mistake{at, f.Source, fmt.Sprintf(format, args...)}
}

func (f *Formula) quote(n *syntax.Node) string { return text.Quote(f.Source[n.Start:n.End]) }

// Parse reads a formula. Its error is a [*Mistake].
func Parse(source string) (*Formula, error) {
	f := &Formula{Source: source}
	if utf8.RuneCountInString(source) > MaxLength {
		end := len(source)
		return nil, f.mistake(syntax.Span{Start: end, End: end}, "this is too long: the limit is %d characters", MaxLength)
	}
	tree, mistake := syntax.Parse(source, syntax.Limits{Tokens: MaxTokens, Nesting: MaxNesting})
	if mistake != nil {
		if advice := misplaced[mistake.Found]; advice != "" {
			return nil, f.mistake(mistake.Span, "%s", advice)
		}
		return nil, f.mistake(mistake.Span, "%s", mistake.Message)
	}
	f.tree = tree
	if err := f.check(tree); err != nil {
		return nil, err
	}
	return f, nil
}

const noPowers = "there are no powers: write sum_squares(e) for the squared norm"

var misplaced = map[string]string{
	"^": noPowers, "**": noPowers, "²": noPowers,
	"|": "write norm1(e) or norm2(e) for a norm", "‖": "write norm1(e) or norm2(e) for a norm",
	",": "a comma goes only between a function's arguments: write decimals with a point, as in 0.5",
}

// check refuses what the parser takes for the sake of lessons, and wrong calls.
func (f *Formula) check(n *syntax.Node) error {
	args := n.Args
	switch n.Kind {
	case syntax.Name:
		if n.Text == "λ" {
			n.Text = Lambda
		}
		if fn, found := Lookup(n.Text); found {
			return f.mistake(n.Span, "%s is a function: write %s", n.Text, fn.Signature())
		}
	case syntax.Member, syntax.Index:
		return f.mistake(n.Span, "%s: a formula has no attributes or indices; select entries with * or @", f.quote(n))
	case syntax.Unary, syntax.Binary:
		if arithmetic[n.Text] == nil && n.Text != "@" {
			return f.mistake(n.Span, "%s is a condition: write a constraint as a term, with nonneg, box, zero or ball", f.quote(n))
		}
	case syntax.Call:
		if err := f.checkCall(n); err != nil {
			return err
		}
		args = args[1:]
	default:
	}
	for _, arg := range args {
		if err := f.check(arg); err != nil {
			return err
		}
	}
	return nil
}

func (f *Formula) checkCall(n *syntax.Node) error {
	callee := n.Args[0]
	fn, found := Lookup(callee.Text)
	switch {
	case !found:
		return f.mistake(callee.Span, "unknown function %s: %s", f.quote(callee), suggest(callee.Text, functionNames()))
	case callee.Kind != syntax.Name:
		return f.mistake(callee.Span, "unknown function %s: did you mean %s?", f.quote(callee), fn.Name)
	case len(n.Args)-1 != len(fn.Parameters):
		return f.mistake(n.Span, "%s has the wrong number of arguments: write %s", f.quote(n), fn.Signature())
	}
	return nil
}

// Compact returns the formula with no spaces and in plain signs, which is the
// same however it was laid out.
func (f *Formula) Compact() string {
	var b strings.Builder
	for _, token := range syntax.Tokens(f.Source) {
		if token.Text == "λ" {
			token.Text = Lambda
		}
		b.WriteString(token.Text)
	}
	return b.String()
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

// Roles returns the role of each name in the formula, x among them.
func (f *Formula) Roles() map[string]Role {
	roles := map[string]Role{}
	var visit func(n *syntax.Node, role Role)
	visit = func(n *syntax.Node, role Role) {
		if n.Kind == syntax.Name {
			roles[n.Text] = max(roles[n.Text], role)
		}
		for i, arg := range n.Args {
			switch {
			case n.Kind == syntax.Call && i == 0:
			case n.Is(syntax.Binary, "@") && i == 0:
				visit(arg, Matrix)
			case calls(n, "conv") && i == 2:
				visit(arg, Kernel)
			default:
				visit(arg, role)
			}
		}
	}
	visit(f.tree, Entries)
	return roles
}

// Calls reports whether the formula uses a function.
func (f *Formula) Calls(name string) (found bool) {
	f.tree.Walk(func(n *syntax.Node) { found = found || calls(n, name) })
	return found
}

func calls(n *syntax.Node, name string) bool { return n.Kind == syntax.Call && n.Args[0].Text == name }

// GuestOperations is how many functions and matrix products a guest's formula may have.
const GuestOperations = 12

// CheckCost refuses a formula that could cost far more than those on offer, any
// of which is allowed: one with many operations, or with a kernel of its own.
func (f *Formula) CheckCost(offered ...*Formula) (err error) {
	if slices.ContainsFunc(offered, func(o *Formula) bool { return o.Source == f.Source }) {
		return nil
	}
	operations := 0
	f.tree.Walk(func(n *syntax.Node) {
		if n.Kind == syntax.Call || n.Is(syntax.Binary, "@") {
			operations++
		}
		switch {
		case err != nil:
		case operations > GuestOperations:
			err = f.mistake(n.Span, "this server allows %d functions and matrix products in a formula", GuestOperations)
		case calls(n, "conv") && !hasKernel(offered, n.Args[2]):
			err = f.mistake(n.Args[2].Span, "this server allows only the problem's own kernel here")
		}
	})
	return err
}

// hasKernel reports whether one of the formulas convolves with the same expression as kernel.
func hasKernel(formulas []*Formula, kernel *syntax.Node) (found bool) {
	for _, o := range formulas {
		o.tree.Walk(func(n *syntax.Node) {
			found = found || calls(n, "conv") && notation(n.Args[2]) == notation(kernel)
		})
	}
	return found
}

// CheckName refuses a name that data cannot have.
func CheckName(name string) error {
	_, isFunction := Lookup(name)
	switch {
	case !syntax.IsName(name):
		return fmt.Errorf("%s cannot be a name: use letters, digits and _, with a letter first", text.Quote(name))
	case name == Lambda || name == "λ":
		return fmt.Errorf("%s has a flag of its own: use --lambda", name)
	case name == Unknown:
		return fmt.Errorf("%s is the unknown: choose another name", name)
	case name == infinity || isFunction:
		return fmt.Errorf("%s is part of the language: choose another name", name)
	}
	return nil
}
