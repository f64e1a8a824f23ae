package heatmap

import (
	"fmt"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// sample has 1000·p + i iterations in column i, and a few cells that did not converge.
func sample(columns, rows int, more ...string) *Map {
	f := result.File{Sweep: &result.Sweep{}}
	for i := range columns {
		for p := 1; p <= rows; p++ {
			cell := result.Cell{Method: fmt.Sprintf("admm:inner=bcd,tau=%d,p=%d", columns-i, p)}
			f.Runs = append(f.Runs, result.Run{Cell: cell, Status: solve.Converged, Iterations: 1000*p + i, Seconds: 1})
		}
	}
	f.Runs[rows].Status, f.Runs[rows+1].Status, f.Runs[rows+1].CutShort = solve.Diverged, solve.MaxIter, true
	for _, method := range more {
		f.Sweep.Missing = append(f.Sweep.Missing, result.Cell{Method: method})
	}
	m := &Map{Metric: result.Iterations}
	m.SetGrid(f.Grid())
	return m
}

func TestFitsEverySize(t *testing.T) {
	for _, m := range []*Map{{}, sample(5, 3), sample(30, 20, "diagonal", "\x1b[2J界:tau=\a")} {
		for _, th := range uitest.Themes() {
			for _, w := range []int{1, 2, 7, 38, 78, 200} {
				for _, h := range []int{1, 2, 3, 8, 11, 40} {
					m.Move(1, 1)
					uitest.CheckBlock(t, th, m.Render(th, w, h), w, h)
				}
			}
		}
	}
}

func TestReadsInEveryMode(t *testing.T) {
	for _, th := range uitest.Themes() {
		text := ansi.Strip(sample(5, 3).Render(th, 78, 11))
		for _, want := range []string{"★ 1000", "3004", "diverged", ">2001", "cut short", "p=3", "τ"} {
			if !strings.Contains(text, th.Text(want)) {
				t.Errorf("no %s in\n%s", want, text)
			}
		}
		best, worst := "█", "░"
		if th.ASCII {
			best, worst = "#", "."
		}
		if th.Depth == theme.NoColor && (!strings.Contains(text, best+" 1004 "+best) || !strings.Contains(text, worst+" 3004 "+worst)) {
			t.Errorf("without colour the heat does not show:\n%s", text)
		}
	}
}

func TestClickSelectsWhatIsShownAfterScrolling(t *testing.T) {
	th, m := uitest.Themes()[0], sample(30, 20)
	m.Move(99, 99)
	lines := strings.Split(ansi.Strip(m.Render(th, 78, 11)), "\n")
	for y, line := range lines {
		if before, _, found := strings.Cut(line, "19027"); found && m.Click(ansi.StringWidth(before), y) {
			break
		}
	}
	if got := m.Selected().Iterations; got != 19027 || m.Click(0, 0) {
		t.Errorf("selected %d in\n%s", got, strings.Join(lines, "\n"))
	}
}
