// Package shell is the explorer's root model: the tabs, the footer, dialogs and
// help, and the ticks that keep the screen in front up to date.
package shell

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/query"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Page is a screen under its tab.
type Page struct {
	Tab    screen.Tab
	Screen screen.Screen
	seen   bool
}

// Model holds the pages and passes messages to them.
type Model struct {
	// CanSuspend offers Ctrl-Z. It stops the whole process, so a server leaves it false.
	CanSuspend bool

	state         *screen.State
	pages         []Page
	connected     screen.Connected // the one of the pages that is, or nil
	front         int              // the page that was last told it is Shown
	width, height int
	dialogAt      layout.Rect
	frame         string
	clock         clock
	answers       query.Answers
	asked         bool
}

// New returns the root model over pages, of which the state's Tab comes first to the front.
func New(state *screen.State, pages []Page) *Model {
	m := &Model{state: state, pages: pages, front: -1, answers: query.Answers{Multiplexed: state.Terminal.Multiplexed}}
	for _, page := range pages {
		if c, ok := page.Screen.(screen.Connected); ok {
			m.connected = c
		}
	}
	return m
}

// Init shows the first screen.
func (m *Model) Init() tea.Cmd { return tea.Batch(m.askDirectly(), m.settle(true), m.listen()) }

func (m *Model) listen() tea.Cmd {
	if m.connected == nil {
		return nil
	}
	return m.connected.Listen()
}

// refresh brings the state up to date with the race, and with other explorers.
func (m *Model) refresh() {
	if m.state.Refresh(); m.connected != nil {
		m.connected.Sync()
	}
}

// Update handles one message and draws the next frame.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	m.state.Refresh()
	m.answers.Input = m.state.Terminal.Input
	if m.answers.Take(msg) {
		return tea.Batch(m.followAnswers(), m.settle(true))
	}
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tick:
		return m.onTick(msg)
	case screen.News: // drawn at the next tick, so that a presenter cannot flood a follower's link
		return tea.Batch(m.listen(), m.clock.schedule(time.Now()))
	case tea.WindowSizeMsg:
		// A client can claim any size; past this one, drawing would only waste memory.
		m.width, m.height = min(msg.Width, 1000), min(msg.Height, 300)
		m.frame, cmd = "", m.ask(msg)
	case tea.ResumeMsg:
		cmd = tea.EnableMouseCellMotion
	case tea.KeyMsg:
		cmd = m.onKeys(msg)
	case tea.MouseMsg:
		cmd = m.onMouse(msg)
	default:
		cmd = m.broadcast(msg)
	}
	return tea.Batch(cmd, m.settle(true))
}

// View returns the frame that the last message left.
func (m *Model) View() string { return m.frame }

// Close stops the work of every screen.
func (m *Model) Close() {
	for _, page := range m.pages {
		page.Screen.Close()
	}
}

// Summary returns the results of every screen that has been in front.
func (m *Model) Summary() string {
	var parts []string
	for _, page := range m.pages {
		if s, ok := page.Screen.(screen.Summarizer); ok && page.seen {
			parts = append(parts, s.Summary())
		}
	}
	return m.state.Theme.Text(layout.Stack(parts...))
}

// Pages returns the pages that New was given.
func (m *Model) Pages() []Page { return m.pages }

func (m *Model) current() screen.Screen { return m.pages[max(m.front, 0)].Screen }

func (m *Model) busy() bool { return m.state.Snapshot.Busy || m.current().Busy() }

func (m *Model) onTick(t tick) tea.Cmd {
	if !m.clock.accept(t) {
		return nil
	}
	m.clock.turn = m.state.Share.NextFrame(m.clock.cost)
	wasBusy := m.busy()
	return tea.Batch(m.current().Update(screen.Tick{}), m.settle(wasBusy))
}

// settle draws the outcome of a message, and asks for a tick if more may follow.
func (m *Model) settle(expectMore bool) tea.Cmd {
	cmd := m.turnPage()
	m.refresh()
	start := time.Now()
	pixels := m.state.Theme.Pixels
	pixels.BeginFrame()
	next, now, slowLink := m.draw(), time.Now(), m.state.Theme.LowBandwidth
	if (slowLink || m.clock.held()) && m.frame != "" && m.clock.overdrawn(now) {
		expectMore = true // a held key would queue frames faster than the link drains them
	} else if next != "" {
		placed := pixels.Place(next, m.pictureAllowance(now))
		m.clock.spend(now, changedBytes(m.frame, placed.Frame)+placed.Fresh, budget(slowLink, m.width*m.height))
		m.frame, expectMore = placed.Frame, expectMore || placed.Behind
	}
	m.clock.cost = time.Since(start)
	if !expectMore && !m.busy() {
		return cmd
	}
	return tea.Batch(cmd, m.clock.schedule(now))
}

// turnPage brings the state's Tab to the front, if it is not there yet.
func (m *Model) turnPage() tea.Cmd {
	wanted := max(slices.IndexFunc(m.pages, func(p Page) bool { return p.Tab == m.state.Tab }), 0)
	if wanted == m.front {
		return nil
	}
	var hidden tea.Cmd
	if m.front >= 0 {
		hidden = m.current().Update(screen.Hidden{})
	}
	m.front, m.pages[wanted].seen = wanted, true
	m.state.Show(m.pages[wanted].Tab)
	m.state.Refresh()
	return tea.Batch(hidden, m.current().Update(screen.Shown{}))
}

func (m *Model) broadcast(msg tea.Msg) tea.Cmd {
	var cmds []tea.Cmd
	if m.state.Dialog != nil {
		cmds = append(cmds, m.state.Dialog.Update(msg))
	}
	for _, page := range m.pages {
		cmds = append(cmds, page.Screen.Update(msg))
	}
	return tea.Batch(cmds...)
}
