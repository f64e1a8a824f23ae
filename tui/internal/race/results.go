package race

import "github.com/saddle/saddle/tui/internal/layout"

func (m *Model) export()                            {}
func (m *Model) command() string                    { return "" }
func (m *Model) portraitPanel(r layout.Rect) string { return m.inputPanel(r.W, r.H) }
