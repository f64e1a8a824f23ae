package lessons_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/saddle/saddle/tui"
)

func TestAStudentWorksAnIterationByHand(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	o := tui.Options{StateFolder: folder, Lesson: "5", Answers: filepath.Join(folder, "answers.md")}
	d := start(t, o)
	d.Press("enter enter")
	d.Await(`(?s)M₂ = τAAᵀ.*2\.6 +\?.*Type a number first`)
	d.Press("3 enter")
	d.Await("3 is too low")
	d.Press("4 . 9 backspace 7 enter")
	d.Await(`(?s)✓ 4\.7.*\(4 − 0\.6 \+ 6\)/2 = 4\.7`)
	d.Press("enter 9 enter 8 enter")
	d.Await(`It is 5\.4, not 8`)

	d = start(t, o)
	d.Await(`(?s)page 3 of.*It is 5\.4, not 8`)
	want := regexp.MustCompile(`(?s)The x-step.*answer: 3 \(wrong\).*Then: 4\.7 \(right\).*The guess.*Then: 8 \(wrong\).*The answer: 5\.4`)
	if sheet, err := os.ReadFile(o.Answers); err != nil || !want.Match(sheet) {
		t.Errorf("the sheet is\n%s\n%v", sheet, err)
	}
}

func TestTheRaceAnswersTheEllipse(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "4"})
	d.Press("enter 1 0 enter left left left")
	d.Await(`(?s)a perfect fit.*2 Yours +11 `)
	d.Press("down right right right")
	d.Await(`(?s)4 times too big.*2 Yours +83 `)
	d.Press("left left left left left")
	d.Await(`(?s)cuts inside.*2 Yours +diverged`)
	d.Press("enter")
	d.Await("You predicted right: 10")
}

func TestASecondPredictionHoldsTheStudentBackToo(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "6"})
	d.Press("enter 3 enter")
	d.Lacks("warm =")
	d.Press("enter enter enter enter enter")
	d.Await(`(?s)Forgetting.*Choose an answer`)
	d.Press("1 enter down right")
	d.Await(`(?s)You predicted: Arrive about.*2 BCD +>500 +· `)
	d.Press("enter")
	d.Await("Measured: Stop short")
}

func TestADesignMustBeatTheCount(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "12"})
	d.Press("enter 1 enter enter")
	d.Await("falls short of the goal")
	d.Press("enter")
	d.Await("✗ This falls short")
	d.Press("right right down right right down right right")
	d.Await("This meets the goal. Enter")
	d.Press("enter enter")
	d.Await("Mend the worst")
}
