package screen

import "github.com/saddle/saddle/internal/files/prefs"

// brailleByDefault is true for the screens that show the shape of a curve. The
// others compare many curves, which lines keep apart better.
func (s *State) brailleByDefault() bool {
	return (s.Tab == Lessons || s.Tab == Theory || s.Tab == Class && s.InLesson) && !s.NoBrailleFont
}

// StyleCharts sets Braille for the screen in front: as the user chose, or else by its default.
func (s *State) StyleCharts() {
	chosen := s.Remembered().Chart
	s.Braille = !s.Theme.ASCII && (chosen == prefs.Braille || chosen != prefs.Lines && s.brailleByDefault())
}

// ToggleBraille switches the chart style and remembers it. A switch back to this
// screen's default gives every screen its own again.
func (s *State) ToggleBraille() {
	s.Braille = !s.Braille
	s.Remember(func(p *prefs.Prefs) {
		switch {
		case s.Braille == s.brailleByDefault():
			p.Chart = ""
		case s.Braille:
			p.Chart = prefs.Braille
		default:
			p.Chart = prefs.Lines
		}
	})
}
