package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

const (
	word      = `\pL[\pL\pN_]*`
	maxTokens = 200
)

var (
	tokenPattern = regexp.MustCompile(`\d*\.?\d+(?:[eE][+-]?\d+)?|` + word + `|[<>!=]=|\S`)
	plainSigns   = strings.NewReplacer("−", "-", "–", "-", "×", "*", "≤", "<=", "≥", ">=", "≠", "!=", "==", "=")
	reserved     = []string{"and", "or", "not", "min", "max", "best", "optimum"}
)

// scope is what an expression is worked out in.
type scope struct {
	trials []*trial // for every value of the knob
	at     int
}

// expression is a number, or a condition that gives 1 or 0.
type expression struct {
	eval  func(scope) float64
	truth bool
	exact bool // not measured, so shown with all its digits
}

func (e expression) holds(s scope) bool { return e.eval(s) != 0 }

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// vocabulary is what an expression may mention.
type vocabulary int

const (
	knobOnly vocabulary = iota // in the set-up, before anything has run
	measured
)

type operator struct {
	onTruths, givesTruth bool
	apply                func(a, b float64) float64
}

func comparison(holds func(a, b float64) bool) operator {
	return operator{givesTruth: true, apply: func(a, b float64) float64 { return truth(holds(a, b)) }}
}

// levels lists the operators, from those that bind least.
var levels = []map[string]operator{
	{"or": {true, true, func(a, b float64) float64 { return max(a, b) }}},
	{"and": {true, true, func(a, b float64) float64 { return min(a, b) }}},
	{
		"<": comparison(func(a, b float64) bool { return a < b }), "<=": comparison(func(a, b float64) bool { return a <= b }),
		">": comparison(func(a, b float64) bool { return a > b }), ">=": comparison(func(a, b float64) bool { return a >= b }),
		"=": comparison(func(a, b float64) bool { return a == b }), "!=": comparison(func(a, b float64) bool { return a != b }),
	},
	{"+": {apply: func(a, b float64) float64 { return a + b }}, "-": {apply: func(a, b float64) float64 { return a - b }}},
	{"*": {apply: func(a, b float64) float64 { return a * b }}, "/": {apply: func(a, b float64) float64 { return a / b }}},
}

const comparisonLevel = 2

// compiler reads an expression by recursive descent. After the first error it
// has no more tokens, and what it returns is not used.
type compiler struct {
	*Lesson
	vocabulary vocabulary
	tokens     []string
	inFold     bool
	err        error
}

func (l *Lesson) compile(source string, v vocabulary) (expression, error) {
	c := compiler{Lesson: l, vocabulary: v, tokens: tokenPattern.FindAllString(plainSigns.Replace(source), -1)}
	if len(c.tokens) > maxTokens {
		return expression{}, errors.New("this expression is too long: split it into several claims")
	}
	e := c.binary(0)
	if len(c.tokens) > 0 {
		c.unexpected("an operator such as <, + or and")
	}
	return e, c.err
}

func (c *compiler) fail(format string, args ...any) expression {
	c.err, c.tokens = cmp.Or(c.err, fmt.Errorf(format, args...)), nil
	return expression{}
}

func (c *compiler) unexpected(wanted string) expression {
	switch c.peek() {
	case "":
		return c.fail("the expression ends too soon: add %s", wanted)
	case ",":
		return c.fail("an expression has no commas: write decimals with a point, as in 0.5")
	}
	return c.fail("%s is out of place: write %s there", text.Quote(c.peek()), wanted)
}

func (c *compiler) peek() string {
	if len(c.tokens) == 0 {
		return ""
	}
	return c.tokens[0]
}

func (c *compiler) accept(token string) bool {
	found := len(c.tokens) > 0 && c.tokens[0] == token
	if found {
		c.tokens = c.tokens[1:]
	}
	return found
}

func (c *compiler) expect(token string) {
	if !c.accept(token) {
		c.unexpected(token)
	}
}

