package lookup_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/glossary"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func start(t *testing.T, mode uitest.Mode, w, h int) *uitest.Driver {
	t.Helper()
	input := tui.Input{Problem: "rof", Settings: map[string]string{"size": "8"}}
	m, err := tui.New(tui.Options{Input: input, MaxIter: 5, Renderer: mode.Renderer(), ASCII: mode.ASCII})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return uitest.Drive(t, m, w, h)
}

func TestOneKeyOpensTheGlossaryOnEveryScreen(t *testing.T) {
	d := start(t, uitest.Modes()[0], 80, 24)
	for range 4 {
		d.Press("/")
		d.Await("Glossary(?s:.*)On this screen")
		d.Press("esc tab")
		d.Lacks("Glossary")
	}
	for query, first := range map[string]string{"tau": "step size, τ", "kl": "KŁ", "coerc": "coercive", "M2": "M₁, M₂", "qq": "Nothing matches", "L": "Lyapunov"} {
		d.Press("/ " + query)
		d.Await(`Search: ` + query + `.*\n.*\n│ ` + first)
		d.Press("esc")
	}
	d.Press("/" + strings.Repeat(" pgdown", 60))
	d.Until("the end", func() bool { return !strings.Contains(d.Text(), "↓ more") })
}

func TestTheGlossaryFitsAndIsSpeltInEveryMode(t *testing.T) {
	for _, mode := range uitest.Modes() {
		d := start(t, mode, 80, 24)
		d.Press("/")
		for _, size := range [][2]int{{40, 12}, {80, 24}, {200, 60}} {
			d.Resize(size[0], size[1])
			uitest.CheckBlock(t, mode.Theme(), d.Model.View(), size[0], size[1])
		}
		for _, e := range glossary.All() {
			if text := mode.Theme().Text(e.Heading() + " " + e.Text); strings.Contains(text, "?") {
				t.Errorf("%s: %s", mode.Name, text)
			}
		}
	}
}

// Single Latin letters are left out, since on these screens they also name keys.
func TestEverySymbolOnTheOtherScreensIsInTheGlossary(t *testing.T) {
	d := start(t, uitest.Modes()[0], 160, 48)
	for _, key := range strings.Fields("i esc tab tab 2 3 4 5 6 7") {
		d.Press(key)
		d.Until("the view", func() bool { return !strings.Contains(d.Text(), "Computing") })
		missing := slices.DeleteFunc(glossary.Rest(d.Text()), func(s string) bool { return !glossary.IsSymbol(s) || len(s) == 1 })
		if len(missing) > 0 {
			t.Errorf("the glossary lacks %q:\n%s", missing, d.Text())
		}
	}
}
