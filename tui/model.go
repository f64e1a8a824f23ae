package tui

import (
	"image"
	"sync"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/shell"
)

// Model is the explorer, as a [tea.Model]. Close it when its program has ended.
type Model struct {
	mu     sync.Mutex // lets Close and Summary come from another goroutine
	closed bool
	state  *screen.State
	shell  *shell.Model

	stateFolder string // where Run saves the results if it is cut off
}

// New returns an explorer whose race has already begun.
func New(o Options) (*Model, error) {
	state, err := o.state()
	if err != nil {
		return nil, err
	}
	var pages []shell.Page
	if !o.onlyFollows() {
		err = o.load(state)
	}
	if err == nil {
		pages, err = o.pages(state)
	}
	m := &Model{state: state, shell: shell.New(state, pages)}
	if err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// Init implements [tea.Model].
func (m *Model) Init() tea.Cmd {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.closed {
		return tea.Quit
	}
	return m.shell.Init()
}

// Update implements [tea.Model].
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.closed {
		return m, tea.Quit
	}
	if size, ok := msg.(WindowPixelsMsg); ok {
		m.state.Terminal.DriverSize = func() image.Point { return image.Pt(size.Width, size.Height) }
		return m, nil
	}
	return m, m.shell.Update(msg)
}

// View implements [tea.Model].
func (m *Model) View() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.shell.View()
}

// ProgramOptions returns what the explorer needs of its [tea.Program]: the whole
// screen, the mouse, and a frame rate that suits the link.
func (m *Model) ProgramOptions() []tea.ProgramOption {
	// Bubble Tea wakes at this rate even when idle, and at 60 that costs over 1% of a core.
	fps := 20
	if m.state.Theme.LowBandwidth {
		fps = 15
	}
	return []tea.ProgramOption{tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithFPS(fps)}
}

// Close stops every solver. It may be called more than once, from any goroutine.
func (m *Model) Close() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.closed {
		m.closed = true
		m.shell.Close()
		m.state.Race.Close()
		m.state.Share.Close()
	}
}

// Summary returns the results as last shown, and the command that
// reproduces them, as lines of text. It is empty if nothing has run.
func (m *Model) Summary() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.shell.Summary()
}
