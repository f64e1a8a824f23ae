package theory

import (
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// user drives the screen as the root model does.
type user struct {
	*testing.T
	*Model
}

func open(t *testing.T, name, size string, texts ...string) user {
	t.Helper()
	race := lab.NewRace(lab.RaceOptions{})
	race.SetPace(lab.FullPace)
	u := user{t, New(&screen.State{Theme: uitest.Themes()[0], Race: race})}
	t.Cleanup(func() { u.Close(); race.Close() })
	methods := make([]solve.Method, len(texts))
	for i, text := range texts {
		var err error
		if methods[i], err = solve.ParseMethod(text); err != nil {
			t.Fatal(err)
		}
	}
	spec := problem.Spec{Problem: name}
	if size != "" {
		spec.Set = map[string]string{problem.KeySize: size}
	}
	if err := u.state.Load(lab.Setup{Problem: spec, Tol: 1e-5, MaxIter: 3000}, methods...); err != nil {
		t.Fatal(err)
	}
	u.Update(screen.Shown{})
	u.wait()
	return u
}

func (u user) wait() {
	u.Helper()
	for deadline := time.Now().Add(testenv.Patience); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		u.state.Refresh()
		if u.Update(screen.Tick{}); !u.Busy() && !u.state.Snapshot.Busy {
			return
		}
	}
	u.Fatal("the screen stays busy")
}

func (u user) press(names ...string) {
	u.Helper()
	for _, name := range names {
		if _, ok := u.Keys().Dispatch(uitest.Key(name)); !ok {
			u.Fatalf("%q does nothing", name)
		}
		u.wait()
	}
}

// sees checks the 80×24 screen for phrases, and for the absence of those marked with "!".
func (u user) sees(phrases ...string) {
	u.Helper()
	view := ansi.Strip(u.View(80, 22))
	text := strings.Join(strings.Fields(view), " ")
	for _, phrase := range phrases {
		if phrase, absent := strings.CutPrefix(phrase, "!"); strings.Contains(text, phrase) == absent {
			u.Errorf("want %q to be on the screen: %v\n%s", phrase, !absent, view)
		}
	}
}

func TestThePapersMethodIsShownToHaveNoGuarantee(t *testing.T) {
	u := open(t, "tvl1", "20", "pdhg:tau=0.05", "admm:tau=0.05")
	u.sees("reduced to 16×16", "1 PDHG", "2 ADMM-optimal", "2 BCD, p=1", "Diagonal", "not racing", "where PDHG's gets")
	u.press("right")
	u.sees("Not proved", "The z-step is exact", "bound B/(2N), not proved")
	u.press("right")
	u.sees("Not proved", "No c(p) is drawn")
	u.press("right")
	u.sees("Not proved", "No fall is promised", "!╌╌ promised")
	u.press("right")
	u.sees("✗ f is strongly convex", "✓ M₂ ≽ AM₁⁻¹Aᵀ", "C₂ ≻ 0", "yet in the race it converged", "!taller window")
	u.press("up", "2")
	u.sees("✓ Proved", "!not proved")
	u.press("3")
	u.sees("closed form")
}

func TestSpectrumSaysWhyDiagonalLosesOnlyWhenItDoes(t *testing.T) {
	open(t, "tvl1", "24", "pdhg:tau=0.03", "diagonal").sees("better κ than PDHG, yet loses", "about τ = 0.25", "τ = 0.03.")
	open(t, "tvl1", "24", "pdhg:tau=0.5", "diagonal").sees("!yet loses")
}

func TestTheSlowDirectionsAreDrawnWhereXIsAPicture(t *testing.T) {
	u := open(t, "rof", "8", "pdhg:tau=1")
	u.press("7")
	u.sees("slowest 2%", "fastest 100%", "broad and smooth")
	u = open(t, "toy", "", "pdhg:tau=1")
	u.press("7")
	u.sees("not one picture")
}

func TestAMethodWithOtherStepsIsNotSaidToBeExact(t *testing.T) {
	u := open(t, "toy", "", "sweep:tau=1")
	u.sees("if exact", "if solved exactly")
	u.press("3")
	u.sees("does not take the paper's z-step", "!ε = 0")
}

