package lessons_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// start opens the Lessons screen at 80×24, over a race that ends at once.
func start(t *testing.T, o tui.Options) *uitest.Driver {
	t.Helper()
	o.Input, o.MaxIter, o.Screen = tui.Input{Problem: "toy"}, 1, "lessons"
	if o.Renderer == nil {
		o.Renderer = uitest.Modes()[0].Renderer()
	}
	m, err := tui.New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return uitest.Drive(t, m, 80, 24)
}

func measured(d *uitest.Driver) {
	d.Until("the measurements", func() bool { return !strings.Contains(d.Text(), "Measuring") })
}

// own writes the first lesson to a file, with some of it replaced.
func own(t *testing.T, path string, replacements ...string) string {
	t.Helper()
	if path == "" {
		path = filepath.Join(t.TempDir(), "mine.txt")
	}
	if err := os.WriteFile(path, []byte(strings.NewReplacer(replacements...).Replace(lesson.Source(1))), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAStudentPredictsTurnsTheKnobAndIsToldWhy(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{})
	d.Await(`▸ 0  From a kink`)
	d.Press("down enter right")
	d.Await("The knob comes after your prediction")
	d.Press("enter enter enter enter enter")
	d.Await("Choose an answer")
	d.Press("down enter")
	d.Await("You predicted: It arrives sooner")

	d.Press("left")
	counts := d.Await(`2 Yours +· +· +(\d+) +(\d+) +· +· +· `)
	d.Press("enter")
	d.Await(`✗ You predicted: It arrives sooner\. +Measured: It never arrives`)
	d.Await(`At s = 0\.5, Yours took ` + counts[1])
	d.Await(`2 Yours( +\d+){5} +diverged +diverged`)
	d.Press("right right right")
	d.Await("At s = 2, Yours blew up")
	d.Settle()

	d.Press("backspace backspace down down")
	d.Await(`▸1\) It arrives sooner`) // a prediction cannot be taken back
	d.Lacks("‹2›")
	d.Press("enter enter enter enter 1 enter")
	d.Await(`(?s)✗1\) A longer step.*The saddle point belongs to f.*try again`)
	d.Press("enter enter")
	d.Await(`(?s)✗1\) A longer step.*Choose an answer`)
	d.Press("2 enter")
	d.Await(`(?s)✓2\) Each answers.*Yes\. An error in x.*finish`)
	d.Press("enter")
	d.Await(`(?s)1 of \d+ done.*two steps  ✓ done.*▸ 2  Conditioning`)
	d.Settle()
}

// visit turns the knobs through all their positions, or with three through each one's values.
func visit(d *uitest.Driver, l *lesson.Lesson, knobs []int, look func()) {
	for i, knob := range knobs {
		values := len(l.Knobs[knob].Values)
		d.Press(strings.Repeat("left ", values))
		for range values {
			if len(knobs) == 2 {
				d.Press("down")
				visit(d, l, knobs[1:], look)
				d.Press("up")
			} else {
				look()
			}
			d.Press("right")
		}
		if len(knobs) == 2 {
			return
		} else if i < len(knobs)-1 {
			d.Press("down")
		}
	}
}

func TestEveryPageOfEveryLessonIsWholeAt80By24(t *testing.T) {
	t.Parallel()
	for i, l := range lesson.Builtin() {
		t.Run(l.File, func(t *testing.T) {
			t.Parallel()
			d := start(t, tui.Options{Lesson: strconv.Itoa(i)})
			whole := func(page lesson.Page) {
				measured(d)
				d.Await(regexp.QuoteMeta(l.Title) + ` (?s:.*) ` + regexp.QuoteMeta(page.Heading) + ` ─`)
				d.Lacks("↓ more|! The measurements")
				if page.MayTurn && page.Stage != lesson.Closing {
					d.Await(strings.Join(l.Knobs[page.Knobs[0]].Labels, `[ ‹›\[\]]+`))
				}
			}
			for _, page := range l.Pages {
				whole(page)
				switch q := page.Question; {
				case page.Stage == lesson.Explaining:
					visit(d, l, page.Knobs, func() { whole(page) })
				case page.Stage == lesson.Predicting:
					d.Press("1")
				case q.HasGoal():
					d.Press("pgdown")
					continue
				case q.TakesNumber():
					d.Press("9 enter 8 enter")
					whole(page)
				case q != nil:
					for answer := range q.Options {
						d.Press(strconv.Itoa(answer+1) + " enter")
						whole(page)
					}
					d.Press(strconv.Itoa(q.Right(nil)[0]+1) + " enter")
				}
				d.Press("enter")
			}
			d.Await(`1 of \d+ done`)
		})
	}
}

func TestEveryViewFitsEverySizeAndTerminal(t *testing.T) {
	t.Parallel()
	views := lesson.Views("toy")
	var pages strings.Builder
	for i := 0; i < len(views); i += 4 {
		fmt.Fprintf(&pages, "[explain] 漢字\nshow: %s\n%s\n", strings.Join(views[i:min(i+4, len(views))], " "), strings.Repeat("w", 90))
	}
	file := own(t, "", "[explain] Too short, too long", pages.String()+"[explain]", "The saddle", "\x1b[2J漢 saddle")
	sizes := [][2]int{{40, 12}, {53, 17}, {72, 20}, {80, 24}, {110, 13}, {41, 70}, {120, 36}, {200, 60}}
	for n, mode := range uitest.Modes() {
		d := start(t, tui.Options{Renderer: mode.Renderer(), ASCII: mode.ASCII, Lessons: []string{file}})
		d.Press(strings.Repeat("down ", len(lesson.Builtin())-1))
		for step, key := range strings.Fields("down enter enter enter enter enter 1 enter right enter " + strings.Repeat("v v v enter ", (len(views)+3)/4) + "z v esc enter v enter 1 enter / esc esc") {
			d.Press(key)
			for k := (n + step) % 2; k < len(sizes); k += 2 {
				d.Resize(sizes[k][0], sizes[k][1])
				uitest.CheckBlock(t, mode.Theme(), d.Model.View(), sizes[k][0], sizes[k][1])
			}
			d.Resize(80, 30)
		}
		d.Await(`\d\d  \\x1b\[2J`)
	}
}

func TestTextThatDoesNotFitScrollsBeforeThePageTurns(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "1"})
	d.Resize(40, 12)
	d.Await("↓ more")
	d.Lacks("its path")
	for strings.Contains(d.Text(), "↓ more") {
		d.Press("enter")
	}
	d.Await("contours")
	d.Press("z")
	d.Await("Paths of x")
}

