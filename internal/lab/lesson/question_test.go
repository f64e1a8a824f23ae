package lesson

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/prefs"
)

var asking = strings.Replace(small, "lesson 1", "lesson 2", 1) + `[why] Why?
about: Safe
turn: 4
pace: 5
until: 20
Why does a [[long step]] fail?
wrong: Rounding.
reply: No,
  not that.
right: Feedback.
reply: Yes.
`

func TestAClosingQuestionHasAReplyForEachAnswer(t *testing.T) {
	l, err := Parse("my.txt", strings.NewReader(asking))
	if err != nil {
		t.Fatal(err)
	}
	p := l.Pages[3]
	if q := p.Question; q.ReplyTo("Rounding.") != "No, not that." || q.ReplyTo("Feedback.") != "Yes." || q.Truth(nil) != "Feedback." || q.Accepts(nil, "Rounding.") {
		t.Errorf("the answers are %v", q.Options)
	}
	if p.Plain(nil, 0) != "Why does a long step fail?" || p.Terms()[0] != "long step" || p.About != 0 || l.arrive(p, 0) != 2 || p.Pace != 5 || p.Until != 20 {
		t.Errorf("the page is %+v", p)
	}
	for _, c := range []struct{ old, replacement, want string }{
		{"about: Safe", "about: Save", `25: "Save" is no run`},
		{"turn: 4", "turn: 3", `26: turn is "3": give one of the knob's values`},
		{"What happens", "turn: 4\nWhat", "9: the knob stays at its start"},
		{"pace: 5", "pace: 0", `27: pace is "0"`},
		{"step]]", "step", "29: a [[ is not closed"},
		{"wrong: R", "right: R", "33: the answer on line 30 is right already"},
		{"right: F", "wrong: F", `24: [why] needs one "right:"`},
		{"reply: Yes.", "", "33: this answer gets no reply"},
		{"reply: Yes.", "reply: {s}", "34: a reply takes no {…}"},
		{"right: Feedback.\n", "", `33: "reply:" belongs under`},
		{"Turn s.", "wrong: Early.", "15: an answer belongs under [why]"},
		{"reply: Yes.", "reply: Yes.\n[why]", "35: a lesson ends on one question"},
	} {
		_, err := Parse("my.txt", strings.NewReader(strings.Replace(asking, c.old, c.replacement, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), "my.txt:"+c.want) {
			t.Errorf("with %q: got %v, want %s", c.replacement, err, c.want)
		}
	}
}

func TestTheSheetListsAnswersInOrderAndLosesNothing(t *testing.T) {
	guess := prefs.Answer{Question: "g* <b>?", Chosen: []string{"Up."}}
	progress := map[string]prefs.Lesson{
		"/a/mine.txt": {Title: "# Mine\x1b", Prediction: guess},
		"10":          {Title: "Ten", Prediction: prefs.Answer{Question: "Q", Chosen: []string{"Up."}, Right: "Up."}},
		"3":           {Title: "Only opened", Page: 1},
		"2": {
			Title: "Two", Done: true, Prediction: prefs.Answer{Question: "Q", Chosen: []string{"Up."}, Right: "Down."},
			Why: prefs.Answer{Question: "Why?", Chosen: []string{"Luck.", "Skill."}, Right: "Skill."},
		},
	}
	want := sheetHeading + `

## Lesson 2: Two

**Prediction.** Q

- My answer: Up. (wrong)

Measured: Down.

**Question.** Why?

- My answer: Luck. (wrong)
- Then: Skill. (right)

## Lesson 10: Ten

**Prediction.** Q

- My answer: Up. (right)

Not finished.

## \# Mine\\x1b (mine.txt)

**Prediction.** g\* \<b\>?

- My answer: Up. (not yet tested)

Not finished.
`
	path := filepath.Join(t.TempDir(), "answers.md")
	holds := func(want string) {
		t.Helper()
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("the file holds\n%s\nwith error %v", got, err)
		}
	}
	for _, p := range []map[string]prefs.Lesson{nil, progress, progress} {
		if err := WriteSheet(path, p); err != nil {
			t.Fatal(err)
		}
	}
	holds(want)
	delete(progress, "2")
	if err := WriteSheet(path, progress); err == nil || !strings.Contains(err.Error(), `holds answers to "Lesson 2: Two"`) {
		t.Errorf("a shorter sheet: %v", err)
	}
	holds(want)
	if err := os.WriteFile(path, []byte(small), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := WriteSheet(path, progress); err == nil || !strings.Contains(err.Error(), "is not a sheet") {
		t.Errorf("over a lesson: %v", err)
	}
	holds(small)
}
