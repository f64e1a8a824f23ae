package tui_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// views are the keys that lead from each view to the next, through every screen.
var views = []string{"", "t > b", "b f", "p", "esc esc i", "esc ?", "esc e", "esc : z", "esc 1", "esc ccccc", "ddddd tab", "tab", "tab"}

var awkwardSizes = [][2]int{{1, 1}, {7, 2}, {39, 30}, {100, 11}, {40, 12}, {55, 13}, {64, 18}, {80, 24}, {201, 59}}

func checkSizes(t *testing.T, mode uitest.Mode, input tui.Input, views []string, sizes [][2]int) {
	d, m := finished(t, tui.Options{Input: input, MaxIter: 300, Renderer: mode.Renderer(), ASCII: mode.ASCII})
	th := mode.Theme()
	for _, keys := range views {
		d.Resize(80, 24)
		d.Press(keys)
		for _, size := range sizes {
			d.Resize(size[0], size[1])
			uitest.CheckBlock(t, th, m.View(), size[0], size[1])
		}
	}
	if summary := m.Summary(); mode.ASCII && utf8.RuneCountInString(summary) != len(summary) {
		t.Errorf("the summary is not ASCII:\n%s", summary)
	}
}

func TestEveryViewFitsEveryTerminal(t *testing.T) {
	for _, mode := range uitest.Modes() {
		t.Run(mode.Name, func(t *testing.T) {
			t.Parallel()
			checkSizes(t, mode, small("tvl1"), views, awkwardSizes)
		})
	}
}

func TestEveryProblemFitsInASCII(t *testing.T) {
	for _, kind := range problem.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			checkSizes(t, uitest.Modes()[1], small(kind.Name), views[:5], awkwardSizes)
		})
	}
}

func TestEverySize(t *testing.T) {
	testenv.Slow(t)
	var sizes [][2]int
	for w := 1; w <= 110; w++ {
		for h := 1 + w%3; h <= 34; h += 3 {
			sizes = append(sizes, [2]int{w, h})
		}
	}
	checkSizes(t, uitest.Modes()[0], small("tvl1"), views, sizes)
}

func TestTheScreenIsCompleteAt80By24(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Resize(80, 24)
	d.Settle()
	for _, part := range []string{
		"Problem", "Precond.", "Inner", "▸τ", "M₁ = I/τ", "Objective gap", "Violation", "tol", "╭ Input", "╭ Run 3",
		"Status", "Iter", "Seconds", "Gap", "vs PDHG", "help", "quit",
	} {
		if !strings.Contains(d.Text(), part) {
			t.Errorf("%q is missing:\n%s", part, d.Text())
		}
	}
}

func TestTheGapHasMostOfTheScreenAt80By24(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{MaxIter: 5})
	d.Resize(80, 24)
	for _, keys := range []string{"", "esc", "up", "m", "m ccccc"} {
		d.Press(keys)
		d.Await(`╭ Set-up.{20}╭ Objective gap.{37}\n(.*\n){10,}.*├ Violation`)
		d.Lacks("Aᵀz")
	}
}

func TestATinyWindowSaysWhatItNeedsAndStillQuits(t *testing.T) {
	t.Parallel()
	d, _ := explore(t, tui.Options{})
	d.Resize(30, 5)
	d.Await("needs 40×12")
	d.Press("q")
	d.Until("quitting", func() bool { return d.Quit })
}

func TestUTF8Locale(t *testing.T) {
	for environ, want := range map[string]bool{
		"":                             true,
		"LANG=en_GB.UTF-8":             true,
		"LANG=C LC_CTYPE=C.utf8":       true,
		"LANG=C.UTF-8 LC_ALL=":         true,
		"LANG=C.UTF-8 LC_ALL=POSIX":    false,
		"LANG=de_DE.ISO-8859-1 X=utf8": false,
	} {
		if got := tui.UTF8Locale(strings.Fields(environ)); got != want {
			t.Errorf("%q: got %v", environ, got)
		}
	}
}

func TestASlowLinkSkipsFramesOfAHeldKeyButShowsTheLast(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{LowBandwidth: true})
	d.Press(strings.Repeat("p ", 100) + "f")
	d.Settle()
	d.Await("Objective gap")
	d.Lacks("Set-up")
}

func TestAHeldKeySkipsFramesButShowsTheLast(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Press(strings.Repeat("p ", 101))
	d.Settle()
	d.Lacks("Set-up")
}

func TestEightRunsKeepAPictureAt80By24(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Resize(80, 24)
	d.Press("ccccc")
	d.Await("╭ Run 8")
}
