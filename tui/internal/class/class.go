// Package class is the Class screen of an explorer on a server: the presenter's
// race or lesson, live, and the board of their challenge.
package class

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/lessons"
	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/screen"
)

// scene is what a presenter shows: a race, a lesson, or with neither the board.
type scene struct {
	race   *race.Scene
	lesson *lessons.Scene
	away   bool // the presenter has gone on to something that cannot be followed
}

// Room is what the explorers of one class share.
type Room = classroom.Room[scene]

// Options say who the guest is, and which screens are theirs.
type Options struct {
	Room       *Room
	Student    *classroom.Student
	MayPresent bool
	Invitation string // how others can join
	Race       *race.Model
	Lessons    *lessons.Model
	// Start, if set, starts the guest's own race, which has been put off while they only follow.
	Start func() error
}

// mirror draws a scene.
type mirror interface {
	View(w, h int) string
	Status() string
	Busy() bool
}

// Model is the Class screen.
type Model struct {
	state   *screen.State
	options Options
	member  *classroom.Member[scene]
	room    classroom.View[scene] // as of the last Sync

	raceMirror   race.Mirror
	lessonMirror *lessons.Mirror
	mirror       mirror // the one of those that the scene needs, or nil

	onBoard  bool // the guest has asked for the board, and so is not following
	firstRow int  // of the board

	accepted *classroom.Challenge // the one that the guest's runs are entered for
	borrowed []solve.Method       // methods that they were given for it
	strayed  bool                 // their race is on another problem or tolerance
}

// New seats the guest, and returns the screen.
func New(s *screen.State, o Options) *Model {
	m := &Model{state: s, options: o, member: o.Room.Join(o.Student, o.MayPresent)}
	m.forgetScenes()
	m.room = m.member.View()
	if o.Start != nil {
		s.Share.Memory().Close() // those who only follow leave their share to the presenter
	}
	if o.MayPresent {
		s.Notify("Your key may present. Press P to show your races and lessons to the class.")
	}
	return m
}

// forgetScenes lets go of the presenter's problem and runs.
func (m *Model) forgetScenes() {
	m.raceMirror, m.mirror = race.NewMirror(m.state), nil
	m.lessonMirror = lessons.NewMirror(m.state, lessons.Voter{Guest: m.member.Student, Vote: m.member.Vote, Answer: m.member.Answer})
}

// Attending reports whether the guest is following a presenter. Any goroutine may call it.
func (m *Model) Attending() bool { return m.member.Attending() }

func (m *Model) following() bool {
	return m.state.Tab == screen.Class && !m.onBoard && !m.room.Presenting
}

// Listen implements screen.Connected.
func (m *Model) Listen() tea.Cmd {
	return func() tea.Msg {
		if _, open := <-m.member.News(); !open {
			return nil
		}
		return screen.News{}
	}
}

// Sync implements screen.Connected.
func (m *Model) Sync() {
	improved := m.accepted != nil && m.member.Enter(m.accepted, m.state.Snapshot, m.borrowed)
	before := m.room
	m.room = m.member.View()
	if m.room.Challenge != m.accepted {
		m.accepted, m.borrowed = nil, nil
	}
	m.announce(before, improved)
	m.warnOfStraying()
	m.onBoard = m.onBoard && m.room.Challenge != nil
	m.member.Follow(m.following())
	if m.options.Lessons.Present(m.room.Presenting); m.room.Presenting {
		m.member.Show(m.ownScene())
	}
	if inLesson := m.room.Scene.lesson != nil; inLesson != m.state.InLesson {
		m.state.InLesson = inLesson
		m.state.StyleCharts()
	}
	switch s := m.room.Scene; {
	case m.following() && s.race != nil:
		m.raceMirror.Show(s.race)
		m.mirror = m.raceMirror
	case m.following() && s.lesson != nil:
		m.lessonMirror.Show(s.lesson)
		m.mirror = m.lessonMirror
	case m.mirror != nil:
		m.forgetScenes()
	}
}

// ownScene returns what the presenter has in front, or else what they showed last.
func (m *Model) ownScene() scene {
	switch m.state.Tab {
	case screen.Race:
		return scene{race: m.options.Race.Scene()}
	case screen.Lessons:
		if lesson := m.options.Lessons.Scene(); lesson != nil {
			return scene{lesson: lesson}
		}
	case screen.Class:
		if m.room.Challenge != nil {
			return scene{}
		}
	}
	last := m.room.Scene
	last.away = true
	return last
}

// announce tells the guest what has changed since before. It keeps off a dialog's keys, and off an error.
func (m *Model) announce(before classroom.View[scene], improved bool) {
	switch now := m.room; {
	case m.state.Dialog != nil || m.state.Notice.Failed:
	case before.Presenting && !now.Presenting && now.Presenter != "":
		m.state.Notify(now.Presenter + " has taken over as the presenter.")
	case now.Presenting:
	case improved:
		m.state.Notify(m.standing() + " B shows the board.")
	case now.Challenge != before.Challenge && now.Challenge != nil && !m.following():
		m.state.Notify("There is a new challenge on " + now.Challenge.Title + ". B shows it.")
	case now.Challenge == nil && before.Challenge != nil:
		m.state.Notify("The challenge has ended.")
	}
}

// Badge implements screen.Connected.
func (m *Model) Badge() string {
	switch th, room := m.state.Theme, m.room; {
	case room.Presenting:
		return th.Good.Render(fmt.Sprintf("● %d of %d follow", room.Followers, room.Guests))
	case room.Presenter == "":
		return ""
	case !m.following():
		return th.Accent.Render("○ " + room.Presenter + " is live")
	default:
		return th.Good.Render("● following " + room.Presenter)
	}
}

// Update implements screen.Screen.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case screen.Hidden:
		if start := m.options.Start; m.takeShare() && m.state.Snapshot.Phase == lab.Empty {
			m.state.Fail(start())
		}
	case tea.MouseMsg:
		switch {
		case m.mirror != m.lessonMirror:
			m.firstRow += screen.Wheel(msg)
		case screen.Clicked(msg):
			m.lessonMirror.Click(msg.X, msg.Y)
		default:
			m.lessonMirror.Scroll(screen.Wheel(msg))
		}
	}
	return nil
}

// takeShare must come before any work of the guest's own. It reports whether that is their first.
func (m *Model) takeShare() (first bool) {
	first, m.options.Start = m.options.Start != nil, nil
	m.state.Share.Memory().Reopen()
	return first
}

// View implements screen.Screen.
func (m *Model) View(w, h int) string {
	switch {
	case m.mirror != nil:
		return m.mirror.View(w, h)
	case m.room.Challenge != nil:
		return m.boardView(w, h)
	}
	return m.lobbyView(w, h)
}

// Status implements screen.Screen.
func (m *Model) Status() string {
	switch {
	case m.mirror != nil && m.room.Scene.away:
		return "on hold · the presenter is on another screen"
	case m.mirror != nil:
		return m.mirror.Status()
	}
	return ""
}

// Busy implements screen.Screen.
func (m *Model) Busy() bool { return m.mirror != nil && m.mirror.Busy() }

// Close implements screen.Screen. It leaves the room.
func (m *Model) Close() { m.member.Leave() }
