package tui_test

import (
	"strconv"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// small is a problem that is solved in a few milliseconds.
func small(problem string) tui.Input {
	in := tui.Input{Problem: problem}
	if problem != "toy" {
		in.Settings = map[string]string{"size": "16"}
	}
	return in
}

// explore starts an explorer at 120×36, on a small problem unless o names one.
func explore(t testing.TB, o tui.Options) (*uitest.Driver, *tui.Model) {
	t.Helper()
	if o.Renderer == nil {
		o.Renderer = uitest.Modes()[0].Renderer()
	}
	if o.Input.Problem == "" {
		o.Input = small("tvl1")
	}
	m, err := tui.New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return uitest.Drive(t, m, 120, 36), m
}

// finished starts an explorer and runs its race to the end at full speed.
func finished(t testing.TB, o tui.Options) (*uitest.Driver, *tui.Model) {
	t.Helper()
	d, m := explore(t, o)
	d.Press("!")
	d.Await("finished")
	d.Settle()
	return d, m
}

func iterations(t *testing.T, d *uitest.Driver, run string) int {
	t.Helper()
	n, err := strconv.Atoi(d.Await(run + ` +converged +(\d+)`)[1])
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestTheRaceStartsByItselfAndPreconditioningWins(t *testing.T) {
	t.Parallel()
	d, m := explore(t, tui.Options{})
	d.Await(`running +\d+`)
	d.Press("!")
	plain, preconditioned := iterations(t, d, `1 PDHG \S+`), iterations(t, d, `3 ADMM-optimal BCD \S+`)
	if preconditioned >= plain {
		t.Errorf("ADMM-optimal took %d iterations, and PDHG %d", preconditioned, plain)
	}
	d.Await(`\d× fewer`)
	d.Settle()
	d.Press("q")
	d.Until("quitting", func() bool { return d.Quit })
	for _, want := range []string{"converged", strconv.Itoa(plain), "saddle run tvl1 --size 16"} {
		if !strings.Contains(m.Summary(), want) {
			t.Errorf("the summary lacks %q:\n%s", want, m.Summary())
		}
	}
}

func TestChangingTauRestartsOnlyThatRun(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	plain, before := iterations(t, d, `1 PDHG \S+`), iterations(t, d, `3 ADMM.*?`)
	d.Press("0.5 enter")
	if after := iterations(t, d, "3 ADMM-optimal BCD τ=0.5"); after == before {
		t.Errorf("τ = 0.5 took the same %d iterations", after)
	}
	d.Await("╎") // the ghost
	d.Press("left")
	d.Await("τ=0.3 +converged")
	d.Press("A t")
	d.Await(`τ=auto +converged`)
	d.Await("Step size τ")
	if again := iterations(t, d, `1 PDHG \S+`); again != plain {
		t.Errorf("PDHG went from %d iterations to %d", plain, again)
	}
}

func TestBadValuesAreExplainedAndChangeNothing(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	name := d.Await(`3 ADMM-optimal BCD \S+`)[0]
	for keys, want := range map[string]string{"0,01": "with a point", "0": "tau=0 is not allowed", "enter NaN": "tau=NaN is not allowed"} {
		d.Press(keys + " enter")
		d.Await(strings.ReplaceAll(want, " ", `[^\x00]*`))
		d.Press("esc")
		d.Await(name + " +converged")
	}
}

func TestChoicesThatDoNotApplySayWhy(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press("0.3 enter up up right")
	d.Await("CT block.* can't run")
	d.Await("ct-block needs")
	d.Press("left left down down")
	d.Await("Diagonal takes every")
	d.Press("up up right")
	d.Await("3 ADMM-optimal BCD τ=0.3 +converged")
}

func TestAddCopyHideAndRemoveRuns(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press("*")
	d.Await("▸4 .*τ=auto.* converged")
	d.Press("*")
	d.Await("Run 4 of 4")
	d.Press("[ a")
	d.Await("▸5 ADMM-optimal BCD τ=0.03 ")
	d.Press("[ [ [ c")
	d.Await("▸6 Diagonal")
	d.Press("h")
	d.Await(`▸6 \(hidden\) Diagonal`)
	d.Press("ccc")
	d.Await("at most 8 runs")
	d.Press("ddddddddd")
	d.Await("only run")
	d.Await("Run 1 of 1")
}

func TestPauseStepAndRestart(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press("space r")
	d.Settle()
	d.Press("s s")
	d.Settle()
	d.Press("s")
	d.Await(`(?s)(paused +3 .*){3}`)
	d.Settle()
	d.Press("space")
	d.Await("finished")
}

func TestOversteppingWarnsAndOnlyThatRunFails(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{Input: small("toy")})
	d.Press("m")
	d.Mouse(tea.MouseButtonLeft, "Overstep")
	d.Press("10 enter")
	d.Await("Overstep is over 1")
	d.Await("▸3 ! .* diverged")
	d.Await(`1 PDHG \S+ +converged`)
}

func TestCursorAndZoom(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press(">")
	at, _ := strconv.Atoi(d.Await(`At iteration (\d+)`)[1])
	d.Press("zzzzzzzzzzzzzz <")
	d.Await("zoomed in")
	d.Await("At iteration " + strconv.Itoa(at-1) + " ")
	d.Await(`2 Diagonal +` + strconv.Itoa(at-1) + ` `)
	d.Press("esc x l >")
	d.Await(`At \S+ seconds`)
	d.Lacks("zoomed in")
}

func TestFullViews(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press("p")
	d.Await(`(?s)╭ Input.*╭ 1 PDHG.*╭ 2 Diagonal.*╭ 3 ADMM`)
	d.Lacks("Set-up|Objective gap")
	d.Press("enter")
	d.Await(`╭ Input.*╭ 3 ADMM`)
	d.Lacks("╭ 1 PDHG")
	d.Press("f up")
	d.Await("(?s)Objective gap.*▸2 Diagonal")
	d.Lacks("Set-up|Input")
	d.Press("esc i")
	d.Await(`(?s)certified to.*saddle run tvl1`)
	d.Press("esc ?")
	d.Await("take a single step")
}

func TestComingBackToAProblemKeepsItsRuns(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press("0.7 enter")
	d.Mouse(tea.MouseButtonLeft, "Problem")
	d.Press("enter toy enter")
	d.Await("Paths of x")
	d.Press("enter tvl1 enter")
	d.Await("τ=0.7 +converged")
	d.Press("m")
	d.Await(`Size +16`)
}

func TestTheMouse(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Mouse(tea.MouseButtonLeft, "2 Diagonal")
	d.Await("Run 2 of 3")
	d.Mouse(tea.MouseButtonWheelUp, "╌╌╌")
	d.Await("zoomed in")
	d.Mouse(tea.MouseButtonLeft, "╌╌╌")
	d.Await("At iteration")
	d.Mouse(tea.MouseButtonRight, "╌╌╌")
	d.Lacks("At iteration|zoomed in")
	d.Mouse(tea.MouseButtonLeft, "Run 2 ─")
	d.Mouse(tea.MouseButtonLeft, "1 PDHG")
	d.Await("Run 1 of 3")
	d.Mouse(tea.MouseButtonLeft, "Sweep")
	d.Lacks("Objective gap")
}
