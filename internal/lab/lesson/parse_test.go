package lesson

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/saddle/saddle/internal/files/safetext"
)

const small = `saddle lesson 1
title: Steps
problem: toy
conditioning: 2
knob s: 0.5 [1] 4
run Safe: pdhg:tau=3
run Bold: pdhg:tau=3,overstep={s}
[predict] A guess
What happens at s = 4?
choice: It converges.
right if: Bold.converged[4]
choice: It blows up.
right if: Bold.diverged[4]
[try]
Turn s.
[explain]
if: Bold.converged
claim: Bold.iterations >= Safe.iterations
Bold took {Bold.iterations}
iterations at s = {s}.
    a formula
if: not Bold.converged
It blew up.
`

// edited parses the small lesson with one piece of it replaced.
func edited(t *testing.T, old, replacement string) (*Lesson, error) {
	t.Helper()
	if !strings.Contains(small, old) {
		t.Fatalf("the lesson has no %q", old)
	}
	return Parse("my.txt", strings.NewReader(strings.Replace(small, old, replacement, 1)))
}

func mustEdit(t *testing.T, old, replacement string) *Lesson {
	t.Helper()
	l, err := edited(t, old, replacement)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func words(page Page, f *Findings, at int) string {
	paragraphs, _ := page.Text(f, at)
	var b strings.Builder
	for _, p := range paragraphs {
		for _, line := range p.Lines {
			for _, span := range line.Spans {
				b.WriteString(span.Text)
			}
			b.WriteString("|")
		}
	}
	return b.String()
}

func TestMistakesAreReportedWithTheirLineAndAFix(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{small, " \n", "1: the file is empty"},
		{"saddle lesson 1\n", "", `1: a lesson begins with the line "saddle lesson 3"`},
		{"lesson 1", "lesson 4", "1: this saddle reads lessons of versions 1 to 3"},
		{"Steps", "St\xe9ps", "2: this line is not in UTF-8"},
		{"Steps", "St\x00ps", "2: this is not plain text"},
		{"Steps", strings.Repeat("long ", maxBytes), "1: a lesson holds at most 64 KiB"},
		{"title: Steps", "titel: Steps", `2: unknown key "titel": use title`},
		{"title: Steps", "Steps", `2: "Steps" is not "key: value"`},
		{"title: Steps", "title:", "2: title has no value"},
		{"title: Steps", "# title", `7: the lesson has no title; above its first page add`},
		{"conditioning: 2", "title: Again", "4: title was given on line 2"},
		{"problem: toy", "problem: top", "3: unknown problem"},
		{"conditioning: 2", "noise: 0.1", "4: --noise does not apply to toy"},
		{"conditioning: 2", "conditioning: {s}", "4: at s = 0.5, "},
		{"conditioning: 2", "file: a.png", "3: toy takes no file"},
		{"conditioning: 2", "tol: 0,001", `4: tol is "0,001": give a number`},
		{"conditioning: 2", "max-iter: 1.5", "4: max-iter is"},
		{"0.5 [1] 4", "0,5 [1] 4", `5: "0,5" is not a number`},
		{"0.5 [1] 4", "4 1", "5: 1 comes after 4"},
		{"0.5 [1] 4", "4", "5: a knob has from 2 to 9 values"},
		{"0.5 [1] 4", "[1] [4]", "5: put brackets round one value only"},
		{"knob s", "knob", "5: knob needs a name"},
		{",overstep={s}", "", "5: the knob changes nothing"},
		{"run Safe", "run My run", `6: "My run" cannot be a name`},
		{"run Bold", "run Safe", "7: the name Safe is taken"},
		{"pdhg:tau=3\n", "pdhg:tau=-3\n", "6: tau=-3 is not allowed"},
		{"overstep={s}", "overstep={Safe.gap}", `7: at s = 0.5, unknown name "Safe": a setting can use only the knob`},
		{"[try]", "[play]", "14: unknown heading [play]"},
		{"[try]", "[read]", "14: [read] comes after [predict]"},
		{"[try]\nTurn s.\n", "", "21: the lesson has no [try] page"},
		{"Turn s.\n", "", "14: this page has no text"},
		{"Turn s.", "show: gap chart", `15: unknown view "chart"`},
		{"Turn s.", "show: saddle", "15: only kink has the view saddle"},
		{"Turn s.", "{Bold.z}", "15: only kink has the measure z"},
		{"[explain]", "[why]", "16: [why] is not in version 1"},
		{"Turn s.", "choice: Late.", "15: a choice belongs under [predict]"},
		{"right if: Bold.converged[4]\n", "", "10: nothing says when this choice is right"},
		{"choice: It blows up.\n", "", `12: "right if:" belongs under`},
		{"diverged[4]", "diverged[3]", `13: "3" is out of place: write one of the knob's values (0.5 1 4)`},
		{"if: Bold.converged\n", "if: Bold.gap\n", `17: "Bold.gap" is a number, and if needs a condition`},
		{"if: Bold.converged\n", "if: s < 0,5\n", "17: an expression has no commas"},
		{"if: Bold.converged\n", "if: 0 < s < 2\n", `17: "<" works on numbers`},
		{"if: Bold.converged\n", "if: s and s\n", `17: "and" works on conditions`},
		{"if: Bold.converged\n", "if: (s < 1\n", "17: the expression ends too soon: add )"},
		{"if: Bold.converged\n", "if: min(max(s)) < 1\n", "17: max cannot stand inside"},
		{"Safe.iterations\n", "Safe.iterations\n\n", "18: this has no text to go with"},
		{"{Bold.iterations}", "{Bolt.iterations}", `19: unknown name "Bolt": the knob is s, and the runs are Safe, Bold`},
		{"{Bold.iterations}", "{Bold.steps}", "19: say what to measure of Bold: .iterations"},
		{"{Bold.iterations}", "{Bold.converged}", `19: "Bold.converged" is a condition`},
		{"{Bold.iterations}", "{Bold.iterations", "19: a { is not closed"},
	} {
		_, err := edited(t, c.old, c.replacement)
		if err == nil || !strings.HasPrefix(err.Error(), "my.txt:"+c.want) {
			t.Errorf("with %.30q: got %v, want my.txt:%s", c.replacement, err, c.want)
		}
	}
}

