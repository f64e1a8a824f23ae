package setup

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

// FormKeys returns the keys that choose and change a setting: first the two pairs of arrows.
func (p *Pane) FormKeys() keys.Table {
	table := p.form.Keys(p.fields())
	for i, b := range table {
		table[i].Do = func(key tea.KeyMsg) tea.Cmd {
			p.explaining = key.Type == tea.KeyUp || key.Type == tea.KeyDown
			return b.Do(key)
		}
	}
	return table
}

// Quiet gives the room of the words on the setting in focus back to the pictures.
func (p *Pane) Quiet() { p.explaining = false }

// FileKeys returns the keys for the input's files, of which a guest has none.
func (p *Pane) FileKeys() keys.Table {
	const group = "Files"
	if p.Guest != nil {
		return nil
	}
	return keys.Table{
		{Keys: []string{"o"}, Short: "open", Help: "open a file of your own for this problem", Group: group,
			Off: !p.canOpenFiles(), Do: keys.Run(func() { p.pickFiles(nil) })},
		{Keys: []string{"F"}, Help: "solve a large picture at full size, or reduced", Group: group,
			Off: !p.reduced() && p.Snapshot.Setup.MaxSide != 0 || p.Saved(), Do: keys.Run(p.toggleFullSize)},
	}
}

// Keys returns the other keys, which work with the pane out of sight too.
func (p *Pane) Keys() keys.Table {
	const group = "Settings"
	return keys.Table{
		{Keys: []string{"E"}, Short: "formula", Help: "show the problem as a formula, and edit it", Group: group, Off: !p.canEdit(), Do: keys.Run(p.editFormula)},
		{Keys: []string{"m"}, Help: "unfold or fold the other settings", Group: group, Do: keys.Run(p.toggleFold)},
	}
}

// Mouse chooses a setting by the wheel or a click, and steps it on a second click.
func (p *Pane) Mouse(mouse tea.MouseMsg) tea.Cmd {
	if wheel := screen.Wheel(mouse); wheel != 0 {
		p.explaining = true
		p.form.Move(p.fields(), wheel)
	} else if screen.Clicked(mouse) && p.list.Contains(mouse.X, mouse.Y) && !p.Saved() {
		before := p.Look().focus
		cmd := p.form.Click(p.fields(), mouse.X-p.list.X, mouse.Y-p.list.Y, p.list.W)
		p.explaining = p.Look().focus != before
		return cmd
	}
	return nil
}
