// Package formula turns a typed objective, such as
//
//	lambda/2*sum_squares(conv(x, k) - b) + norm21(grad(x)); subject to x >= 0
//
// into a solve.Problem, in three steps. Parse checks what needs no data. Check
// works out shapes, convexity and the memory to come, and reads no array. Build
// computes the data's expressions, forms the operators and chooses f, g and A.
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

// The limits on a formula, with its constraints and unknowns.
const (
	MaxLength   = 2000 // characters
	MaxTokens   = 400  // numbers, names and signs
	MaxNesting  = 32   // brackets
	MaxUnknowns = 8    // that are declared
)

// The names that have a fixed meaning.
const (
	Unknown  = "x"
	Lambda   = "lambda"
	infinity = "inf"
)

// Formula is an objective, with any constraints and unknowns, that parses and calls only known functions.
type Formula struct {
	Source      string
	objective   *syntax.Node
	constraints []*syntax.Node
	unknowns    []declaration
}

// Mistake is an error at a place in a formula.
type Mistake struct {
	syntax.Span
	Source, Message string
}

func (m *Mistake) Error() string {
	in := clauseAt(m.Source, m.Start)
	if in.kind == objectiveClause {
		return fmt.Sprintf("the formula, at column %d: %s", m.Column(m.Source), m.Message)
	}
	column := utf8.RuneCountInString(m.Source[min(in.Start, m.Start):m.Start]) + 1
	return fmt.Sprintf("the %s %s, at column %d: %s", in.kind, text.Quote(m.Source[in.Start:in.End]), column, m.Message)
}

// fail abandons the work for a mistake, which each exported function recovers with [caught].
func (f *Formula) fail(at syntax.Span, format string, args ...any) {
	panic(&Mistake{at, f.Source, fmt.Sprintf(format, args...)})
}

func caught(err *error) {
	switch reason := recover().(type) {
	case nil:
	case *Mistake:
		*err = reason
	default:
		panic(reason)
	}
}

func (f *Formula) quote(n *syntax.Node) string { return text.Quote(f.Source[n.Start:n.End]) }

// Parse reads an objective, and any clauses after it as [Join] writes them. Its error is a [*Mistake].
func Parse(source string) (_ *Formula, err error) {
	defer caught(&err)
	f := &Formula{Source: source}
	if utf8.RuneCountInString(source) > MaxLength {
		f.fail(syntax.Span{Start: len(source), End: len(source)}, "this is too long: the limit is %d characters", MaxLength)
	}
	for _, c := range clausesOf(source) {
		switch c.kind {
		case objectiveClause:
			f.objective = f.parse(c.Span)
			f.vet(f.objective)
		case constraintClause:
			f.constraints = append(f.constraints, f.parseConstraint(c.Span))
		case unknownClause:
			f.unknowns = append(f.unknowns, f.parseDeclaration(c.Span))
		}
	}
	return f, nil
}

func (f *Formula) parse(part syntax.Span) *syntax.Node {
	tree, mistake := syntax.ParseSpan(f.Source, part, syntax.Limits{Tokens: MaxTokens, Nesting: MaxNesting, Arrays: true})
	if mistake != nil && misplaced[mistake.Found] != "" {
		f.fail(mistake.Span, "%s", misplaced[mistake.Found])
	} else if mistake != nil {
		f.fail(mistake.Span, "%s", mistake.Message)
	}
	return tree
}

const (
	noPowers = "there are no powers: write sum_squares(e) for the squared norm"
	noCommas = "a comma goes only between a function's arguments: write decimals with a point, as in 0.5, and put ; between constraints"
)

var misplaced = map[string]string{
	"^": noPowers, "**": noPowers, "²": noPowers, ",": noCommas,
	"|": "write norm1(e) or norm2(e) for a norm", "‖": "write norm1(e) or norm2(e) for a norm",
	"[": "an array cannot be typed: give it a name with --let, and write several axes as (0, 1)",
}

// vet refuses what the parser takes for the sake of lessons, and wrong calls.
func (f *Formula) vet(n *syntax.Node) {
	args := n.Args
	switch n.Kind {
	case syntax.Name:
		if n.Text == "λ" {
			n.Text = Lambda
		}
		if fn, found := Lookup(n.Text); found && fn.reserved {
			f.fail(n.Span, "%s is a function: write %s", n.Text, fn.Signature())
		}
	case syntax.Member:
		f.fail(n.Span, "%s: a formula has no attributes", f.quote(n))
	case syntax.Tuple:
		f.fail(n.Span, "%s", noCommas)
	case syntax.Unary, syntax.Binary:
		if len(n.Text) != 1 || !strings.ContainsAny(n.Text, "+-*/@") {
			f.fail(n.Span, "%s is a condition: give a constraint with --subject-to, or after \"; subject to\"", f.quote(n))
		}
	case syntax.Call:
		args = f.vetCall(n)
	default:
	}
	for _, arg := range args {
		f.vet(arg)
	}
}

// vetCall returns the expressions among the arguments.
func (f *Formula) vetCall(n *syntax.Node) (expressions []*syntax.Node) {
	callee := n.Args[0]
	fn, found := Lookup(callee.Text)
	if !found {
		f.fail(callee.Span, "unknown function %s: %s", f.quote(callee), suggest(callee.Text, functionNames()))
	} else if callee.Kind != syntax.Name {
		f.fail(callee.Span, "unknown function %s: did you mean %s?", f.quote(callee), fn.Name)
	}
	names, given := slices.Concat(fn.Parameters, fn.Options), arguments(n)
	for i, arg := range n.Args[1:] {
		if arg.Kind == syntax.Keyword && (i == 0 || !slices.Contains(names[1:], arg.Text)) {
			f.fail(arg.Span, "%s takes no %s=: write %s", fn.Name, arg.Text, fn.Signature())
		}
	}
	if len(given) != len(n.Args)-1 || slices.ContainsFunc(fn.Parameters, func(name string) bool { return given[name] == nil }) {
		f.fail(n.Span, "%s has the wrong number of arguments: write %s", f.quote(n), fn.Signature())
	}
	for _, name := range names {
		if arg := given[name]; arg != nil && arg.Kind == syntax.Tuple && (name == "axis" || name == "axes") {
			expressions = append(expressions, arg.Args...)
		} else if arg != nil {
			expressions = append(expressions, arg)
		}
	}
	return expressions
}

// Compact returns the formula with no spaces and in plain signs, which is the
// same however it was laid out.
func (f *Formula) Compact() string {
	var b strings.Builder
	for _, token := range syntax.Tokens(Join(Clauses(f.Source))) {
		if token.Text == "λ" {
			token.Text = Lambda
		}
		b.WriteString(token.Text)
	}
	return b.String()
}
