package lesson

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/glossary"
)

// knownAtTheStart is what a student who has met gradient descent brings along.
const knownAtTheStart = "x, gradient descent, gradient, iteration, converged, dip, error, exact, Σ, ⁻¹"

// everyWord returns all that a page can say, under any condition.
func everyWord(p Page) string {
	texts := append([]string{p.Heading}, p.Question.Texts()...)
	for _, paragraph := range p.paragraphs {
		var b strings.Builder
		for _, line := range paragraph.lines {
			for _, piece := range line.text {
				if b.WriteString(piece.literal); piece.value.eval != nil {
					b.WriteString("0")
				}
			}
			b.WriteString(" ")
		}
		texts = append(texts, b.String())
	}
	if q := p.Question; q != nil {
		for _, answer := range append(q.Texts(), "") {
			texts = append(texts, q.ReplyTo(answer))
		}
	}
	return strings.Join(texts, ". ")
}

func TestNoLessonUsesATermBeforeExplainingIt(t *testing.T) {
	known := glossary.In(knownAtTheStart)
	for _, l := range Builtin() {
		use := func(where, text string) {
			for _, e := range glossary.In(text) {
				if !slices.Contains(known, e) {
					t.Errorf("%s, %s: %q is used before it is explained as a [[term]]", l.File, where, e.Heading())
					known = append(known, e)
				}
			}
		}
		for _, p := range l.Pages {
			for _, term := range p.Terms() {
				found := glossary.In(term)
				if len(found) == 0 {
					t.Errorf("%s: the glossary lacks %q", l.File, term)
				}
				known = append(known, found...)
			}
			use(p.Heading, everyWord(p))
			if p.Stage == Trying {
				use("the table", strings.Join(l.Labels(), ". "))
				for _, knob := range p.Knobs {
					use("the table", l.Knobs[knob].Name)
				}
			}
		}
		use("the title", l.Title+". "+l.Summary)
	}
}

// A new word fails here until it is given an entry, or is listed as needing none.
func TestEveryWordOfTheLessonsIsPlainOrInTheGlossary(t *testing.T) {
	data, err := os.ReadFile("testdata/plain-words.txt")
	if err != nil {
		t.Fatal(err)
	}
	plain := strings.Fields(string(data))
	var unknown []string
	for _, l := range Builtin() {
		texts := append(l.Labels(), l.Title, l.Summary)
		for _, p := range l.Pages {
			texts = append(texts, everyWord(p))
		}
		for _, word := range glossary.Rest(strings.Join(texts, ". ")) {
			if glossary.IsSymbol(word) || !slices.Contains(plain, strings.ToLower(word)) {
				unknown = append(unknown, strings.ToLower(word))
			}
		}
	}
	if slices.Sort(unknown); len(unknown) > 0 {
		t.Errorf("add to the glossary, or to testdata/plain-words.txt: %s", strings.Join(slices.Compact(unknown), " "))
	}
}
