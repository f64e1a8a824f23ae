package syntax

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/saddle/saddle/internal/files/format/text"
)

var (
	tokenPattern = regexp.MustCompile(`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|` + Word + `|[<>!=]=|\*\*|\.\.\.|[^\s\pZ]`)
	namePattern  = regexp.MustCompile(`^` + Word + `$`)
	plainSigns   = map[string]string{"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "==": "=", "…": "..."}

	// levels lists the binary operators, from those that bind least.
	levels = [][]string{{"or"}, {"and"}, {"<", "<=", ">", ">=", "=", "!="}, {"+", "-"}, {"*", "/", "@"}}
)

const comparisonLevel = 2

// IsName reports whether s is one word that can stand as a name.
func IsName(s string) bool {
	return namePattern.MatchString(s) && s != "and" && s != "or" && s != "not"
}

// Token is a number, a name or a sign. A sign's Text is its ASCII spelling.
type Token struct {
	Span
	Text string
}

// Tokens splits source, whether or not it parses.
func Tokens(source string) []Token {
	var tokens []Token
	for _, at := range tokenPattern.FindAllStringIndex(source, -1) {
		spelt := source[at[0]:at[1]]
		tokens = append(tokens, Token{Span{at[0], at[1]}, cmp.Or(plainSigns[spelt], spelt)})
	}
	return tokens
}

// Limits bound the work of parsing and of walking the tree.
type Limits struct {
	Tokens, Nesting int
	Arrays          bool // allow Python's tuples, keyword arguments and slices
}

// parser reads by recursive descent. After the first error it has no more
// tokens, and the tree that it returns is not used.
type parser struct {
	limits Limits
	tokens []Token
	last   int // the end of the last token read
	depth  int
	err    *Error
}

// Parse returns the tree of source, or its first mistake.
func Parse(source string, limits Limits) (*Node, *Error) {
	return ParseSpan(source, Span{0, len(source)}, limits)
}

// ParseSpan is Parse for a part of source. The limit on tokens is for the whole.
func ParseSpan(source string, part Span, limits Limits) (*Node, *Error) {
	p := parser{limits: limits, tokens: Tokens(source), last: part.Start}
	if len(p.tokens) > limits.Tokens {
		return nil, p.tokens[limits.Tokens].Errorf("this is too long: the limit is %d numbers, names and signs", limits.Tokens)
	}
	p.tokens = slices.DeleteFunc(p.tokens, func(t Token) bool { return t.Start < part.Start || t.End > part.End })
	n := p.binary(0)
	if len(p.tokens) > 0 {
		p.unexpected("an operator such as + or *")
	}
	if p.err != nil {
		return nil, p.err
	}
	return n, nil
}

func (p *parser) peek() Token {
	if len(p.tokens) == 0 {
		return Token{Span: Span{p.last, p.last}}
	}
	return p.tokens[0]
}

func (p *parser) accept(token string) bool {
	found := len(p.tokens) > 0 && p.tokens[0].Text == token
	if found {
		p.last, p.tokens = p.tokens[0].End, p.tokens[1:]
	}
	return found
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.unexpected(token)
	}
}

func (p *parser) fail(err *Error) *Node {
	p.err, p.tokens = cmp.Or(p.err, err), nil
	return &Node{}
}

func (p *parser) unexpected(wanted string) *Node {
	next := p.peek()
	if next.Text == "" {
		return p.fail(next.Errorf("the expression ends too soon: add %s", wanted))
	}
	err := next.Errorf("%s is out of place: write %s there", text.Quote(next.Text), wanted)
	err.Found = next.Text
	return p.fail(err)
}

// node returns a node that runs from start to the last token read.
func (p *parser) node(start int, kind Kind, text string, args ...*Node) *Node {
	return &Node{Span: Span{start, p.last}, Kind: kind, Text: text, Args: args}
}

// nested reads an expression inside brackets.
func (p *parser) nested() *Node {
	if p.depth == p.limits.Nesting {
		return p.fail(p.peek().Errorf("this is nested too deeply: the limit is %d brackets", p.limits.Nesting))
	}
	p.depth++
	defer func() { p.depth-- }()
	return p.binary(0)
}

func (p *parser) binary(level int) *Node {
	start := p.peek().Start
	switch {
	case level == len(levels):
		return p.operand()
	case level == comparisonLevel && p.accept("not"):
		return p.node(start, Unary, "not", p.binary(level))
	}
	n := p.binary(level + 1)
	for sign := p.peek().Text; slices.Contains(levels[level], sign); sign = p.peek().Text {
		p.accept(sign)
		n = p.node(start, Binary, sign, n, p.binary(level+1))
	}
	return n
}

// operand reads an atom with any sign before it, and any calls, members and indices after.
func (p *parser) operand() *Node {
	start := p.peek().Start
	switch {
	case p.accept("-"):
		return p.node(start, Unary, "-", p.operand())
	case p.accept("+"):
		return p.operand()
	}
	for n := p.atom(); ; {
		switch {
		case (n.Kind == Name || n.Kind == Member) && p.accept("("):
			n = p.node(start, Call, "", p.arguments(n)...)
		case n.Kind == Name && p.accept("."):
			member := p.peek().Text
			if !IsName(member) {
				return p.unexpected("a name")
			}
			p.accept(member)
			n = p.node(start, Member, member, n)
		case p.accept("["):
			n = p.node(start, Index, "", p.indices(n)...)
		default:
			return n
		}
	}
}

// arguments returns the callee and what follows its opening bracket.
func (p *parser) arguments(callee *Node) []*Node {
	args := []*Node{callee, p.argument()}
	for p.accept(",") {
		args = append(args, p.argument())
	}
	p.expect(")")
	return args
}

func (p *parser) atom() *Node {
	next := p.peek()
	switch value, err := text.Number(next.Text); {
	case p.accept("("):
		return p.bracketed(next.Start)
	case IsName(next.Text) && p.accept(next.Text):
		return p.node(next.Start, Name, next.Text)
	case err == nil && p.accept(next.Text):
		return &Node{Span: next.Span, Kind: Number, Text: next.Text, Value: value}
	case len(next.Text) > 1 && next.Text[0] >= '.' && next.Text[0] <= '9' && next.Text != "...":
		return p.fail(next.Errorf("%s is too large a number", text.Quote(next.Text)))
	}
	return p.unexpected("a number or a name")
}