// need checks the type of what is given to an operator.
func (c *compiler) need(e expression, wantTruth bool, user string) {
	switch {
	case wantTruth && !e.truth:
		c.fail("%q works on conditions, not numbers: compare the number with <, > or =", user)
	case !wantTruth && e.truth:
		c.fail("%q works on numbers, not conditions: join conditions with and or or", user)
	}
}

func (c *compiler) binary(level int) expression {
	if level == len(levels) {
		return c.operand()
	}
	if level == comparisonLevel && c.accept("not") {
		e := c.binary(level)
		c.need(e, true, "not")
		return expression{eval: func(s scope) float64 { return 1 - e.eval(s) }, truth: true}
	}
	e := c.binary(level + 1)
	for {
		sign := c.peek()
		op, found := levels[level][sign]
		if !found {
			return e
		}
		c.accept(sign)
		a, b := e, c.binary(level+1)
		c.need(a, op.onTruths, sign)
		c.need(b, op.onTruths, sign)
		e = expression{eval: func(s scope) float64 { return op.apply(a.eval(s), b.eval(s)) }, truth: op.givesTruth}
	}
}

// operand reads an atom, and the knob's value to take it at if one follows.
func (c *compiler) operand() expression {
	if c.accept("-") {
		e := c.operand()
		c.need(e, false, "-")
		return expression{eval: func(s scope) float64 { return -e.eval(s) }}
	}
	e := c.atom()
	if !c.accept("[") {
		return e
	}
	value, err := text.Number(c.peek())
	at := slices.Index(c.Knob.Values, value)
	if err != nil || at < 0 {
		return c.unexpected("one of the knob's values (" + strings.Join(c.Knob.Labels, " ") + ")")
	}
	c.accept(c.peek())
	c.expect("]")
	return expression{eval: func(s scope) float64 { return e.eval(scope{s.trials, at}) }, truth: e.truth, exact: e.exact}
}

func (c *compiler) atom() expression {
	token := c.peek()
	switch value, err := text.Number(token); {
	case c.accept("("):
		defer c.expect(")")
		return c.binary(0)
	case err == nil && c.accept(token):
		return expression{eval: func(scope) float64 { return value }, exact: true}
	case c.accept(c.Knob.Name):
		values := c.Knob.Values
		return expression{eval: func(s scope) float64 { return values[s.at] }, exact: true}
	case !namePattern.MatchString(token):
		return c.unexpected("a number or a name")
	case c.vocabulary == knobOnly:
		return c.fail("unknown name %s: a setting can use only the knob, %s", text.Quote(token), c.Knob.Name)
	case c.accept("optimum"):
		return expression{eval: func(s scope) float64 { return s.trials[s.at].optimum }}
	case c.accept("min"), c.accept("max"), c.accept("best"):
		return c.fold(token)
	case slices.Contains(c.Runs, token) && c.accept(token):
		return c.measure(slices.Index(c.Runs, token))
	}
	return c.fail("unknown name %s: the knob is %s, and the runs are %s", text.Quote(token), c.Knob.Name, strings.Join(c.Runs, ", "))
}

// fold reads min(…), max(…) or best(…), which look at every value of the knob.
func (c *compiler) fold(name string) expression {
	if c.inFold {
		return c.fail("%s cannot stand inside min, max or best: take it outside", name)
	}
	c.expect("(")
	c.inFold = true
	e := c.binary(0)
	c.inFold = false
	c.expect(")")
	c.need(e, false, name)
	values := c.Knob.Values
	return expression{exact: name == "best", eval: func(s scope) float64 {
		all := make([]float64, len(values))
		for at := range all {
			all[at] = e.eval(scope{s.trials, at})
		}
		switch least := slices.Min(all); {
		case name == "max":
			return slices.Max(all)
		case name == "best" && finite(least):
			return values[slices.Index(all, least)]
		default:
			return least
		}
	}}
}
