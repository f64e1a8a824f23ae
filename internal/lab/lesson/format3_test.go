package lesson

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/prefs"
)

const twoKnobs = `saddle lesson 3
title: Two knobs
problem: toy
conditioning: 2
knob s: 0.5 [1] 4
knob kind: [pdhg] admm
run Safe: pdhg:tau=3
run Bold: {kind}:tau=3,overstep={s}
[ask] Sums
What is a third?
answer: 1/3
within: 0.001
reply: A third.
[predict] A count
knobs: s
How long?
answer: Bold.iterations[0.5]
within: 10%
[try]
claim: kind = pdhg
Turn s.
[explain]
It is {kind}.
[predict] Again
knobs: kind s
Is admm faster?
choice: Yes.
right if: Bold.iterations[kind = admm] < Bold.iterations
choice: No.
right if: Bold.iterations[kind = admm] >= Bold.iterations
[try]
Turn both.
[ask] Beat it
Beat Safe.
goal: Bold.iterations < Safe.iterations
[explain]
turn: kind = admm
turn: 4
Done.
`

// checked reviews the lesson of two knobs, with pieces of it replaced.
func checked(t *testing.T, replacements ...string) Review {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my.txt")
	if err := os.WriteFile(path, []byte(strings.NewReplacer(replacements...).Replace(twoKnobs)), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := Check(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestKnobsTurnTogetherWhereAPageOffersThem(t *testing.T) {
	r := checked(t)
	if r.Mistakes != nil {
		t.Fatal(r.Mistakes)
	}
	at := r.arrive(r.Pages[7], r.Knobs.Start())
	if got := r.Knobs.Setting(at) + " " + r.Experiments[at].Methods[1].String(); !strings.HasPrefix(got, "s = 4, kind = admm admm:") || !strings.Contains(got, "overstep=4") {
		t.Errorf("the last page runs %s", got)
	}
	for page, want := range []int{1, 1, 3, 3, 1, 6, 6, 6} {
		if got := len(r.reach(r.Pages[page])); got != want {
			t.Errorf("page %d has %d positions, want %d", page, got, want)
		}
	}
	if got := r.Pages[3].Plain(r.Findings, r.arrive(r.Pages[3], at)); got != "It is pdhg." {
		t.Errorf("back on a page without the second knob: %s", got)
	}
}

func TestNumbersAndGoalsAreJudged(t *testing.T) {
	r := checked(t)
	third, count, goal := r.Pages[0].Question, r.Pages[1].Question, r.Pages[6].Question
	for answer, want := range map[string]bool{"0.333": true, ".334": true, "3.33e-1": true, "0.33": false, "-0.333": false, "": false, "nan": false, "1e999": false} {
		if third.Accepts(nil, answer) != want {
			t.Errorf("%q is right: %t", answer, !want)
		}
	}
	if truth := third.Truth(nil); !third.Accepts(nil, truth) {
		t.Errorf("the answer that is told, %s, would be wrong", truth)
	}
	truth := r.Findings.Cell(1, 0)
	if count.Accepts(nil, truth) || count.Correct(r.Findings, "1") != truth || count.Correct(r.Findings, truth+".5") != truth+".5" {
		t.Errorf("the count is %s, and the answer %s", truth, count.Truth(r.Findings))
	}
	for at := range r.Experiments {
		faster := r.Findings.trials[at].runs[1].iterations() < r.Findings.trials[at].runs[0].iterations()
		if setting := r.Knobs.Setting(at); goal.Accepts(r.Findings, setting) != faster {
			t.Errorf("at %s the goal is met: %t", setting, !faster)
		}
	}
}

func TestCheckReportsEveryMistakeOnce(t *testing.T) {
	for _, c := range []struct{ edits, want []string }{
		{[]string{"How long?", "{Bolt.gap}", "kind = pdhg", "s < 1", "turn: 4", "turn: 5"},
			[]string{`16: unknown name "Bolt"`, "20: at s = 1, kind = pdhg; s = 4, kind = pdhg the claim s < 1 is false", `38: turn is "5"`}},
		{[]string{"claim: kind = pdhg", "claim: s > 1\nclaim: s < 4"}, []string{"20: at s = 0.5, ", "21: at s = 4, "}},
		{[]string{"Done.", "claim: s < 4 or kind = pdhg\nDone."}, []string{"39: at s = 4, kind = admm the claim"}},
		{[]string{"title:", "titel:", "ing: 2", "ing: 0", "pdhg:tau=3", "pdgh", "[try]\nTurn both", "[play]\nTurn both"},
			[]string{"2: unknown key", "4: ", "7: unknown", "31: unknown heading"}},
		{[]string{"0.5 [1] 4", "4 0.5"}, []string{"5: 0.5 comes after 4"}},
		{[]string{"pdhg:tau=3", "ct-block", "{kind}:", "ct-block:", "[pdhg] admm", "[bcd] fista", "overstep={s}", "overstep={s},inner={kind}", "admm", "fista", "= pdhg", "= bcd"},
			[]string{"7: ct-block", "8: ct-block"}},
		{[]string{"Bold.iterations[0.5]", "Bold.iterations[4]", "< Safe.iterations", "< 1"}, []string{"17: the answer Bold.iterations[4] has no value", "35: no position"}},
		{[]string{"< Safe.iterations", "> 1"}, []string{"35: the knobs meet this goal where they start"}},
		{[]string{"kind = pdhg", "kind > 1", "within: 10%", "within: much", "knobs: kind s", "knobs: s s"},
			[]string{`18: within is "much"`, `20: ">" works on numbers, not words`, "25: knobs takes"}},
		{[]string{"[ask] Beat it", "[ask] Sums", "reply: A third.", "right: Yes.\nreply: Yes."}, []string{"9: a page asks one thing", "34: answers are kept by heading"}},
		{[]string{"[try]\nTurn both.\n", ""}, []string{"37: the lesson has no [try] page"}},
		{[]string{"{kind}:", "pdhg:"}, []string{"6: the knob changes nothing"}},
	} {
		got := checked(t, c.edits...).Mistakes
		if !slices.EqualFunc(got, c.want, func(m *Mistake, want string) bool { return strings.Contains(m.Error(), "my.txt:"+want) }) {
			t.Errorf("with %q: got %q, want %q", c.edits, []*Mistake(got), c.want)
		}
	}
}

// The file is what the release with format 2 saved after lessons 1 and 4, whose questions have changed since.
func TestSavedAnswersOutlastARewrittenLesson(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/state")); err != nil {
		t.Fatal(err)
	}
	saved := prefs.Open(folder).Get().Lessons
	same, changed := Builtin()[1], Builtin()[4]
	if got := same.Remembered(saved["1"], same.Prediction(0)).Chosen; !slices.Equal(got, []string{"It arrives sooner."}) {
		t.Errorf("lesson 1 remembers %q", got)
	}
	if got := changed.Remembered(saved["4"], changed.Prediction(0)).Chosen; got != nil {
		t.Errorf("lesson 4 takes %q for an answer to its new question", got)
	}
	before, sheet := Sheet(saved), filepath.Join(folder, "answers.md")
	progress := saved["4"]
	for page, answer := range map[int]string{changed.Prediction(0): "12", len(changed.Pages) - 1: "Its steps are too short."} {
		changed.Record(&progress, nil, page, func(a *prefs.Answer) { a.Chosen = append(a.Chosen, answer) })
	}
	saved["4"] = progress
	if err := WriteSheet(sheet, saved); err != nil { // over the release's own sheet
		t.Fatal(err)
	}
	kept := 0
	for line := range strings.Lines(before + "- My answer: 12 (not yet tested)\n") {
		if strings.HasPrefix(line, "- ") {
			if kept++; !strings.Contains(Sheet(saved), line) {
				t.Errorf("the sheet lacks %q:\n%s", line, Sheet(saved))
			}
		}
	}
	if kept < 4 {
		t.Errorf("the release's sheet reads\n%s", before)
	}
}

func TestAStepThatFallsToNothingAndComesBackIsALeap(t *testing.T) {
	for want, steps := range map[float64][]float64{1: {1, 1e-8, 1e-17, 1e-15}, 1e15: {1, 1e-16, 0.1}} {
		var o outcome
		if o.fading.Step = steps; math.Abs(o.leap()/want-1) > 1e-9 {
			t.Errorf("%g leaps by %g", steps, o.leap())
		}
	}
}