func TestALessonCanBeTakenByMouse(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{})
	click := func(text string) { d.Mouse(tea.MouseButtonLeft, text) }
	click("Conditioning")
	click("next ›")
	d.Await("Steps as matrices")
	click("explain") // stops at the prediction
	click("Over thirty")
	click("Over thirty")
	click(" 20 ")
	d.Await("‹20›")
	click("Paths of x")
	d.Await("Objective gap")
	click("explain")
	d.Await("✓ You predicted right(?s:.*)At k = 20")
}

func TestSpaceStepsThroughTheColours(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "5"})
	d.Press("enter pgdown pgdown pgdown pgdown")
	d.Await("colour 1 of 4")
	d.Press("space space")
	d.Await("page 6 of(?s:.*)colour 3 of 4")
}

func TestALessonWaitsBehindAnotherScreenAndLendsItsRace(t *testing.T) {
	t.Parallel()
	d := start(t, tui.Options{Lesson: "2"})
	d.Press("enter enter 3 enter tab")
	d.Settle()
	d.Press("shift+tab right enter")
	count := d.Await(`At k = 5, PDHG took (\d+)`)[1]
	d.Press("x !")
	d.Await(`PDHG τ=1\.5 +converged +` + count)
}

func TestAnAuthorSeesEachEditAndEachMistake(t *testing.T) {
	t.Parallel()
	file := own(t, "")
	d := start(t, tui.Options{Lesson: file})
	d.Await("lesson " + strconv.Itoa(len(lesson.Builtin())))
	own(t, file, "run Safe: pdhg", "run Safe: pdgh")
	d.Press("esc enter")
	d.Await(`mine\.txt:\d+:\s+unknown`)
	own(t, file, "We minimise", "claim: s > 1\nWe minimise")
	d.Press("enter")
	d.Await(`! The measurements do not bear(?s:.*)We minimise`)
	own(t, file, "Safe: pdhg:tau=3", "Safe: ct-block")
	d.Press("esc enter")
	d.Await(`mine\.txt|ct-block`)

	if _, err := tui.New(tui.Options{Renderer: uitest.Modes()[0].Renderer(), Lesson: "70"}); err == nil {
		t.Error("lesson 70 opened")
	}
}

func TestAGuestGetsOnlyTheLessonsOnOffer(t *testing.T) {
	t.Parallel()
	file := own(t, "", "The saddle point", "The host's lesson")
	d := start(t, tui.Options{Lessons: []string{file}, Guest: &tui.Guest{MaxSize: 32, MaxRuns: 2}})
	d.Press("o")
	d.Lacks("open a file|Open a lesson|mine.txt")
	d.Press("3")
	d.Await("lesson 3 cannot run here: it needs size 64")
	d.Press("7")
	d.Await("it has 3 runs")
	own(t, file, "The saddle point", "Changed since")
	d.Press(strings.Repeat("down ", len(lesson.Builtin())) + "enter")
	d.Await(`\d\d  The host's lesson(?s:.*)We minimise`)
}
