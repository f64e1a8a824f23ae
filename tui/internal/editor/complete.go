package editor

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem"
)

// choice is something that a word can be completed to.
type choice struct {
	name, signature, help string
	after                 string // what is typed after the name, unless it is there
}

func functionChoice(f formula.Function) choice { return choice{f.Name, f.Signature(), f.Help, "("} }

// clauseChoices are what may follow a semicolon.
var clauseChoices = []choice{
	{"subject", "subject to e <= e", "a constraint, with <=, >= or ==; 0 <= x <= 1 and norm2(e) <= r are allowed", " to "},
	{"unknown", "unknown NAME = SHAPE", "another unknown, as in c = 1, u = 64x64 or w = grad(x)", " "},
}

var optionHelp = map[string]string{
	"axis":   "an axis, counted from 0, or several as (0, 3)",
	"axes":   "the axes to take differences along, as (1, 2)",
	"groups": "an array of labels; entries with the same label are a group",
	"p":      "1, 2 or inf",
}

// allChoices returns what may stand where the word at the cursor does.
func (e *editor) allChoices() []choice {
	start, _ := e.line.word()
	before := strings.TrimRight(string(e.line.text[:start]), " ")
	var all []choice
	if strings.HasSuffix(before, ";") {
		all = slices.Clone(clauseChoices)
	}
	if f, inside := e.enclosing(); inside && strings.HasSuffix(before, ",") {
		for _, option := range f.Options {
			all = append(all, choice{option, option + "=…", optionHelp[option], "="})
		}
	}
	for _, f := range formula.Functions() {
		all = append(all, functionChoice(f))
	}
	for _, n := range e.names() {
		all = append(all, choice{name: n.Name, signature: n.Name, help: n.Shape})
	}
	return all
}

// unknowns returns x and those that the text declares, whether or not it parses.
func (e *editor) unknowns() []problem.Name {
	names := []problem.Name{{Name: formula.Unknown, Shape: "the unknown"}}
	_, declarations, _ := formula.Clauses(e.line.String())
	for _, d := range declarations {
		if name, shape, complete := strings.Cut(d, "="); complete && strings.TrimSpace(name) != formula.Unknown {
			names = append(names, problem.Name{Name: strings.TrimSpace(name), Shape: "unknown, as " + strings.TrimSpace(shape)})
		}
	}
	return names
}

// names returns the unknowns, with their shapes where those are known, and then the data.
func (e *editor) names() []problem.Name {
	names := e.unknowns()
	for _, n := range e.instance.Names() {
		if n.Name == formula.Unknown {
			names[0] = n
		} else if !e.opened.IsUnknown(n.Name) {
			names = append(names, n)
		}
	}
	for _, v := range e.verdict.unknowns {
		if at := slices.IndexFunc(names, func(n problem.Name) bool { return n.Name == v.Name }); at >= 0 {
			names[at].Shape = v.String()
		}
	}
	return names
}

// choices returns what starts as the word does up to the cursor, with the word itself first if it is one.
func (e *editor) choices() []choice {
	start, end := e.line.word()
	prefix, word := string(e.line.text[start:e.line.at]), string(e.line.text[start:end])
	found := slices.DeleteFunc(e.allChoices(), func(c choice) bool { return !strings.HasPrefix(c.name, prefix) })
	if at := slices.IndexFunc(found, func(c choice) bool { return c.name == word }); at > 0 {
		found = slices.Concat(found[at:], found[:at])
	}
	return found
}

func (e *editor) stepChoice(direction int) {
	if n := len(e.choices()); n > 0 {
		e.chosen, e.browsing = (e.chosen+direction+n)%n, true
	}
}

// complete puts the chosen name in place of the word. If that is there already, it takes the next.
func (e *editor) complete() {
	choices := e.choices()
	if len(choices) == 0 {
		return
	}
	start, end := e.line.word()
	whole := func(c choice) bool { return strings.HasPrefix(string(e.line.text[end:]), c.after) }
	c := choices[e.chosen]
	if c.name == string(e.line.text[start:end]) && whole(c) {
		c = choices[(e.chosen+1)%len(choices)]
	}
	if whole(c) {
		c.after = ""
	}
	e.line.cut(start, end)
	e.line.insert(c.name + c.after)
}

// explained returns what the line of help is about: the chosen completion, or else
// the function whose brackets the cursor is in.
func (e *editor) explained() (choice, bool) {
	choices := e.choices()
	if start, end := e.line.word(); len(choices) > 0 && (end > start || e.browsing) {
		return choices[e.chosen], true
	}
	f, inside := e.enclosing()
	return functionChoice(f), inside
}

// enclosing returns the function whose brackets the cursor is in.
func (e *editor) enclosing() (formula.Function, bool) {
	depth := 0
	for at := e.line.at - 1; at >= 0; at-- {
		switch r := e.line.text[at]; {
		case r == ')':
			depth++
		case r == '(' && depth > 0:
			depth--
		case r == '(':
			before := line{e.line.text, at}
			start, _ := before.word()
			if f, found := formula.Lookup(string(e.line.text[start:at])); found {
				return f, true
			}
		}
	}
	return formula.Function{}, false
}
