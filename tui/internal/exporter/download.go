package exporter

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// download is the dialog that tells a guest how to fetch a file.
type download struct {
	state *screen.State
	name  string
	offered
}

// offered is the outcome of preparing a download.
type offered struct {
	dialog  *download
	command string
	lasts   time.Duration
	err     error
}

// CanDownload reports whether this is a guest whose server offers downloads.
func CanDownload(state *screen.State) bool { return state.Guest != nil && state.Guest.Offer != nil }

// Download offers a guest what write writes, under a suggested name, and opens
// a dialog with the command that fetches it. Write runs in another goroutine.
func Download(state *screen.State, name string, write func(io.Writer) error) tea.Cmd {
	d, offer := &download{state: state, name: name}, state.Guest.Offer
	state.Open(d)
	return func() tea.Msg {
		command, lasts, err := offer(name, write)
		return offered{d, command, lasts, err}
	}
}

// Keys implements screen.Dialog.
func (d *download) Keys() keys.Table {
	return keys.Table{{Keys: []string{"esc", "enter", "q"}, Short: "close", Do: keys.Run(d.state.Dismiss)}}
}

// Update implements screen.Dialog.
func (d *download) Update(msg tea.Msg) tea.Cmd {
	if outcome, ok := msg.(offered); ok && outcome.dialog == d {
		d.offered = outcome
	}
	return nil
}

// View implements screen.Dialog.
func (d *download) View(w, h int) string {
	th := d.state.Theme
	panel := layout.Panel{Title: "Download " + safetext.Terminal(d.name), Focused: true, Padded: true}
	w = min(w, maxWidth)
	inner, _ := panel.Inner(w, h)
	lines := []string{th.Muted.Render(th.Text("Preparing…"))}
	switch {
	case d.err != nil:
		lines = layout.Paragraph(th, th.Bad, safetext.Terminal(d.err.Error()), inner)
	case d.command != "":
		lines = slices.Concat(
			layout.Paragraph(th, th.Plain, fmt.Sprintf("Within %.0f minutes, run this on your own machine:", d.lasts.Minutes()), inner),
			[]string{""}, layout.Paragraph(th, th.Accent, d.command, inner), []string{""},
			layout.Paragraph(th, th.Muted, "Use the host and port that you connected with. The command is printed again when you quit.", inner))
	}
	return panel.Render(th, strings.Join(lines, "\n"), w, min(len(lines)+2, h))
}
