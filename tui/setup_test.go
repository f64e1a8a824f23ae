package tui_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
)

func TestTheOtherSettingsAreFoldedAway(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Await(`(?s)Problem.*Precond.*Inner.*τ.*p .*More`)
	d.Lacks("Overstep|Tolerance|Seed")
	d.Resize(160, 60)
	d.Press("down down enter")
	d.Await(`(?s)Seed.*Overstep.*Tolerance`)
	d.Press("down down m")
	d.Await("▸More")
	d.Lacks("Overstep")
}

func TestEnterListsTheChoicesWithTheirExplanations(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Resize(160, 60)
	d.Press("up up enter")
	for _, choice := range solve.Preconditioners() {
		if start := string([]rune(choice.Summary)[:30]); !strings.Contains(d.Text(), start) {
			t.Errorf("%q is missing:\n%s", start, d.Text())
		}
	}
	d.Await("CT block +does not apply")
	d.Press("up esc")
	d.Await("▸3 ADMM")
	d.Press("enter diag enter")
	d.Await("▸3 Diagonal")
	d.Press("enter")
	d.Mouse(tea.MouseButtonLeft, "○ PDHG")
	d.Await("▸3 PDHG")
}

func TestOpeningSavingAndTheChartStyleAreInTheFooterAt80Columns(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Resize(80, 24)
	for range 6 {
		d.Await(`o open  e save.* b dots`)
		d.Press("down")
	}
}

func TestTheWelcomeTheThemeAndTheChartStyleAreRemembered(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	tab := func(m *tui.Model) string { return strings.Split(m.View(), "Race")[0] }
	d, first := explore(t, tui.Options{StateFolder: folder})
	d.Await(`3 methods race on TV-L1: remove .*\n.* L +starts the lessons`)
	dark := tab(first)
	d.Press("b T")
	light := tab(first)
	d.Press("L")
	d.Lacks("Set-up")

	d, second := explore(t, tui.Options{StateFolder: folder})
	d.Await("b lines")
	d.Lacks("methods race")
	if light == dark || tab(second) != light {
		t.Errorf("dark is %q, light %q, and the second start %q", dark, light, tab(second))
	}
	explore(t, tui.Options{StateFolder: folder, Theme: "auto"})
	if _, third := explore(t, tui.Options{StateFolder: folder}); tab(third) != dark {
		t.Error("auto did not undo the remembered theme")
	}
}

func TestAGuestLeavesNoStateAndABadStateFolderStopsNothing(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	d, _ := explore(t, tui.Options{StateFolder: folder, Guest: &tui.Guest{}})
	d.Press("b T")
	if entries, _ := os.ReadDir(folder); len(entries) > 0 {
		t.Errorf("the guest left %v", entries)
	}
	writeFile(t, filepath.Join(folder, "file"), nil)
	d, _ = explore(t, tui.Options{StateFolder: filepath.Join(folder, "file")})
	d.Await("will not be remembered")
	d.Press("b !")
	d.Await("(?s)finished.*b lines")
}

func TestAThemeThatIsGivenIsForOneRun(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	tab := func(theme string) string {
		_, m := explore(t, tui.Options{StateFolder: folder, Theme: theme})
		before, _, _ := strings.Cut(m.View(), "Race")
		return before
	}
	if first, light, next := tab(""), tab("light"), tab(""); light == first || next != first {
		t.Errorf("it went from %q to %q and %q", first, light, next)
	}
}
