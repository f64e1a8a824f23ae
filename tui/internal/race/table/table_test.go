package table_test

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/race/table"
	"github.com/saddle/saddle/tui/internal/uitest/racetest"
)

func TestItScrollsToTheSelectedRunAndTheMouseFollows(t *testing.T) {
	r := racetest.Made(1, 2, 3, 4, 5, 6)
	p, area := table.New(r, charts.New(r)), layout.Rect{Y: 10, W: 80, H: 4}
	racetest.Shows(t, p.View(area, true), `↓ 3 more.*\n▸1 PDHG`)
	r.Select(5)
	racetest.Shows(t, p.View(area, true), `↑ 3 more.*\n 4 PDHG.*\n.*\n▸6 PDHG τ=6 +converged +6 `)
	p.Mouse(tea.MouseMsg{Y: 11, Button: tea.MouseButtonLeft})
	if _, selected, _ := r.Selected(); selected != 3 {
		t.Errorf("the click selected run %d", selected+1)
	}
}

func TestTheErrorHasAColumnWhileItIsCharted(t *testing.T) {
	r := racetest.Made(40)
	r.Snapshot.Runs[0].Trace[2].Error, r.Snapshot.Runs[0].Trace[39].Error = 0.5, 0.0123
	c := charts.New(r)
	p, area := table.New(r, c), layout.Rect{W: 80, H: 2}
	racetest.Press(t, func() keys.Table { return c.Keys(false, false) }, "g")
	racetest.Shows(t, p.View(area, true), `(?s)Error.*1\.23%`)
	c.Gap(layout.Rect{W: 50, H: 10})
	racetest.Press(t, func() keys.Table { return c.Keys(false, false) }, ">")
	racetest.Shows(t, p.View(area, true), `(?s)At iteration 10.* 50%`)
}
