// Package glossary explains the terms and symbols that the explorer shows, and
// finds them in a text.
package glossary

import (
	"cmp"
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Entry explains one thing, which may go by several names.
type Entry struct {
	Names   []string // the heading
	Aliases []string // other spellings that stand for it in a text
	Text    string
}

// Heading joins the entry's names.
func (e *Entry) Heading() string { return strings.Join(e.Names, ", ") }

// Spellings returns the names and the aliases.
func (e *Entry) Spellings() []string { return slices.Concat(e.Names, e.Aliases) }

// terms has a file for each topic. An entry is a line of names, then its text. Names
// are parted by "; ". Those after " = " are recognised in a text but not shown. Capitals
// and a plural s make no difference to a word.
//
//go:embed terms/*.txt
var terms embed.FS

type book struct {
	entries []*Entry
	byKey   map[string]*Entry
	longest int // the most tokens in a spelling
}

var load = sync.OnceValue(func() *book {
	b := &book{byKey: map[string]*Entry{}}
	topics, _ := fs.Glob(terms, "terms/*.txt") // embedded files cannot fail
	for _, name := range topics {
		topic, _ := terms.ReadFile(name)
		for block := range strings.SplitSeq(strings.ReplaceAll(string(topic), "\r", ""), "\n\n") {
			head, text, _ := strings.Cut(block, "\n")
			names, aliases, _ := strings.Cut(head, " = ")
			b.add(&Entry{spellings(names), spellings(aliases), strings.Join(strings.Fields(text), " ")})
		}
	}
	// A row of the menus' tables that the topics leave out brings its own summary.
	for _, c := range slices.Concat(solve.Preconditioners(), solve.Inners()) {
		b.addMissing(c.Title, c.Name, c.Summary)
	}
	for _, k := range problem.Kinds() {
		if (problem.Spec{Problem: k.Name}).IsUsual() { // "formula" is a plain word in a text
			b.addMissing(k.Title, k.Name, k.Summary)
		}
	}
	slices.SortStableFunc(b.entries, func(a, b *Entry) int {
		return cmp.Compare(strings.ToLower(a.Names[0]), strings.ToLower(b.Names[0]))
	})
	return b
})

func spellings(list string) []string {
	if list == "" {
		return nil
	}
	return strings.Split(list, "; ")
}

func (b *book) add(e *Entry) {
	b.entries = append(b.entries, e)
	for _, spelling := range e.Spellings() {
		tokens := tokenize(spelling)
		b.byKey[key(tokens)], b.longest = e, max(b.longest, len(tokens))
	}
}

func (b *book) addMissing(title, name, summary string) {
	// "columns method" stands for the row named columns, and leaves the plain word alone.
	named := func(e *Entry) bool { return strings.HasPrefix(e.Names[0], name+" ") }
	if b.byKey[key(tokenize(title))] == nil && b.byKey[key(tokenize(name))] == nil && !slices.ContainsFunc(b.entries, named) {
		b.add(&Entry{[]string{title}, []string{name}, summary})
	}
}

// All returns every entry: words in alphabetical order, then Greek letters and signs.
func All() []*Entry { return load().entries }

// In returns the entries that text mentions, in the order that it first does.
func In(text string) []*Entry {
	found, _ := scan(text)
	return found
}

// Rest returns the words and symbols of text that belong to no entry.
func Rest(text string) []string {
	_, rest := scan(text)
	return rest
}

// scan takes the longest spelling that starts at each token.
func scan(text string) (found []*Entry, rest []string) {
	b := load()
	for tokens := tokenize(text); len(tokens) > 0; {
		n := min(b.longest, len(tokens))
		for n > 0 && b.byKey[key(tokens[:n])] == nil {
			n--
		}
		if n == 0 {
			rest, n = append(rest, tokens[0]), 1
		} else if e := b.byKey[key(tokens[:n])]; !slices.Contains(found, e) {
			found = append(found, e)
		}
		tokens = tokens[n:]
	}
	return found, rest
}
