package charts_test

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/uitest"
	"github.com/saddle/saddle/tui/internal/uitest/racetest"
)

func TestTheGapGetsTwelveRowsOverTheViolation(t *testing.T) {
	p := charts.New(racetest.Made(30, 50))
	view := p.Stack(layout.Rect{W: 52, H: 18})
	uitest.CheckBlock(t, p.Theme, view, 52, 18)
	racetest.Shows(t, view, `^╭ Objective gap.*\n(│.*\n){12}├ Violation.*\n(│.*\n){3}╰.*iteration`)
}

func TestTheErrorIsChartedThroughThePointsThatHaveIt(t *testing.T) {
	p := charts.New(racetest.Made(100))
	table := func() keys.Table { return p.Keys(false, false) }
	if _, bound := table().Dispatch(keys.Press("g")); bound {
		t.Error("g works with no truth")
	}
	trace := p.Snapshot.Runs[0].Trace
	trace[0].Error, trace[49].Error, trace[99].Error = 1, 0.01, 0.01
	racetest.Press(t, table, "g")
	racetest.Shows(t, p.Second(layout.Rect{W: 50, H: 8}), `(?s)╭ Error.*1e-2┤ +┗━{20,}`)
	racetest.Shows(t, p.Stack(layout.Rect{W: 50, H: 40}), `(?s)Objective gap.*Error.*Violation`)
	racetest.Press(t, table, "t")
	racetest.Shows(t, p.Stack(layout.Rect{W: 50, H: 18}), `(?s)Objective gap.*Step size τ`)
}

func TestAClickPutsTheCursorWhereTheAxisSays(t *testing.T) {
	p := charts.New(racetest.Made(100))
	lines := strings.Split(ansi.Strip(p.Gap(layout.Rect{X: 30, W: 110, H: 10})), "\n")
	before, _, _ := strings.Cut(lines[8], " 50 ")
	p.Mouse(tea.MouseMsg{X: 30 + layout.Width(before) + 2, Button: tea.MouseButtonLeft})
	if got := p.Axis.CursorTitle(); got != "At iteration 50" {
		t.Errorf("got %q under\n%s", got, lines[8])
	}
}