func TestALessonReadsTheSameHoweverItWasSaved(t *testing.T) {
	source := strings.ReplaceAll(small, "Turn s.", "Turn τ.")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(source)
	if err != nil {
		t.Fatal(err)
	}
	describe := func(source string) string {
		l, err := Parse("my.txt", strings.NewReader(source))
		if err != nil {
			return err.Error()
		}
		f := measureAll(t, l)
		return fmt.Sprint(l.Title, l.Knobs, l.Experiments, predictions(f), words(l.Pages[1], f, 0), words(l.Pages[2], f, 0))
	}
	want := describe(source)
	for name, variant := range map[string]string{
		"byte-order mark": "\ufeff" + source, "UTF-16": wide, "no last line end": strings.TrimSpace(source),
		"CRLF": strings.ReplaceAll(source, "\n", "\r\n"), "CR": strings.ReplaceAll(source, "\n", "\r"),
		"trailing spaces": strings.ReplaceAll(source, "\n", " \t\n"), "no-break spaces": strings.ReplaceAll(source, " ", "\u00a0"),
		"a tab": strings.ReplaceAll(source, "    ", "\t"), "comments first": "\n# mine\n" + source,
		"an indent":        "    " + strings.ReplaceAll(source, "\n", "\n    "),
		"a word processor": strings.NewReplacer("title", "Title", "claim", "Claim", "[try]", "[Try]", ">=", "≥", "0.5 [1] 4", "0.5, [1], 4").Replace(source),
	} {
		if got := describe(variant); got != want {
			t.Errorf("with %s:\ngot  %s\nwant %s", name, got, want)
		}
	}
}

func TestFilesAreFoundBesideTheLesson(t *testing.T) {
	dir := t.TempDir()
	source := strings.NewReplacer("problem: toy\nconditioning: 2", "problem: rof\nfile: my grid.csv").Replace(small)
	for name, content := range map[string]string{"my.txt": source, "my grid.csv": "0,1\n1,0\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	l, err := Read(filepath.Join(dir, "my.txt"))
	if err != nil {
		t.Fatal(err)
	}
	if f := measureAll(t, l); !(f.trials[0].optimum > 0) {
		t.Errorf("the optimum is %g", f.trials[0].optimum)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(small)
	f.Add(strings.NewReplacer("Steps", "\x1b]0;title\x1b\\", "A guess", "\u009b2J", "It blows", "\u202eIt", "Turn s", "\x1b[2J{{").Replace(small))
	for i := range Builtin() {
		f.Add(Source(i))
	}
	f.Fuzz(func(t *testing.T, source string) {
		l, err := parse("my.txt", strings.NewReader(source))
		texts := []string{fmt.Sprint(err)}
		if mistakes := asMistakes(err); err != nil && (mistakes == nil || mistakes[0].Line < 1) {
			t.Fatalf("no line for: %v", err)
		}
		for _, mistake := range asMistakes(err) {
			texts = append(texts, mistake.Error())
		}
		if l != nil && l.Experiments != nil { // as far as Check goes
			texts = append(texts, everyText(l)...)
		}
		for _, text := range texts {
			if safetext.Terminal(text) != text {
				t.Fatalf("%q is not safe to print", text)
			}
		}
	})
}

// everyText works out all that a lesson can print, for runs that did nothing.
func everyText(l *Lesson) []string {
	f := &Findings{lesson: l}
	for range l.Experiments {
		f.trials = append(f.trials, &trial{runs: make([]outcome, len(l.Runs))})
	}
	texts := append(l.Labels(), l.Title, l.Summary, l.Knobs.Setting(0))
	for _, page := range l.Pages {
		if q := page.Question; q != nil && !page.faulty {
			for _, answer := range append(q.Texts(), q.Truth(f)) {
				texts = append(texts, answer, q.ReplyTo(answer))
			}
		}
	}
	for at := range l.Experiments {
		texts = append(texts, f.Cell(len(l.Labels())-1, at))
		for _, page := range l.Pages {
			texts = append(texts, page.Heading, words(page, f, at), words(page, nil, at))
		}
	}
	_, mistakes := f.Check()
	for _, mistake := range mistakes {
		texts = append(texts, mistake.Error())
	}
	return texts
}
