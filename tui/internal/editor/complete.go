package editor

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
)

// choice is something that a word can be completed to.
type choice struct {
	name, signature, help string
	function              bool
}

func (e *editor) allChoices() []choice {
	var all []choice
	for _, f := range formula.Functions() {
		all = append(all, choice{f.Name, f.Signature(), f.Help, true})
	}
	for _, n := range e.instance.Names() {
		all = append(all, choice{name: n.Name, signature: n.Name, help: n.Shape})
	}
	return all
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
	called := end < len(e.line.text) && e.line.text[end] == '('
	c := choices[e.chosen]
	if c.name == string(e.line.text[start:end]) && (called || !c.function) {
		c = choices[(e.chosen+1)%len(choices)]
	}
	e.line.cut(start, end)
	if e.line.insert(c.name); c.function && !called {
		e.line.insert("(")
	}
}

// explained returns what the line of help is about: the chosen completion, or else
// the function whose brackets the cursor is in.
func (e *editor) explained() (choice, bool) {
	choices := e.choices()
	if start, end := e.line.word(); len(choices) > 0 && (end > start || e.browsing) {
		return choices[e.chosen], true
	}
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
				return choice{f.Name, f.Signature(), f.Help, true}, true
			}
		}
	}
	return choice{}, false
}
