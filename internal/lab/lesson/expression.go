package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/syntax"
)

const maxTokens = 200

var reserved = []string{"and", "or", "not", "min", "max", "best", "optimum"}

// scope is what an expression is worked out in.
type scope struct {
	trials []*trial // for every position of the knobs
	at     int
}

// expression is a number, or a condition that gives 1 or 0.
type expression struct {
	eval  func(scope) float64
	truth bool
	exact bool // not measured, so shown with all its digits
	// words is set if the number stands for one of them.
	words []string
	// measured is set on a whole expression that needs the trials.
	measured bool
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

var operators = map[string]operator{
	"or":  {true, true, func(a, b float64) float64 { return max(a, b) }},
	"and": {true, true, func(a, b float64) float64 { return min(a, b) }},
	"<":   comparison(func(a, b float64) bool { return a < b }),
	"<=":  comparison(func(a, b float64) bool { return a <= b }),
	">":   comparison(func(a, b float64) bool { return a > b }),
	">=":  comparison(func(a, b float64) bool { return a >= b }),
	"=":   comparison(func(a, b float64) bool { return a == b }),
	"!=":  comparison(func(a, b float64) bool { return a != b }),
	"+":   {apply: func(a, b float64) float64 { return a + b }},
	"-":   {apply: func(a, b float64) float64 { return a - b }},
	"*":   {apply: func(a, b float64) float64 { return a * b }},
	"/":   {apply: func(a, b float64) float64 { return a / b }},
}

const noCommas = "an expression has no commas: write decimals with a point, as in 0.5"

// compiler turns a tree into an expression. After the first error, what it
// returns is not used.
type compiler struct {
	*Lesson
	vocabulary vocabulary
	source     string
	inFold     bool
	measured   bool
	err        error
}

func (l *Lesson) compile(source string, v vocabulary) (expression, error) {
	tree, err := syntax.Parse(source, syntax.Limits{Tokens: maxTokens, Nesting: maxTokens})
	switch {
	case err != nil && err.Found == ",":
		return expression{}, errors.New(noCommas)
	case err != nil:
		return expression{}, err
	}
	c := compiler{Lesson: l, vocabulary: v, source: source}
	e := c.expression(tree)
	e.measured = c.measured
	return e, c.err
}

func (c *compiler) fail(format string, args ...any) expression {
	c.err = cmp.Or(c.err, fmt.Errorf(format, args...))
	return expression{}
}

func (c *compiler) quote(n *syntax.Node) string { return text.Quote(c.source[n.Start:n.End]) }

// operand compiles what is given to an operator, and checks its type.
func (c *compiler) operand(n *syntax.Node, wantTruth bool, user string) expression {
	e := c.expression(n)
	switch {
	case wantTruth && !e.truth:
		c.fail("%q works on conditions, not numbers: compare the number with <, > or =", user)
	case !wantTruth && e.truth:
		c.fail("%q works on numbers, not conditions: join conditions with and or or", user)
	case e.words != nil && user != "=" && user != "!=":
		c.fail("%q works on numbers, not words: compare words with = or !=", user)
	}
	return e
}

func (c *compiler) expression(n *syntax.Node) expression {
	switch n.Kind {
	case syntax.Number:
		return expression{eval: func(scope) float64 { return n.Value }, exact: true}
	case syntax.Unary:
		e := c.operand(n.Args[0], n.Text == "not", n.Text)
		if e.truth {
			return expression{eval: func(s scope) float64 { return 1 - e.eval(s) }, truth: true}
		}
		return expression{eval: func(s scope) float64 { return -e.eval(s) }}
	case syntax.Binary:
		op, found := operators[n.Text]
		if !found {
			return c.fail("%q is out of place: write an operator such as <, + or and there", n.Text)
		}
		a, b := c.operand(n.Args[0], op.onTruths, n.Text), c.operand(n.Args[1], op.onTruths, n.Text)
		if (a.words == nil) != (b.words == nil) {
			return c.fail("%s compares a word with a number", c.quote(n))
		}
		return expression{eval: func(s scope) float64 { return op.apply(a.eval(s), b.eval(s)) }, truth: op.givesTruth}
	case syntax.Index:
		return c.atKnob(c.expression(n.Args[0]), n.Args[1])
	case syntax.Call:
		if len(n.Args) > 2 {
			return c.fail(noCommas)
		}
		return c.named(n.Args[0], n.Args[1])
	default:
		return c.named(n, nil)
	}
}

// atKnob takes e with one knob at the value that index gives.
func (c *compiler) atKnob(e expression, index *syntax.Node) expression {
	t, err := c.parseTurn(strings.Trim(c.source[index.Start:index.End], "()"))
	if err != nil {
		return c.fail("%s is out of place: write %w there", c.quote(index), err)
	}
	k, eval := c.Knobs[t.knob], e.eval
	e.eval = func(s scope) float64 { return eval(scope{s.trials, k.With(s.at, t.index)}) }
	return e
}

// valueOf is a knob's value, at the position that where gives.
func (c *compiler) valueOf(k Knob, where func(scope) (at int, found bool)) expression {
	e := expression{exact: true, eval: func(s scope) float64 {
		if at, found := where(s); found {
			return k.Values[k.Index(at)]
		}
		return math.Inf(1)
	}}
	if k.words {
		e.words = c.words
	}
	return e
}

// named compiles a name or a run's measure, with the argument in brackets after it or nil.
func (c *compiler) named(n, argument *syntax.Node) expression {
	name, member := n.Text, ""
	if n.Kind == syntax.Member {
		name, member = n.Args[0].Text, n.Text
	}
	bare := member == "" && argument == nil
	knob, word := c.Knobs.index(name), slices.Index(c.words, name)
	switch {
	case knob >= 0 && bare:
		return c.valueOf(c.Knobs[knob], func(s scope) (int, bool) { return s.at, true })
	case word >= 0 && bare:
		return expression{eval: func(scope) float64 { return float64(word) }, words: c.words}
	case knob < 0 && c.vocabulary == knobOnly:
		return c.fail("unknown name %s: a setting can use only the knob, %s", text.Quote(name), c.Knobs.names())
	case name == "optimum" && bare:
		c.measured = true
		return expression{eval: func(s scope) float64 { return s.trials[s.at].optimum }}
	case knob >= 0, name == "optimum":
		return c.fail("%s is a number: write an operator such as <, + or and after it", name)
	case name == "min", name == "max", name == "best":
		if member != "" || argument == nil {
			return c.fail("%s needs a number in brackets after it", name)
		}
		return c.fold(name, argument)
	case slices.Contains(c.Runs, name):
		c.measured = true
		return c.measure(slices.Index(c.Runs, name), member, argument)
	}
	return c.fail("unknown name %s: the knob is %s, and the runs are %s", text.Quote(name), c.Knobs.names(), strings.Join(c.Runs, ", "))
}

// fold compiles min(…), max(…) or best(…), which look at every position of the knobs.
func (c *compiler) fold(name string, argument *syntax.Node) expression {
	if c.inFold {
		return c.fail("%s cannot stand inside min, max or best: take it outside", name)
	}
	c.inFold = true
	e := c.operand(argument, false, name)
	c.inFold = false
	positions := c.Knobs.positions()
	everywhere := func(s scope) []float64 {
		all := make([]float64, positions)
		for at := range all {
			all[at] = e.eval(scope{s.trials, at})
		}
		return all
	}
	switch name {
	case "min":
		return expression{eval: func(s scope) float64 { return slices.Min(everywhere(s)) }}
	case "max":
		return expression{eval: func(s scope) float64 { return slices.Max(everywhere(s)) }}
	}
	return c.valueOf(c.Knobs[0], func(s scope) (int, bool) {
		all := everywhere(s)
		least := slices.Min(all)
		return slices.Index(all, least), finite(least)
	})
}
