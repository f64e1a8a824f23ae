// Package screen is the contract between the explorer's root model and its
// screens: what a screen must do, and the state that they all share.
package screen

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
)

// Tab names a screen.
type Tab string

// The screens.
const (
	Race    Tab = "Race"
	Sweep   Tab = "Sweep"
	Theory  Tab = "Theory"
	Lessons Tab = "Lessons"
	Class   Tab = "Class"
)

// Screen is the part of the window between the tabs and the footer.
type Screen interface {
	// Keys returns the keys as they work now. It is the only way that keys arrive.
	Keys() keys.Table
	// Update takes Shown, Hidden, Tick and mouse events while the screen is in
	// front, and the results of commands always. Mouse positions are within View.
	Update(msg tea.Msg) tea.Cmd
	// View draws the screen at w×h, which is at least MinWidth×MinHeight.
	View(w, h int) string
	// Status is a few words for the right of the tab bar.
	Status() string
	// Busy reports whether the screen has work of its own going on, and so wants Ticks.
	Busy() bool
	// Close stops that work for good.
	Close()
}

// Summarizer is a screen that has results to leave on the terminal at the end.
type Summarizer interface {
	// Summary returns whole lines, or nothing.
	Summary() string
}

// The least size that a screen is asked to draw. A window of 80×24 gives it 80×22.
const (
	MinWidth  = 40
	MinHeight = 10
)

// Dialog is a box over the current screen that takes all the keys but Ctrl-C.
type Dialog interface {
	Keys() keys.Table
	// Update takes mouse events, at positions within View, and the results of commands.
	Update(msg tea.Msg) tea.Cmd
	// View draws the box, with its border, at no more than w×h.
	View(w, h int) string
}

// Shown tells a screen that it has come to the front.
type Shown struct{}

// Hidden tells a screen that another has.
type Hidden struct{}

// Tick tells the screen in front to poll its work. Ticks come only while the
// race or that screen is busy, with one more after, as often as the link allows.
type Tick struct{}

// Clicked reports whether a mouse event is a press of the left button.
func Clicked(m tea.MouseMsg) bool {
	return m.Action == tea.MouseActionPress && m.Button == tea.MouseButtonLeft
}

// Wheel returns −1 for a turn of the wheel up, +1 for down, and 0 for any other event.
func Wheel(m tea.MouseMsg) int {
	switch m.Button {
	case tea.MouseButtonWheelUp:
		return -1
	case tea.MouseButtonWheelDown:
		return 1
	}
	return 0
}
