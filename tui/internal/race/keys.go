package race

import (
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/exporter"
	"github.com/saddle/saddle/tui/internal/keys"
)

// Keys implements screen.Screen.
func (m *Model) Keys() keys.Table {
	settings := m.setup.FormKeys()
	// With the form out of sight, the arrows go to the runs and the cursor.
	formless := m.filled() || m.Saved()
	if formless {
		settings = nil
	} else if settings.Typing() {
		return settings
	}
	if m.pictures.Gallery {
		return slices.Concat(m.backKeys(), m.pictures.PartKeys(false), m.pictures.Keys(false), m.runKeys(!m.pictures.Zoomed()), m.fileKeys(), m.setup.Keys(), m.viewKeys(), m.paceKeys(), m.charts.Keys(true, formless))
	}
	// Opening and saving follow the arrows, so that they are in the footer at 80 columns.
	arrows := min(len(settings), 2)
	return slices.Concat(m.backKeys(), settings[:arrows], m.pictures.PartKeys(m.fullCharts), m.fileKeys(), m.setup.Keys(), settings[arrows:], m.pictures.Keys(m.fullCharts), m.runKeys(formless), m.viewKeys(), m.paceKeys(), m.charts.Keys(false, formless))
}

// backKeys belong to an unusual state, and so come first in the footer.
func (m *Model) backKeys() keys.Table {
	var table keys.Table
	if m.filled() || m.charts.Axis.Moved() || m.pictures.Zoomed() {
		table = keys.Table{{Keys: []string{"esc"}, Short: "back", Help: "leave the cursor, the zoom or a full view", Group: "View", Do: keys.Run(m.back)}}
	}
	if table == nil {
		table = keys.Table{{Keys: []string{"esc"}, Do: keys.Run(func() {
			m.welcome = false
			m.setup.Quiet()
		})}}
	}
	if m.Saved() {
		table = append(table, keys.Binding{Keys: []string{"r"}, Short: "solve again", Help: "solve the saved problem again, live",
			Group: "Pace", Do: keys.Run(m.solveAgain)})
	}
	return table
}

func (m *Model) runKeys(formless bool) keys.Table {
	const group = "Runs"
	run, _, found := m.Selected()
	fixed, unbuilt := m.Saved() || !found, m.Snapshot.Instance == nil
	selection := keys.Binding{Keys: []string{"[", "]", "shift+up", "shift+down"}, Label: "[ ]", Short: "run",
		Help: "select the previous or next run", Group: group, Off: len(m.Snapshot.Runs) < 2,
		Do: keys.Step(m.StepSelection, "[", "shift+up", "up")}
	if formless {
		selection.Keys, selection.Label = append(selection.Keys, "up", "down"), "↑/↓"
	}
	return keys.Table{
		selection,
		{Keys: []string{"a"}, Short: "add", Help: "add a run with another preconditioner or τ", Group: group, Off: unbuilt, Do: keys.Run(func() { m.Fail(m.AppendRun(m.setup.Run.Untried())) })},
		{Keys: []string{"*"}, Short: "tuned", Help: "add the default of saddle run, which tunes its own τ and is not in the paper", Group: group, Off: unbuilt,
			Do: keys.Run(func() { m.Fail(m.AddRun(solve.Best(m.Snapshot.Instance.Problem))) })},
		{Keys: []string{"c"}, Help: "copy the run", Group: group, Off: fixed, Do: keys.Run(func() { m.Fail(m.AppendRun(run.Method)) })},
		{Keys: []string{"A"}, Help: "switch the run's τ between auto and fixed", Group: group, Off: fixed, Do: keys.Run(m.setup.Run.ToggleAutoTau)},
		{Keys: []string{"h"}, Help: "hide or show the run's curves", Group: group, Off: !found, Do: keys.Run(func() { m.Hidden[run.ID] = !m.Hidden[run.ID] })},
		{Keys: []string{"d", "delete"}, Help: "remove the run", Group: group, Off: fixed, Do: keys.Run(m.remove)},
	}
}

func (m *Model) paceKeys() keys.Table {
	const group = "Pace"
	s, off := m.Snapshot, m.Saved()
	pause := keys.Binding{Keys: []string{" "}, Label: "space", Short: "pause", Help: "pause or resume", Group: group, Off: off,
		Do: keys.Run(func() { m.Race.SetPaused(!s.Paused) })}
	step := keys.Binding{Keys: []string{"s"}, Help: "take a single step", Group: group, Off: off, Do: keys.Run(m.Race.Step)}
	restart := keys.Binding{Keys: []string{"r"}, Help: "restart the race", Group: group, Off: off, Do: keys.Run(m.Race.Restart)}
	switch {
	case s.Paused:
		pause.Short, step.Short = "resume", "step"
	case m.Finished():
		pause.Short, restart.Short = "", "restart"
	}
	changePace := func(direction int) {
		if direction < 0 {
			m.Race.SetPace(s.Slower())
		} else {
			m.Race.SetPace(s.Faster())
		}
	}
	fullPace := func() {
		if s.Pace == lab.FullPace {
			m.Race.SetPace(lab.AutoPace)
		} else {
			m.Race.SetPace(lab.FullPace)
		}
	}
	return keys.Table{pause, step, restart,
		{Keys: []string{"+", "=", "-", "_"}, Label: "+/-", Short: "pace", Help: "go faster or slower", Group: group, Off: off, Do: keys.Step(changePace, "-", "_")},
		{Keys: []string{"!"}, Help: "full speed, or back to a pace to watch", Group: group, Off: off, Do: keys.Run(fullPace)},
	}
}

func (m *Model) viewKeys() keys.Table {
	const group = "View"
	return keys.Table{
		{Keys: []string{"f"}, Short: "full charts", Help: "fill the screen with the charts", Group: group, Do: keys.Run(func() { m.fullCharts, m.pictures.Gallery = !m.fullCharts || m.pictures.Gallery, false })},
		{Keys: []string{"L"}, Help: "go to the lessons", Group: group, Do: keys.Run(m.startLessons)},
		{Keys: []string{"i"}, Help: "details: the optimum, notes on the input, and the command that reproduces this race", Group: group, Do: keys.Run(m.openDetails)},
	}
}

// back undoes one step of the view.
func (m *Model) back() {
	switch {
	case m.pictures.Zoomed():
		m.pictures.Unzoom()
	case m.pictures.Gallery || !m.charts.Axis.Moved():
		m.fullCharts, m.pictures.Gallery = false, false
	default:
		m.charts.Axis.Reset()
	}
}

func (m *Model) solveAgain() { m.Fail(m.Load(m.Snapshot.Setup, m.Methods()...)) }

func (m *Model) fileKeys() keys.Table {
	save := keys.Binding{Keys: []string{"e"}, Short: "save", Help: "save the results, or export a plot, a table or the picture",
		Group: "Files", Off: !m.hasResults(), Do: keys.Run(m.export)}
	if m.Guest != nil && !exporter.CanDownload(m.State) {
		save.Short, save.Help = "command", "show the command that reproduces this race"
	}
	return append(m.setup.FileKeys(), save)
}

func (m *Model) remove() {
	run, at, _ := m.Selected()
	if len(m.Snapshot.Runs) == 1 {
		m.Notify("This is the only run. Change its settings, or add another with a.")
		return
	}
	m.Race.Remove(run.ID)
	m.Select(at)
	delete(m.Hidden, run.ID)
	m.setup.Run.Forget(run.ID)
}
