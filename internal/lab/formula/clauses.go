package formula

import (
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
)

// clause is the objective, or a constraint or an unknown without the words that begin it.
type clause struct {
	syntax.Span
	kind clauseKind
}

type clauseKind string

const (
	objectiveClause  clauseKind = "formula"
	constraintClause clauseKind = "constraint"
	unknownClause    clauseKind = "unknown"
)

var (
	clauseStart        = regexp.MustCompile(`;\s*(unknown\s+)\pL|;\s*(?:subject\s+to\b\s*)?|\bsubject\s+to\b\s*`)
	declarationPattern = regexp.MustCompile(`^(` + syntax.Word + `)\s*=\s*`)
)

func clausesOf(source string) []clause {
	all := []clause{{kind: objectiveClause}}
	endAt := func(end int) {
		last := &all[len(all)-1]
		last.End = last.Start + len(strings.TrimRight(source[last.Start:end], " "))
	}
	for _, at := range clauseStart.FindAllStringSubmatchIndex(source, -1) {
		if endAt(at[0]); at[2] >= 0 {
			all = append(all, clause{syntax.Span{Start: at[3]}, unknownClause})
		} else {
			all = append(all, clause{syntax.Span{Start: at[1]}, constraintClause})
		}
	}
	endAt(len(source))
	return all
}

// clauseAt returns the clause that a byte of the source is in.
func clauseAt(source string, at int) clause {
	all := clausesOf(source)
	return all[len(slices.DeleteFunc(all, func(c clause) bool { return c.Start > at }))-1]
}

// Join writes an objective with its unknowns and constraints as one text, such as
// "norm1(x - u); unknown u = x; subject to u >= 0".
func Join(objective string, unknowns, constraints []string) string {
	parts := []string{objective}
	for _, unknown := range unknowns {
		parts = append(parts, "unknown "+unknown)
	}
	for _, constraint := range constraints {
		parts = append(parts, "subject to "+constraint)
	}
	return strings.Join(parts, "; ")
}

// Clauses undoes [Join].
func Clauses(source string) (objective string, unknowns, constraints []string) {
	for _, c := range clausesOf(source) {
		switch part := source[c.Start:c.End]; c.kind {
		case objectiveClause:
			objective = part
		case unknownClause:
			unknowns = append(unknowns, part)
		case constraintClause:
			constraints = append(constraints, part)
		}
	}
	return objective, unknowns, constraints
}

// CheckUnknown reports what is wrong with a declaration such as "w = grad(x)".
func CheckUnknown(declaration string) error {
	_, err := Parse(Join("0", []string{declaration}, nil))
	return err
}

// CheckConstraint reports what is wrong with a constraint such as "A @ x <= b".
func CheckConstraint(constraint string) error {
	_, err := Parse(Join("0", nil, []string{constraint}))
	return err
}

// declaration is an unknown's name, with its shape or else an expression that has it.
type declaration struct {
	syntax.Span
	name  string
	shape array.Layout
	like  *syntax.Node
}

func (f *Formula) parseDeclaration(part syntax.Span) declaration {
	match := declarationPattern.FindStringSubmatch(f.Source[part.Start:part.End])
	if match == nil {
		f.fail(part, "write an unknown as NAME=SHAPE, such as c=1, u=64x64 or w=grad(x)")
	}
	d := declaration{Span: syntax.Span{Start: part.Start, End: part.Start + len(match[1])}, name: match[1]}
	switch err := CheckName(d.name); {
	case err != nil && d.name != Unknown:
		f.fail(d.Span, "%v", err)
	case f.IsUnknown(d.name) && (d.name != Unknown || f.declares(Unknown)):
		f.fail(d.Span, "%s is declared twice", d.name)
	case len(f.unknowns) == MaxUnknowns:
		f.fail(d.Span, "this is too many unknowns: the limit is %d", MaxUnknowns)
	}
	part.Start += len(match[0])
	spelt := f.Source[part.Start:part.End]
	if !array.IsShape(spelt) {
		d.like = f.parse(part)
		f.vet(d.like)
		return d
	}
	var err error
	if d.shape, err = array.ParseShape(spelt); err != nil {
		f.fail(part, "%v", err)
	}
	return d
}

func (f *Formula) parseConstraint(part syntax.Span) *syntax.Node {
	n := f.parse(part)
	sides, signs := comparisons(n)
	if len(signs) == 0 {
		f.fail(n.Span, "%s is no comparison: write a constraint with <=, >= or ==, and put ; between two", f.quote(n))
	}
	for _, sign := range signs {
		if sign != "<=" && sign != ">=" && sign != "=" {
			f.fail(n.Span, "a constraint cannot have %s, since a minimum may not exist: write <=, >= or ==", sign)
		}
	}
	for _, side := range sides {
		f.vet(side)
	}
	return n
}

// comparisons takes apart a chain such as a <= b <= c.
func comparisons(n *syntax.Node) (sides []*syntax.Node, signs []string) {
	if n.Kind != syntax.Binary || !strings.ContainsAny(n.Text, "<>=") {
		return []*syntax.Node{n}, nil
	}
	sides, signs = comparisons(n.Args[0])
	return append(sides, n.Args[1]), append(signs, n.Text)
}
