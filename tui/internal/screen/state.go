package screen

import (
	"slices"
	"time"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/query"
	"github.com/saddle/saddle/tui/internal/theme"
)

// InteractiveSide is the longest side that a picture from a file is reduced to,
// so that a change of settings still answers at once.
const InteractiveSide = 256

// Notice is a line that replaces the footer until the next key.
type Notice struct {
	Text   string
	Failed bool
}

// State is what the screens share. Use it from Keys, Update and View only.
type State struct {
	Theme    *theme.Theme
	Terminal query.Terminal
	Share    *lab.Share
	Race     *lab.Race
	Feed     Feed          // if set, the race that is shown in place of Race
	Snapshot lab.Snapshot  // the race as of the last Refresh
	Guest    *Guest        // nil for the machine's own user
	Opened   *result.File  // what saddle open read, or nil
	Timeout  time.Duration // of each run in a race or a sweep; 0 means none
	Prefs    *prefs.Store  // nil until first used, if there is no file; see Remember

	GivenChart    theme.Curves // the style that a flag asked for, until b changes it
	NoBrailleFont bool         // the terminal is known to lack the dots

	Tab      Tab
	InLesson bool // the Class screen shows one
	Dialog   Dialog
	Notice   Notice

	selected int
	saved    bool // Snapshot holds opened results, not the race
}

// Refresh takes a new Snapshot. The root model calls it around every message.
func (s *State) Refresh() {
	if s.Feed != nil {
		s.Snapshot = s.Feed.Snapshot()
	} else if !s.saved {
		s.Snapshot = s.Race.Snapshot()
	}
}

// ShowSaved puts opened results in place of the race, until the next Load.
func (s *State) ShowSaved(f result.File) {
	s.Opened, s.Snapshot, s.saved = &f, f.Snapshot(), true
	s.Snapshot.Setup.MaxSide = InteractiveSide
}

// Saved reports whether Snapshot holds opened results. They have no Instance.
func (s *State) Saved() bool { return s.saved }

// Selected returns the selected run and its place in the race, if there is any run.
func (s *State) Selected() (run lab.RunState, index int, ok bool) {
	runs := s.Snapshot.Runs
	if len(runs) == 0 {
		return lab.RunState{}, 0, false
	}
	index = min(s.selected, len(runs)-1)
	return runs[index], index, true
}

// Select selects the run at index.
func (s *State) Select(index int) { s.selected = max(index, 0) }

// StepSelection selects the next (+1) or previous (−1) run, in a ring.
func (s *State) StepSelection(direction int) {
	if _, index, ok := s.Selected(); ok {
		n := len(s.Snapshot.Runs)
		s.selected = (index + direction + n) % n
	}
}

// AddRun adds m to the race and selects it. If m is there already it is only selected.
func (s *State) AddRun(m solve.Method) error {
	if s.saved {
		return s.Load(s.Snapshot.Setup, m)
	}
	if at := slices.Index(s.Methods(), m.Normalized()); at >= 0 {
		s.Select(at)
		return nil
	}
	return s.AppendRun(m)
}

// AppendRun adds m to the race, even if it is there already, and selects it.
func (s *State) AppendRun(m solve.Method) error {
	if _, err := s.Race.Add(m); err != nil {
		return err
	}
	s.Refresh()
	s.Select(len(s.Snapshot.Runs) - 1)
	return nil
}

// Methods returns the method of each run. Other solvers' curves, which come last, have none.
func (s *State) Methods() []solve.Method {
	methods := make([]solve.Method, 0, len(s.Snapshot.Runs))
	for _, run := range s.Snapshot.Runs {
		if run.Label == "" {
			methods = append(methods, run.Method.Normalized())
		}
	}
	return methods
}

// Load starts the race afresh on setup. With methods it replaces the runs and
// selects the last; without, it keeps them.
func (s *State) Load(setup lab.Setup, methods ...solve.Method) error {
	if err := s.Allows(setup.Problem); err != nil {
		return err
	}
	if g := s.Guest; g != nil && g.MaxSize > 0 && (setup.MaxSide == 0 || setup.MaxSide > g.MaxSize) {
		setup.MaxSide = g.MaxSize
	}
	s.saved = false
	s.Race.Load(setup)
	if len(methods) > 0 {
		s.Race.SetRuns(methods...)
		s.Select(len(methods) - 1)
	}
	s.Refresh()
	return nil
}

// Show brings a screen to the front.
func (s *State) Show(tab Tab) {
	s.Tab = tab
	s.StyleCharts()
}

// Open puts a dialog over the screen, in place of any other.
func (s *State) Open(d Dialog) { s.Dialog = d }

// Dismiss closes the dialog.
func (s *State) Dismiss() { s.Dialog = nil }

// Notify shows a line of plain text in the footer until the next key.
func (s *State) Notify(text string) { s.Notice = Notice{Text: safetext.Terminal(text)} }

// Fail shows err as Notify does, and does nothing if err is nil.
func (s *State) Fail(err error) {
	if err != nil {
		s.Notice = Notice{Text: safetext.Terminal(err.Error()), Failed: true}
	}
}
