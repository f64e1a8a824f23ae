package sweep

import (
	"github.com/saddle/saddle/internal/lab/result"
	engine "github.com/saddle/saddle/internal/lab/sweep"
)

// Watched is a sweep that someone else runs.
type Watched interface {
	File() result.File
	Progress() engine.Progress
}

// Watching makes the screen show a sweep as it fills, in place of opened results. It may be nil.
func (m *Model) Watching(w Watched) *Model {
	m.watched = w
	return m
}

// opened reports whether the screen shows saved or watched results, and solves nothing.
func (m *Model) opened() bool { return m.state.Opened != nil && (m.state.Saved() || m.pinned) }

// showOpened takes up the results, in the view that suits them. A suite or a watched
// sweep is pinned: it stays while its problems are raced.
func (m *Model) showOpened() {
	file, finished := *m.state.Opened, m.progress.Finished
	if m.watched != nil {
		m.progress, file = m.watched.Progress(), m.watched.File()
		if m.state.Saved() && m.progress.Finished != finished {
			m.state.ShowSaved(file)
		}
	} else {
		m.progress = engine.Progress{}
	}
	switch fresh := m.file.Format == 0 || m.state.Opened != m.source && m.watched == nil; {
	case file.Suite() != nil:
		m.view = suiteView
	case fresh && file.IsPath(), m.watched != nil && finished == 0 && file.IsPath():
		m.view = pathView
	case fresh:
		m.view = mapView
	}
	m.stale, m.err, m.source = false, nil, m.state.Opened
	m.pinned = m.watched != nil || m.view == suiteView
	m.show(file)
}

// watching reports whether a watched sweep is shown, and has cells to come.
func (m *Model) watching() bool {
	return m.watched != nil && m.opened() && (m.stale || m.progress.Finished < m.progress.Total)
}

// Record implements screen.Recorder, with the cells that are finished.
func (m *Model) Record() result.File {
	switch {
	case m.opened():
		return result.File{}
	case m.job != nil:
		return m.job.File()
	}
	return m.file
}
