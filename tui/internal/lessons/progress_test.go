package lessons_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/tui"
)

func TestProgressAndAnswersOutlastTheProgram(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	sheet := filepath.Join(folder, "answers.md")
	holds := func(pattern string) {
		t.Helper()
		if got, err := os.ReadFile(sheet); err != nil || !regexp.MustCompile("(?s)"+pattern).Match(got) {
			t.Errorf("the sheet lacks %s: %v\n%s", pattern, err, got)
		}
	}
	d := start(t, tui.Options{StateFolder: folder, Lesson: "0"})
	d.Press("enter enter enter enter 1 enter")
	d.Await("You predicted: Bring it to 0")

	d = start(t, tui.Options{StateFolder: folder, Answers: sheet})
	d.Await(`saddle  at page 6 of 8(?s:.*)Your answers are in`)
	holds(`Lesson 0: From a kink.*My answer: Bring it to 0 at last\. \(not yet tested\)`)
	d.Press("enter")
	d.Await(`You predicted: Bring it to 0(?s:.*)Going on from page 6`)
	d.Press("enter")
	d.Await("Measured: Cut it")
	d.Press("enter 2 enter enter 3 enter 1 enter")
	const first = `gap of 0\.66.*Bring it to 0 at last\. \(wrong\).*Measured: Cut it about tenfold.*` +
		`My answer: It rounds off[^\n]*\(wrong\)\n- Then: z can take[^\n]*\(right\)\n$`
	holds(first)

	d = start(t, tui.Options{StateFolder: folder, Answers: sheet})
	d.Await(`(?s)1 of \d+ done.*saddle  ✓ done.*▸ 1 `)
	d.Press("up enter enter enter enter enter 2 enter enter")
	d.Await("✓ You predicted right")
	holds(first)

	d = start(t, tui.Options{StateFolder: folder, Guest: &tui.Guest{}})
	d.Await(`0 of \d+ done`)
}

func TestALessonCanBeBegunAfresh(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "2"})
	d.Press("enter enter 1 enter esc enter")
	d.Await("page 4 of")
	d.Press("esc r enter enter 2 enter")
	d.Await("You predicted: About ten times")
}

func TestAGuestDownloadsTheirAnswers(t *testing.T) {
	t.Parallel()
	d, offered := start(t, tui.Options{Lesson: "2", Guest: &tui.Guest{}}), make(chan string, 1)
	d.Model.(*tui.Model).OfferDownloads(func(file *tui.Download) (string, time.Duration) {
		offered <- string(file.Data)
		return "ssh host get CODE", time.Minute
	})
	d.Press("enter enter 2 enter esc a")
	d.Await("ssh host get CODE")
	if sheet := <-offered; !strings.Contains(sheet, "My answer: About ten times as many.") {
		t.Errorf("the sheet is\n%s", sheet)
	}
}
