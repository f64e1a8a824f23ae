package class

import (
	"fmt"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
)

// namePrompt is the dialog that asks for the guest's name.
type namePrompt struct {
	m     *Model
	input textinput.Model
}

func (m *Model) askName() {
	p := &namePrompt{m, form.Input(m.state.Theme)}
	p.input.CharLimit = classroom.MaxName
	m.state.Open(p)
}

func (p *namePrompt) Keys() keys.Table {
	return keys.Table{
		{Keys: []string{"enter"}, Short: "apply", Do: keys.Run(func() {
			if p.m.state.Dismiss(); p.input.Value() != "" {
				p.m.member.Rename(p.input.Value())
			}
		})},
		{Keys: []string{"esc"}, Short: "cancel", Do: keys.Run(p.m.state.Dismiss)},
		{Do: func(key tea.KeyMsg) tea.Cmd {
			p.input, _ = p.input.Update(key) // its only commands blink and paste
			if safe := safetext.Terminal(p.input.Value()); safe != p.input.Value() {
				p.input.SetValue(safe)
			}
			return nil
		}},
	}
}

func (p *namePrompt) Update(tea.Msg) tea.Cmd { return nil }

func (p *namePrompt) View(w, h int) string {
	th, panel := p.m.state.Theme, layout.Panel{Title: "Your name", Focused: true, Padded: true}
	hint := th.Muted.Render(fmt.Sprintf("The class sees it. At most %d characters.", classroom.MaxName))
	return panel.Render(th, p.input.View()+"\n"+hint, min(w, 46), min(h, 4))
}
