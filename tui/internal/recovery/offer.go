package recovery

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// offer is the dialog that opens an interrupted explorer's results.
type offer struct {
	state   *screen.State
	folder  string
	results []result.File
}

// Offer opens a dialog if the state folder has results that were never offered.
func Offer(state *screen.State, stateFolder string) {
	if folder, results := takeUnseen(stateFolder); results != nil {
		state.Open(&offer{state, folder, results})
	}
}

// Keys implements screen.Dialog.
func (o *offer) Keys() keys.Table {
	var table keys.Table
	for i, f := range o.results {
		table = append(table, keys.Binding{Keys: []string{keyOf(i)}, Short: "open the " + kindOf(f), Do: keys.Run(func() { o.open(f) })})
	}
	return append(table,
		keys.Binding{Keys: []string{"esc"}, Short: "not now", Do: keys.Run(o.state.Dismiss)},
		// Any other key was meant for the explorer.
		keys.Binding{Do: func(key tea.KeyMsg) tea.Cmd {
			o.state.Dismiss()
			return func() tea.Msg { return key }
		}})
}

// keyOf is the key that opens a result. Only a race can be the second.
func keyOf(index int) string { return []string{"enter", "r"}[index] }

func (o *offer) open(f result.File) {
	o.state.Dismiss()
	o.state.Race.SetRuns()
	o.state.ShowSaved(f)
	if o.state.Show(screen.Race); f.Sweep != nil {
		o.state.Show(screen.Sweep)
	}
}

// Update implements screen.Dialog.
func (o *offer) Update(tea.Msg) tea.Cmd { return nil }

// View implements screen.Dialog.
func (o *offer) View(w, h int) string {
	th := o.state.Theme
	panel := layout.Panel{Title: "Saved from last time", Focused: true, Padded: true}
	w = min(w, 78)
	inner, _ := panel.Inner(w, h)
	lines := append(layout.Paragraph(th, th.Plain, "The explorer was cut off, and saved what it had solved.", inner), "")
	for i, f := range o.results {
		about := fmt.Sprintf("Race of %s · %d runs", f.Problem.Title(), len(f.Runs))
		if f.Sweep != nil {
			about = fmt.Sprintf("Sweep of %s · %d of %d cells", f.Problem.Title(), len(f.Runs), len(f.Runs)+len(f.Missing()))
		}
		lines = append(lines, layout.Left(th, th.Accent.Render(fmt.Sprintf("%-7s", keyOf(i)))+th.Text(safetext.Terminal(about)), inner))
	}
	lines = append(lines, "")
	lines = append(lines, layout.Paragraph(th, th.Muted, "For saddle open, it stays in "+safetext.Terminal(o.folder), inner)...)
	return panel.Render(th, strings.Join(lines, "\n"), w, min(len(lines)+2, h))
}
