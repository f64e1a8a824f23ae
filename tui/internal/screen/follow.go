package screen

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui/internal/keys"
)

// Feed is someone else's race: it can be seen and not steered.
type Feed interface{ Snapshot() lab.Snapshot }

// Mirror returns a state for drawing a Feed on the terminal of s. Its own Race stays empty.
func (s *State) Mirror() *State {
	return &State{Theme: s.Theme, Guest: s.Guest, Race: lab.NewRace(lab.RaceOptions{})}
}

// Connected is a screen that is in touch with other explorers, even from behind another.
type Connected interface {
	// GlobalKeys work on every screen.
	GlobalKeys() keys.Table
	// Badge is a few styled words for the tab bar, or nothing.
	Badge() string
	// Sync exchanges news with the others. It comes before every frame.
	Sync()
	// Listen returns a command that waits for News.
	Listen() tea.Cmd
}

// News says that another explorer has changed what this one should show.
type News struct{}
