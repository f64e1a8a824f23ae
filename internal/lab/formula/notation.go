package formula

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/syntax"
)

var (
	subscripts = strings.NewReplacer("0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇", "8", "₈", "9", "₉")
	symbols    = map[string]string{Lambda: "λ", infinity: "∞", "<=": "≤", ">=": "≥", "=": "=", "...": "…"}
)

// Notation returns the formula as the paper would write it.
func (f *Formula) Notation() string {
	written := notation(f.objective)
	for _, n := range f.constraints {
		written += ", " + compared(n)
	}
	return written
}

// compared writes a chain of comparisons.
func compared(n *syntax.Node) string {
	sides, signs := comparisons(n)
	written := notation(sides[0])
	for i, sign := range signs {
		written += " " + symbols[sign] + " " + notation(sides[i+1])
	}
	return written
}

func listed(nodes []*syntax.Node) string {
	var items []string
	for _, n := range nodes {
		items = append(items, notation(n))
	}
	return strings.Join(items, ", ")
}

// How tightly a piece of notation holds together.
const (
	sumLevel = iota
	quotientLevel
	productLevel
	atomLevel
)

func notation(n *syntax.Node) string {
	if n == nil {
		return "0"
	}
	return bracketed(n, sumLevel)
}

// bracketed writes n, in brackets if it holds together less tightly than least.
func bracketed(n *syntax.Node, least int) string {
	written, level := write(n)
	if level < least {
		return "(" + written + ")"
	}
	return written
}

func write(n *syntax.Node) (written string, level int) {
	switch {
	case n.Kind == syntax.Call:
		return writeCall(n)
	case n.Kind == syntax.Index:
		return bracketed(n.Args[0], atomLevel) + "[" + listed(n.Args[1:]) + "]", atomLevel
	case n.Kind == syntax.Slice:
		return strings.TrimSuffix(notation(n.Args[0])+":"+notation(n.Args[1])+":"+notation(n.Args[2]), ":"), atomLevel
	case n.Kind == syntax.Tuple:
		return "(" + listed(n.Args) + ")", atomLevel
	case n.Kind == syntax.Keyword:
		return n.Text + "=" + notation(n.Args[0]), atomLevel
	case n.Kind == syntax.Binary && symbols[n.Text] != "":
		return "δ(" + compared(n) + ")", atomLevel
	case n.Kind == syntax.Unary:
		return "−" + bracketed(n.Args[0], quotientLevel), sumLevel
	case n.Kind != syntax.Binary && symbols[n.Text] != "":
		return symbols[n.Text], atomLevel
	case n.Kind != syntax.Binary:
		return n.Text, atomLevel
	}
	left, right := n.Args[0], n.Args[1]
	switch halved := n.Text == "/" && right.Is(syntax.Number, "2"); {
	case n.Text == "+":
		return notation(left) + " + " + notation(right), sumLevel
	case n.Text == "-":
		return notation(left) + " − " + bracketed(right, quotientLevel), sumLevel
	case halved && left.Is(syntax.Number, "1"):
		return "½", atomLevel
	case halved && left.Kind == syntax.Call:
		return "½" + bracketed(left, productLevel), productLevel
	case n.Text == "/":
		return bracketed(left, quotientLevel) + "/" + bracketed(right, atomLevel), quotientLevel
	case n.Text == "@":
		return juxtaposed(bracketed(left, productLevel), bracketed(right, atomLevel)), productLevel
	}
	a, b := bracketed(left, productLevel), bracketed(right, productLevel)
	if next, _ := utf8.DecodeRuneInString(b); next == '‖' || !unicode.IsNumber(next) && (left.Kind == syntax.Number || a == "λ" || a == "½") && utf8.RuneCountInString(b) <= 2 {
		return a + b, productLevel
	}
	return a + "·" + b, productLevel
}

// juxtaposed writes an operator before its operand, as Ax if both are single letters.
func juxtaposed(operator, operand string) string {
	if strings.HasPrefix(operand, "(") || utf8.RuneCountInString(operator+operand) == 2 {
		return operator + operand
	}
	return operator + " " + operand
}

// letters are the operators that are written as matrices.
var letters = map[string]string{"grad": "D", "symgrad": "E", "project": "R", "fft2c": "F"}

func writeCall(n *syntax.Node) (written string, level int) {
	fn, _ := Lookup(n.Args[0].Text)
	args, e := arguments(n), n.Args[1]
	switch {
	case fn.Name == "conv":
		return bracketed(args["k"], atomLevel) + "∗" + bracketed(e, atomLevel), productLevel
	case hasOptions(n) || fn.notation+letters[fn.Name] == "":
		return fn.Name + "(" + listed(n.Args[1:]) + ")", atomLevel
	case fn.notation == "":
		return juxtaposed(letters[fn.Name], bracketed(e, atomLevel)), productLevel
	}
	var parameters []any
	for _, name := range fn.Parameters {
		parameters = append(parameters, notation(args[name]))
	}
	return fmt.Sprintf(fn.notation, parameters...), atomLevel
}

// The functions below build the trees of what was never typed. nil is 0.

func negated(n *syntax.Node) *syntax.Node {
	if n.Kind == syntax.Unary {
		return n.Args[0]
	}
	return &syntax.Node{Kind: syntax.Unary, Text: "-", Args: []*syntax.Node{n}}
}

func added(a, b *syntax.Node) *syntax.Node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case b.Kind == syntax.Unary:
		return &syntax.Node{Kind: syntax.Binary, Text: "-", Args: []*syntax.Node{a, b.Args[0]}}
	case a.Kind == syntax.Unary:
		return added(b, a)
	}
	return &syntax.Node{Kind: syntax.Binary, Text: "+", Args: []*syntax.Node{a, b}}
}

func scaled(factor float64, n *syntax.Node) *syntax.Node {
	if size := math.Abs(factor); size != 1 {
		number := &syntax.Node{Kind: syntax.Number, Text: text.Short(size, 6)}
		n = &syntax.Node{Kind: syntax.Binary, Text: "*", Args: []*syntax.Node{number, n}}
	}
	if factor < 0 {
		return negated(n)
	}
	return n
}
