package tui

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/shell"
	"github.com/saddle/saddle/tui/internal/theory"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// faulty is a screen that panics at any key.
type faulty struct{ screen.Screen }

func (faulty) Keys() keys.Table {
	return keys.Table{{Do: keys.Run(func() { panic("a test's panic") })}}
}

func TestTheTerminalIsRestoredAfterAPanic(t *testing.T) {
	m, err := New(Options{Input: Input{Problem: "toy"}, Renderer: uitest.Modes()[0].Renderer()})
	if err != nil {
		t.Fatal(err)
	}
	m.shell.Close()
	m.shell = shell.New(m.state, []shell.Page{{Tab: screen.Theory, Screen: faulty{theory.New(m.state)}}})
	var out bytes.Buffer
	if err := m.run(t.Context(), &out, tea.WithInput(strings.NewReader("x"))); !errors.Is(err, tea.ErrProgramPanic) {
		t.Errorf("got %v, want the panic", err)
	}
	for set, reset := range map[string]string{
		ansi.SetModeAltScreenSaveCursor: ansi.ResetModeAltScreenSaveCursor,
		ansi.SetModeMouseButtonEvent:    ansi.ResetModeMouseButtonEvent,
		ansi.HideCursor:                 ansi.ShowCursor,
	} {
		if at := strings.LastIndex(out.String(), set); at < 0 || !strings.Contains(out.String()[at:], reset) {
			t.Errorf("%q is not followed by %q in %q", set, reset, out.String())
		}
	}
}
