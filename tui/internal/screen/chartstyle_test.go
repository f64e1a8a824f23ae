package screen_test

import (
	"testing"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/tui/internal/graphics"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestEachScreenHasItsChartStyleUntilTheUserChooses(t *testing.T) {
	folder := t.TempDir()
	start := func(protocol graphics.Protocol) *screen.State {
		s := &screen.State{Theme: uitest.Themes()[0], Prefs: prefs.Open(folder)}
		s.Theme.Pixels = graphics.NewScreen()
		s.Theme.Pixels.SetTerminal(graphics.Terminal{Protocol: protocol})
		return s
	}
	expect := func(s *screen.State, inLessons, inRace theme.Curves) {
		t.Helper()
		for _, want := range []struct {
			tab   screen.Tab
			style theme.Curves
		}{{screen.Lessons, inLessons}, {screen.Theory, inLessons}, {screen.Sweep, inRace}, {screen.Race, inRace}} {
			if s.Show(want.tab); s.Theme.Curves != want.style {
				t.Errorf("%s has %s, want %s", want.tab, s.Theme.Curves, want.style)
			}
		}
	}
	s := start(graphics.Off)
	expect(s, theme.Dots, theme.Lines)
	s.StepChartStyle()
	expect(start(graphics.Off), theme.Dots, theme.Dots)
	s.StepChartStyle()
	expect(s, theme.Dots, theme.Lines)
	s.NoBrailleFont = true
	expect(s, theme.Lines, theme.Lines)

	s = start(graphics.Kitty)
	s.GivenChart = theme.Dots
	expect(s, theme.Dots, theme.Dots)
	expect(start(graphics.Kitty), theme.Dots, theme.Lines)
	s.StepChartStyle()
	expect(start(graphics.Kitty), theme.Pixels, theme.Pixels)
	expect(start(graphics.Off), theme.Dots, theme.Lines)
}
