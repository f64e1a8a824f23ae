package shell

import (
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/lookup"
	"github.com/saddle/saddle/tui/internal/screen"
)

// roomyFooter is the width from which the footer has room for minor keys.
const roomyFooter = 120

// glossaryKey is in the footer where there is room, and always on the screens that teach.
func (m *Model) glossaryKey(group string) keys.Binding {
	b := keys.Binding{Keys: []string{"/", "f2"}, Help: "the glossary, with this screen's terms first", Group: group, Do: keys.Run(m.openGlossary)}
	if tab := m.state.Tab; m.width >= roomyFooter || m.width >= 2*screen.MinWidth && (tab == screen.Lessons || tab == screen.Theory) {
		b.Short = "glossary"
	}
	return b
}

func (m *Model) openGlossary() {
	view := m.current().View(max(m.width, screen.MinWidth), max(m.height, minHeight)-headerHeight-footerHeight)
	m.state.Open(lookup.New(m.state, view))
}
