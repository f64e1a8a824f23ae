package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/tui/internal/lessons"
	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/race/setup"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/shell"
	sweepscreen "github.com/saddle/saddle/tui/internal/sweep"
	"github.com/saddle/saddle/tui/internal/theory"
)

// load shows the watched sweep or the saved results, or else starts the race.
func (o Options) load(state *screen.State) error {
	if o.Watch != nil {
		state.ShowSaved(o.Watch.File())
		state.Show(screen.Sweep)
		return nil
	}
	if len(o.Results) > 0 {
		opened, err := sweep.Open(o.Results...)
		if err != nil {
			return err
		}
		if notes := opened.OverlayNotes(); len(notes) > 0 {
			state.Notify(notes[len(notes)-1])
		}
		if state.ShowSaved(opened); opened.Sweep != nil && len(opened.Overlays) == 0 {
			state.Show(screen.Sweep)
		}
		return nil
	}
	spec, err := o.spec()
	if err != nil {
		return err
	}
	start, methods := setup.Defaults(state, spec)
	start.MaxIter = o.MaxIter
	if o.Tol != nil {
		start.Tol = *o.Tol
	}
	if len(o.Methods) > 0 {
		methods = o.Methods
	}
	return state.Load(start, methods...)
}

// pages returns the screens, and shows the one that was asked for.
func (o Options) pages(state *screen.State) ([]shell.Page, error) {
	course, err := lessons.New(state, lessons.Options{First: o.Lesson, Files: o.Lessons, Sheet: o.Answers})
	if err != nil {
		return nil, err
	}
	if o.Lesson != "" {
		state.Show(screen.Lessons)
	}
	racing := race.New(state)
	pages := []shell.Page{
		{Tab: screen.Race, Screen: racing},
		{Tab: screen.Sweep, Screen: sweepscreen.New(state).Watching(o.Watch)},
		{Tab: screen.Theory, Screen: theory.New(state)},
		{Tab: screen.Lessons, Screen: course},
	}
	if o.seated() {
		pages = append(pages, shell.Page{Tab: screen.Class, Screen: o.classScreen(state, racing, course)})
	}
	at := slices.IndexFunc(pages, func(p shell.Page) bool { return strings.EqualFold(string(p.Tab), o.Screen) })
	switch {
	case at >= 0:
		state.Show(pages[at].Tab)
	case o.Screen != "":
		return pages, fmt.Errorf("unknown screen %q: use race, sweep, theory or lessons", o.Screen)
	}
	if state.Tab == "" || state.Tab == screen.Race {
		racing.Greet()
	}
	return pages, nil
}
