package sweep

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

const (
	formWidth, formHeight = 36, 10
	wideFrom, tallFrom    = 116, 28
	formLines             = 6 // of the small form
	minMainHeight         = 8
)

// areas are the panels' places; any may be empty.
type areas struct{ main, form, detail, ranking, chart layout.Rect }

func (m *Model) arrange(w, h int) areas {
	var a areas
	switch {
	case w >= wideFrom && h >= tallFrom:
		top := max(h*11/20, formHeight+minMainHeight+1)
		a.form = layout.Rect{W: formWidth, H: formHeight}
		_, lines := m.detail(formWidth-4, h/3)
		a.detail, a.ranking = layout.Rect{Y: formHeight, W: formWidth, H: h - formHeight}.CutTop(max(len(lines), 6) + 2)
		a.main = layout.Rect{X: formWidth, W: w - formWidth, H: top}
		a.chart = layout.Rect{X: formWidth, Y: top, W: w - formWidth, H: h - top}
	case w >= 2*formWidth && h >= formHeight+minMainHeight:
		top := h - formHeight
		if !m.editing && h < tallFrom {
			top++ // the form's last line gives the tiles of a 24-line screen their second
		}
		a.main = layout.Rect{W: w, H: top}
		a.form = layout.Rect{Y: top, W: formWidth, H: h - top}
		a.detail = layout.Rect{X: formWidth, Y: top, W: w - formWidth, H: h - top}
		if m.view == fairView && !m.editing { // its table says what the detail would
			a.chart, a.detail = a.detail, layout.Rect{}
		}
	case m.editing:
		a.form = layout.Rect{W: w, H: min(formHeight, h-5)}
		a.detail = layout.Rect{Y: a.form.H, W: w, H: h - a.form.H}
	default:
		a.main = layout.Rect{W: w, H: max(h-formHeight, min(h, minMainHeight+2))}
		if h-a.main.H < 4 {
			a.main.H = h
		}
		a.detail = layout.Rect{Y: a.main.H, W: w, H: h - a.main.H}
	}
	return a
}

// View implements screen.Screen.
func (m *Model) View(w, h int) string {
	th := m.state.Theme
	var form func(layout.Rect) string
	if m.editing && m.live() {
		form = m.smallFormPanel
	}
	switch {
	case m.err != nil || m.file.Format == 0:
	case m.view == suiteView:
		return layout.Compose(m.suite.parts(th, w, h, form)...)
	case m.view == pathView && len(m.path.paths) > 0:
		return layout.Compose(m.path.parts(th, w, h, m.file.Problem.Title(), form)...)
	}
	m.areas = m.arrange(w, h)
	a := m.areas
	return layout.Compose(
		layout.Part{Rect: a.main, Draw: m.mainPanel}, layout.Part{Rect: a.form, Draw: m.formPanel}, layout.Part{Rect: a.detail, Draw: m.detailPanel},
		layout.Part{Rect: a.ranking, Draw: m.rankingPanel}, layout.Part{Rect: a.chart, Draw: m.chartPanel})
}

// smallFormPanel is a form of a few fields, over the help of the one in focus.
func (m *Model) smallFormPanel(r layout.Rect) string {
	panel, fields := layout.Panel{Title: "Set-up", Focused: true}, m.fields()
	w, _ := panel.Inner(r.W, r.H)
	lines := []string{m.form.View(fields, w, len(fields))}
	for _, line := range m.fieldHelp(w - 2) {
		lines = append(lines, " "+line)
	}
	return panel.Render(m.state.Theme, strings.Join(lines, "\n"), r.W, r.H)
}

// fieldHelp explains the field in focus, or what was wrong with its text.
func (m *Model) fieldHelp(w int) []string {
	th, field := m.state.Theme, m.form.Focused(m.fields())
	if err := m.form.Err(); err != nil {
		return layout.Paragraph(th, th.Bad, safetext.Terminal(err.Error()), w)
	}
	return layout.Paragraph(th, th.Plain, cmp.Or(field.Off, field.About), w)
}

func (m *Model) mainPanel(r layout.Rect) string {
	th := m.state.Theme
	panel := layout.Panel{Title: "Sweep", Focused: !m.editing}
	w, h := panel.Inner(r.W, r.H)
	switch {
	case m.err != nil:
		return panel.Render(th, layout.Message(th, th.Bad, safetext.Terminal(m.err.Error()), w, h), r.W, r.H)
	case m.file.Format == 0:
		return panel.Render(th, layout.Message(th, th.Muted, "Setting up the problem…", w, h), r.W, r.H)
	}
	panel.Note = safetext.Terminal(m.file.Problem.Title())
	panel.Title = fmt.Sprintf("%s to %s", m.metric.Heading(), number.Short(m.file.Settings.Tol))
	if m.view == fairView {
		panel.Title = "Each method at its best, by " + string(m.metric)
		return panel.Render(th, m.fairView(w-1, h), r.W, r.H)
	}
	if method := m.heat.Grid().Method; method != "" {
		panel.Title += " · " + familyName(method)
	}
	panel.Foot = "★ best · > lower bound"
	return panel.Render(th, m.heat.Render(th, w, h), r.W, r.H)
}

func (m *Model) formPanel(r layout.Rect) string {
	th := m.state.Theme
	panel := layout.Panel{Title: "Set-up", Focused: m.editing}
	w, h := panel.Inner(r.W, r.H)
	switch {
	case m.opened():
		panel.Title, panel.Padded = "Saved results", true
		return panel.Render(th, m.provenance(w-2), r.W, r.H)
	case !m.live():
		return panel.Render(th, "", r.W, r.H)
	case m.editing:
		return panel.Render(th, m.form.View(m.fields(), w, h), r.W, r.H)
	}
	panel.Note = "s to edit"
	var lines []string
	for _, field := range m.fields() {
		label, value := th.Muted, th.Plain
		if field.Off != "" || field.Value == unswept {
			value = th.Faint
		}
		lines = append(lines, layout.Left(th, label.Render(" "+field.Label), len(" Laggards   "))+value.Render(field.Value))
	}
	return panel.Render(th, strings.Join(lines, "\n"), r.W, r.H)
}

// provenance says where opened results came from.
func (m *Model) provenance(w int) string {
	th := m.state.Theme
	lines := layout.Paragraph(th, th.Plain, safetext.Terminal(m.file.Problem.Title()), w)
	lines = append(lines, fmt.Sprintf("%d runs, %d missing", len(m.file.Runs), len(m.file.Missing())), th.Muted.Render(safetext.Terminal(m.file.Program)))
	return strings.Join(append(lines, layout.Paragraph(th, th.Muted, "Nothing is solved again until you race a cell.", w)...), "\n")
}
