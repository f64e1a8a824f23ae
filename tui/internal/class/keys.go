package class

import (
	"slices"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

// GlobalKeys implements screen.Connected.
func (m *Model) GlobalKeys() keys.Table {
	const group = "The class"
	room := m.room
	follow := keys.Binding{Keys: []string{"F"}, Help: "follow the presenter, or go back to them", Group: group,
		Off: room.Presenting || m.following(), Do: keys.Run(func() { m.show(false) })}
	if room.Presenter != "" {
		follow.Short = "follow"
	}
	table := keys.Table{follow, {Keys: []string{"B"}, Short: "board", Help: "show the challenge and its board", Group: group,
		Off: room.Challenge == nil || m.state.Tab == screen.Class && m.mirror == nil, Do: keys.Run(func() { m.show(true) })}}
	if !m.member.MayPresent() {
		return table
	}
	present := keys.Binding{Keys: []string{"P"}, Short: "present", Help: "show your races and lessons to the class, or stop", Group: group, Do: keys.Run(m.member.Present)}
	set := keys.Binding{Keys: []string{"C"}, Help: "set the Race screen's problem as a challenge: fewest passes over A", Group: group,
		Off: m.state.Tab != screen.Race, Do: keys.Run(m.setChallenge)}
	if room.Presenting {
		present.Short, present.Do = "", keys.Run(m.member.StopPresenting)
	}
	if room.Presenting && room.Challenge == nil {
		set.Short = "challenge"
	}
	return append(table, present, set)
}

func (m *Model) show(board bool) {
	m.onBoard = board
	m.state.Show(screen.Class)
}

// Keys implements screen.Screen. None of them reaches the presenter's race or lesson.
func (m *Model) Keys() keys.Table {
	const group = "Following"
	var own keys.Table
	if m.mirror == m.lessonMirror {
		own = m.lessonMirror.Keys()
	}
	return slices.Concat(own, keys.Table{
		{Keys: []string{"c"}, Short: "take a copy", Help: "take a copy to experiment on; F comes back", Group: group, Off: m.mirror == nil, Do: keys.Run(m.takeCopy)},
		{Keys: []string{"i"}, Short: "details", Help: "details of the race, and the command that reproduces it", Group: group,
			Off: m.mirror != m.raceMirror, Do: keys.Run(m.raceMirror.OpenDetails)},
	}, m.boardKeys(), keys.Table{
		{Keys: []string{"N"}, Short: "name", Help: "change the name that the class sees", Group: "The class", Do: keys.Run(m.askName)},
		{Keys: []string{"left", "right", "enter", " ", "A", "E", "r"}, Off: m.mirror == nil,
			Do: keys.Run(func() { m.state.Notify("Only " + m.room.Presenter + " steers this. Press c for a copy of your own.") })},
	})
}

func (m *Model) boardKeys() keys.Table {
	const group = "On the board"
	off := m.mirror != nil || m.room.Challenge == nil
	table := keys.Table{
		{Keys: []string{"enter"}, Short: "try it", Help: "work on the challenge; your best converged run is entered", Group: group, Off: off, Do: keys.Run(m.accept)},
		{Keys: []string{"R"}, Short: "race the top", Help: "race the best methods on the board", Group: group, Off: off || len(m.room.Board) == 0, Do: keys.Run(m.raceTop)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Help: "scroll", Group: group, Off: off, Do: keys.Step(func(d int) { m.firstRow += d }, "up")},
	}
	if m.room.Presenting {
		table = append(table, keys.Binding{Keys: []string{"X"}, Short: "end", Help: "end the challenge", Group: group, Off: off,
			Do: keys.Run(func() { m.replaceChallenge(nil, "End the challenge") })})
	}
	return table
}

func (m *Model) takeCopy() {
	var err error
	if m.state.Share.Memory().Reopen(); m.mirror == m.lessonMirror {
		err = m.options.Lessons.Copy(m.lessonMirror)
	} else if err = m.options.Race.Copy(m.room.Scene.race); err == nil && m.room.Challenge != nil && m.room.Challenge.Matches(m.raceMirror.Snapshot()) {
		m.enter(m.state.Methods())
	}
	if m.state.Fail(err); err == nil {
		m.state.Notify("This copy is yours to change. F goes back to " + m.room.Presenter + ".")
	}
}