func TestGuaranteedSetUpAndBack(t *testing.T) {
	u := open(t, "tvl1", "8", "pdhg:tau=0.05", "diagonal")
	u.sees("!reduced")
	u.state.Guest = &screen.Guest{MaxSize: 8, MaxRuns: 2}
	u.press("up", "g")
	for _, view := range []string{"2", "3", "4"} {
		u.press(view)
		u.sees("✓ Proved", "!not proved")
	}
	u.press("5")
	u.sees("Every assumption holds", "!✗")
	u.press("g")
	if run, _, _ := u.state.Selected(); u.state.Snapshot.Setup.Problem.Problem != "tvl1" || run.Method.Tau != 0.05 || len(u.state.Snapshot.Runs) != 2 {
		t.Errorf("went back to %+v with %v selected", u.state.Snapshot.Setup, run.Method)
	}
}

func TestOverstepIsWarnedOfAndDiverges(t *testing.T) {
	u := open(t, "toy", "", "pdhg:tau=1")
	u.press("o")
	if !strings.Contains(u.state.Notice.Text, "may diverge") {
		t.Errorf("the notice is %q", u.state.Notice.Text)
	}
	u.sees("broken", "diverged", "Run 2 breaks")
	u.press("5")
	u.sees("✗ M₂ ≽ AM₁⁻¹Aᵀ", "it diverges")
}

func TestEachPressUpdatesOneColour(t *testing.T) {
	u := open(t, "toy", "", "pdhg")
	u.press("left", "left")
	u.sees("colour 1 of 2", "colour 1 of 4", "┃1 ┃1", "!━")
	u.press(" ", " ")
	u.sees("epoch 2, colour 1 of 2", "epoch 1, colour 3 of 4", "●━ 3 ━●", "│2 │2", "!┃", "!━ 4")
	u.Update(tea.MouseMsg{X: 3, Action: tea.MouseActionPress, Button: tea.MouseButtonLeft})
	u.sees("Eigenvalues")
}

func TestEverySymbolHasAnASCIISpelling(t *testing.T) {
	u := open(t, "rof", "8", "pdhg:tau=1", "admm:tau=1,ridge=1")
	u.state.Theme = uitest.Mode{Options: theme.Options{ASCII: true}}.Theme()
	for front := range u.views {
		u.front = front
		if view := strings.ReplaceAll(ansi.Strip(u.View(160, 46)), "this run?", ""); strings.Contains(view, "?") {
			t.Errorf("a symbol became a question mark:\n%s", view)
		}
	}
}

func TestAScreenWithNothingToStudySaysWhy(t *testing.T) {
	u := open(t, "toy", "", "ct-block")
	u.press("2")
	u.sees("needs an operator of two blocks")
	open(t, "toy", "").sees("There is no run")
}

func TestHidingTheScreenEndsItsWork(t *testing.T) {
	u := open(t, "toy", "", "pdhg", "diagonal")
	u.Keys().Dispatch(uitest.Key("up"))
	if u.Update(screen.Hidden{}); u.Busy() || u.worker.Report().Busy {
		t.Error("a hidden screen is busy")
	}
}

func TestEveryViewFitsEverySizeAndMode(t *testing.T) {
	u := open(t, "rof", "8", "pdhg", "diagonal", "admm:tau=1e-9", "admm:inner=exact,tau=1", "admm:inner=fista,p=3",
		"pdhg:tau=1,overstep=1e50", "admm:inner=proxgrad,tau=1,ridge=9", "admm:tau=1,ridge=1")
	sizes := [][2]int{{screen.MinWidth, screen.MinHeight}, {41, 50}, {80, 22}, {124, 27}, {200, 11}, {200, 58}}
	themes := uitest.Themes()
	for run := range u.state.Snapshot.Runs {
		u.press("down")
		for front, view := range u.views {
			for k, size := range sizes {
				u.front, u.state.Theme = front, themes[(run+k)%len(themes)]
				u.state.Theme.Curves = []theme.Curves{theme.Dots, theme.Lines}[run%2]
				uitest.CheckBlock(t, u.state.Theme, u.View(size[0], size[1]), size[0], size[1])
			}
			scene := Scene{Theme: themes[run%len(themes)], Report: u.report}
			for _, size := range [][2]int{{1, 1}, {5, 3}, {6, 9}, {14, 6}, {30, 4}} {
				uitest.CheckBlock(t, scene.Theme, view.Render(scene, size[0], size[1]), size[0], size[1])
			}
		}
	}
}
