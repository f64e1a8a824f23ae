package tui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/shell"
)

// Model is the explorer, as a [tea.Model]. Close it when its program has ended.
type Model struct {
	mu     sync.Mutex // lets Close and Summary come from another goroutine
	closed bool
	state  *screen.State
	shell  *shell.Model
	race   *race.Model
}

// New returns an explorer whose race has already begun.
func New(o Options) (*Model, error) {
	state, err := o.state()
	if err != nil {
		return nil, err
	}
	m := &Model{state: state, race: race.New(state)}
	pages := []shell.Page{
		{Tab: screen.Race, Screen: m.race},
	}
	m.shell = shell.New(state, pages)
	if err := errors.Join(o.start(state), o.showFirst(state, pages)); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

func (o Options) start(state *screen.State) error {
	setup, methods := race.Defaults(state, o.Input.spec())
	setup.MaxIter = o.MaxIter
	if o.Tol != nil {
		setup.Tol = *o.Tol
	}
	if len(o.Methods) > 0 {
		methods = o.Methods
	}
	return state.Load(setup, methods...)
}

func (o Options) showFirst(state *screen.State, pages []shell.Page) error {
	if o.Screen == "" {
		return nil
	}
	at := slices.IndexFunc(pages, func(p shell.Page) bool { return strings.EqualFold(string(p.Tab), o.Screen) })
	if at < 0 {
		return fmt.Errorf("unknown screen %q: use race, sweep, theory or lessons", o.Screen)
	}
	state.Show(pages[at].Tab)
	return nil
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
	fps := 60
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
	}
}

// Summary returns the race's results as last shown, and the command that
// reproduces them, as lines of text. It is empty if nothing has run.
func (m *Model) Summary() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.race.Summary()
}

// Run shows the explorer on the process's terminal until its user quits or ctx
// ends. It restores the terminal, after a panic too, and then prints the Summary.
// If ctx ended or an interrupt came, it returns [context.Canceled].
func Run(ctx context.Context, o Options) error {
	m, err := New(o)
	if err != nil {
		return err
	}
	defer m.Close()
	m.shell.CanSuspend = o.Guest == nil
	_, err = tea.NewProgram(m, append(m.ProgramOptions(), tea.WithContext(ctx))...).Run()
	if errors.Is(err, tea.ErrProgramPanic) {
		return err
	}
	fmt.Print(m.Summary())
	if ctx.Err() != nil || errors.Is(err, tea.ErrInterrupted) {
		return context.Canceled
	}
	return err
}
