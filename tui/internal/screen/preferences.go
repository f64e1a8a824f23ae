package screen

import (
	"github.com/saddle/saddle/internal/files/prefs"
)

// Remembered returns a copy of the preferences and the lessons' progress.
func (s *State) Remembered() prefs.Prefs { return s.store().Get() }

// Remember changes them, as [prefs.Store.Change] does. A failure to save is only a notice.
func (s *State) Remember(edit func(*prefs.Prefs)) { s.Fail(s.store().Change(edit)) }

func (s *State) store() *prefs.Store {
	if s.Prefs == nil {
		s.Prefs = &prefs.Store{}
	}
	return s.Prefs
}
