package syntax

import (
	"fmt"
	"strings"
	"testing"
)

var limits = Limits{Tokens: 60, Nesting: 4}

// bracketed writes a tree with every operation in brackets.
func bracketed(n *Node) string {
	var args []string
	for _, arg := range n.Args {
		args = append(args, bracketed(arg))
	}
	switch n.Kind {
	case Unary:
		return "(" + n.Text + " " + args[0] + ")"
	case Binary:
		return "(" + args[0] + " " + n.Text + " " + args[1] + ")"
	case Call:
		return args[0] + "(" + strings.Join(args[1:], ", ") + ")"
	case Member:
		return args[0] + "." + n.Text
	case Index:
		return args[0] + "[" + strings.Join(args[1:], ", ") + "]"
	case Tuple:
		return "{" + strings.Join(args, ", ") + "}"
	case Keyword:
		return n.Text + "=" + args[0]
	case Slice:
		return strings.Join(args, ":")
	default:
		return n.Text
	}
}

func TestPrecedence(t *testing.T) {
	for source, want := range map[string]string{
		"1 + 2*3 - 4":           "((1 + (2 * 3)) - 4)",
		"a/2 * A @ x":           "(((a / 2) * A) @ x)",
		"−a × +.5e-3\u00a0· 2.": "(((- a) * .5e-3) * 2.)",
		"not a ≤ 1 or b and c":  "((not (a <= 1)) or (b and c))",
		"-Run1.gap(3)[0.5]":     "(- Run1.gap(3)[0.5])",
		"box(x, -1, (λ))":       "box(x, (- 1), λ)",
	} {
		if n, err := Parse(source, limits); err != nil {
			t.Errorf("%s: %v", source, err)
		} else if got := bracketed(n); got != want {
			t.Errorf("%s is read as %s, want %s", source, got, want)
		}
	}
}

func TestArraysAreReadOnlyIfAllowed(t *testing.T) {
	for source, want := range map[string]string{
		"e[1:, ::-2, ..., None, :n-1,]": "e[1::, ::(- 2), ..., None, :(n - 1):]",
		"f(a == 0, axis=(0,), b=(1,2))": "f((a = 0), axis={0}, b={1, 2})",
	} {
		if n, err := Parse(source, Limits{Tokens: 60, Nesting: 4, Arrays: true}); err != nil || bracketed(n) != want {
			t.Errorf("%s: got %v, %v, want %s", source, n, err, want)
		}
		if _, err := Parse(source, limits); err == nil {
			t.Errorf("%s is read without Arrays", source)
		}
	}
}

func TestMistakesHaveAPlace(t *testing.T) {
	for source, want := range map[string]string{
		"":                       "1: the expression ends too soon: add a number or a name",
		"f(λ  ":                  "4: the expression ends too soon: add )",
		"2 x":                    `3: "x" is out of place: write an operator such as + or * there`,
		"λ * * 2":                `5: "*" is out of place: write a number or a name there`,
		"1 + 1e999":              `5: "1e999" is too large a number`,
		"(((((1)))))":            "6: this is nested too deeply: the limit is 4 brackets",
		strings.Repeat("1+", 40): "61: this is too long: the limit is 60 numbers, names and signs",
	} {
		if _, err := Parse(source, limits); err == nil || fmt.Sprint(err.Column(source), ": ", err) != want {
			t.Errorf("%q: got %+v, want %s", source, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("lambda/2 * sum_squares(conv(x, k) - b) + norm21(grad(x))")
	f.Add("not A.gap(3)[0.5] ≥ −1e-3 or \xff")
	f.Fuzz(func(t *testing.T, source string) {
		inside := func(s Span) {
			if s.Start < 0 || s.End < s.Start || s.End > len(source) {
				t.Fatalf("%v is outside %q", s, source)
			}
		}
		n, err := Parse(source, limits)
		if err != nil {
			inside(err.Span)
			return
		}
		n.Walk(func(n *Node) { inside(n.Span) })
		again, err := Parse(bracketed(n), Limits{Tokens: 1000, Nesting: 1000})
		if err != nil || bracketed(again) != bracketed(n) {
			t.Fatalf("%q is written as %q, which reads differently: %v", source, bracketed(n), err)
		}
	})
}
