package screen

import (
	"cmp"
	"slices"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/tui/internal/theme"
)

// rememberedAs spells each style as the state file does.
var rememberedAs = map[theme.Curves]string{theme.Lines: prefs.Lines, theme.Dots: prefs.Braille, theme.Pixels: prefs.Pixels}

// chartStyles lists the styles that this terminal can draw.
func (s *State) chartStyles() []theme.Curves {
	switch {
	case s.Theme.ASCII:
		return []theme.Curves{theme.Lines}
	case s.Theme.Pixels.Active():
		return []theme.Curves{theme.Lines, theme.Dots, theme.Pixels}
	}
	return []theme.Curves{theme.Lines, theme.Dots}
}

// usualChartStyle is dots on the screens that show the shape of a curve. The
// others compare many curves, which lines keep apart better.
func (s *State) usualChartStyle() theme.Curves {
	if (s.Tab == Lessons || s.Tab == Theory || s.Tab == Class && s.InLesson) && !s.NoBrailleFont && !s.Theme.ASCII {
		return theme.Dots
	}
	return theme.Lines
}

// StyleCharts sets the theme's Curves for the screen in front: as the user chose
// if the terminal can draw that, or else as is usual there.
func (s *State) StyleCharts() {
	s.Theme.Curves = s.usualChartStyle()
	chosen := cmp.Or(rememberedAs[s.GivenChart], s.Remembered().Chart)
	for _, style := range s.chartStyles() {
		if rememberedAs[style] == chosen {
			s.Theme.Curves = style
		}
	}
}

// NextChartStyle returns the style that StepChartStyle goes to.
func (s *State) NextChartStyle() theme.Curves {
	styles := s.chartStyles()
	return styles[(slices.Index(styles, s.Theme.Curves)+1)%len(styles)]
}

// StepChartStyle changes the style and remembers it. Coming back to this
// screen's usual one gives every screen its own again.
func (s *State) StepChartStyle() {
	s.Theme.Curves, s.GivenChart = s.NextChartStyle(), ""
	s.Remember(func(p *prefs.Prefs) {
		if p.Chart = rememberedAs[s.Theme.Curves]; s.Theme.Curves == s.usualChartStyle() {
			p.Chart = ""
		}
	})
}
