package setup_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/setup"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/uitest/racetest"
)

func TestTheListOfProblemsHasEachWorkedFormulaWithItsLine(t *testing.T) {
	posed := 0
	p := setup.New(racetest.Solved(t, problem.Spec{Problem: "toy"}), func() { posed++ })
	p.Guest = &screen.Guest{MaxSize: 8}
	racetest.Press(t, p.FormKeys, "up up up enter")
	kind, _ := problem.Lookup("formula")
	for _, sample := range kind.Samples {
		racetest.Shows(t, p.Dialog.View(200, 200), `○ `+sample+` +worked formula.*\n.*`+regexp.QuoteMeta(string([]rune(kind.About(sample))[1:20])))
	}
	racetest.Press(t, func() keys.Table { return p.Dialog.Keys() }, "tgv enter")
	if spec := p.Spec(); !strings.Contains(spec.Objective(), "symgrad") || spec.Size() != 8 || posed != 1 {
		t.Errorf("it races %v, posed %d times: %s", spec.Args(), posed, p.Notice.Text)
	}
}

func TestItAsksForRoomOnlyWhileItHasSomethingToSay(t *testing.T) {
	p := setup.New(racetest.Solved(t, problem.Spec{Problem: "toy"}), func() {})
	p.Snapshot.Runs[0].Advice = ""
	p.Select(0)
	brief := p.LeastHeight(28)
	racetest.Press(t, p.FormKeys, "down up")
	racetest.Shows(t, p.View(layout.Rect{W: 28, H: p.LeastHeight(28)}), `(?s)▸τ.*chart.*it\.`)
	if p.Quiet(); p.LeastHeight(28) != brief || brief != 8 {
		t.Errorf("it needs %d lines, and needed %d", p.LeastHeight(28), brief)
	}
}

func TestHowToReadAFileIsOfferedToAllButGuests(t *testing.T) {
	r := racetest.Made(1)
	r.Snapshot.Instance, r.Snapshot.Setup.Problem = nil, problem.Spec{Problem: "rof", Files: []string{"stack.tif"}}
	p, area := setup.New(r, func() {}), layout.Rect{W: 40, H: 70}
	racetest.Press(t, p.Keys, "m")
	racetest.Shows(t, p.View(area), `(?s)Volume.*Page`)
	if r.Guest = (&screen.Guest{}); strings.Contains(p.View(area), "Volume") {
		t.Error("a guest is offered it")
	}
}
