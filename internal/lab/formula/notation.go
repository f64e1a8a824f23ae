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
	symbols    = map[string]string{Lambda: "λ", infinity: "∞"}
)

// Notation returns the formula as the paper would write it.
func (f *Formula) Notation() string { return notation(f.tree) }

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

func writeCall(n *syntax.Node) (written string, level int) {
	switch name, e := n.Args[0].Text, n.Args[1]; name {
	case "grad":
		return juxtaposed("D", bracketed(e, atomLevel)), productLevel
	case "project":
		return juxtaposed("R", bracketed(e, atomLevel)), productLevel
	case "conv":
		return bracketed(n.Args[2], atomLevel) + "∗" + bracketed(e, atomLevel), productLevel
	default:
		var args []any
		for _, arg := range n.Args[1:] {
			args = append(args, notation(arg))
		}
		fn, _ := Lookup(name)
		return fmt.Sprintf(fn.notation, args...), atomLevel
	}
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
