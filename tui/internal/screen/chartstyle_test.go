package screen_test

import (
	"testing"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestEachScreenHasItsChartStyleUntilTheUserChooses(t *testing.T) {
	folder := t.TempDir()
	start := func() *screen.State { return &screen.State{Theme: uitest.Themes()[0], Prefs: prefs.Open(folder)} }
	expect := func(s *screen.State, inLessons, inRace bool) {
		t.Helper()
		for _, want := range []struct {
			tab     screen.Tab
			braille bool
		}{{screen.Lessons, inLessons}, {screen.Theory, inLessons}, {screen.Sweep, inRace}, {screen.Race, inRace}} {
			if s.Show(want.tab); s.Braille != want.braille {
				t.Errorf("braille on %s is %t", want.tab, s.Braille)
			}
		}
	}
	s := start()
	expect(s, true, false)
	s.ToggleBraille()
	expect(start(), true, true)
	s.ToggleBraille()
	expect(s, true, false)
	s.NoBrailleFont = true
	expect(s, false, false)
}
