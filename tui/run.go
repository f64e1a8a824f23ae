package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/term"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/recovery"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Run shows the explorer on the process's terminal until its user quits or ctx
// ends. It restores the terminal, after a panic too, and then prints the Summary.
// If ctx ended or an interrupt came, it returns [context.Canceled].
//
// Unless the user quit, the race and the sweep are saved in the StateFolder, if
// there is one, and the next Run that names no problem, lesson or screen offers them.
func Run(ctx context.Context, o Options) error {
	ctx, stop := untilSignal(ctx)
	defer stop()
	m, err := New(o)
	if err != nil {
		return err
	}
	if m.shell.CanSuspend = o.Guest == nil; o.Guest == nil {
		m.stateFolder = o.StateFolder
	}
	if m.stateFolder != "" && o.plain() {
		recovery.Offer(m.state, m.stateFolder)
	}
	if !term.IsTerminal(int(os.Stdin.Fd())) { // Bubble Tea opens the terminal itself
		return m.run(ctx, os.Stdout)
	}
	return m.run(ctx, os.Stdout, tea.WithInput(m.Input(os.Stdin)))
}

// plain reports whether the options ask for nothing that an offer of old results would cover.
func (o Options) plain() bool {
	input := o.Input.Problem != "" || len(o.Input.Files)+len(o.Input.Settings) > 0
	return !input && o.Own == nil && o.Watch == nil && len(o.Methods)+len(o.Results)+len(o.Lessons) == 0 && o.Screen+o.Lesson == ""
}

// untilSignal stands in for Bubble Tea's handler, which deadlocks if the same
// signal also ends the program's context.
func untilSignal(ctx context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
}

func (m *Model) run(ctx context.Context, out io.Writer, options ...tea.ProgramOption) error {
	defer m.Close()
	options = append(options, tea.WithOutput(m.Output(out)), tea.WithoutSignalHandler(), tea.WithFilter(assumeSize))
	program := tea.NewProgram(m, append(options, m.ProgramOptions()...)...)
	saved := sync.OnceValue(m.saveResults)
	defer context.AfterFunc(ctx, func() {
		go program.Quit()
		saved() // at once, since a stalled terminal can hold up the program's end
	})()
	_, err := program.Run()
	if errors.Is(err, tea.ErrProgramPanic) {
		return err
	}
	note := ""
	if err != nil || ctx.Err() != nil {
		note = saved()
	}
	fmt.Fprint(out, m.Summary(), note)
	// A terminal that has gone fails to read, perhaps before its SIGHUP comes.
	if ctx.Err() != nil || errors.Is(err, tea.ErrInterrupted) || errors.Is(err, syscall.EIO) {
		return context.Canceled
	}
	return err
}

// assumeSize takes a terminal that knows no size, such as a serial line, for 80×24.
func assumeSize(_ tea.Model, msg tea.Msg) tea.Msg {
	if size, ok := msg.(tea.WindowSizeMsg); ok {
		return tea.WindowSizeMsg{Width: cmp.Or(size.Width, 80), Height: cmp.Or(size.Height, 24)}
	}
	return msg
}

// saveResults saves what has been solved, and returns lines that say where.
func (m *Model) saveResults() (note string) {
	results := m.results()
	if m.stateFolder == "" || len(results) == 0 {
		return ""
	}
	paths, err := recovery.Save(m.stateFolder, results)
	for _, path := range paths {
		note += "Saved in " + safetext.Shell(path) + "\n"
	}
	if err != nil {
		note += "The results could not be saved: " + safetext.Terminal(err.Error()) + "\n"
	}
	return note
}

func (m *Model) results() (results []result.File) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.state.Refresh()
	for _, page := range m.shell.Pages() {
		if recorder, ok := page.Screen.(screen.Recorder); ok {
			if f := recorder.Record(); len(f.Runs) > 0 {
				results = append(results, f)
			}
		}
	}
	return results
}
