package sweep

import (
	"fmt"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

const (
	formWidth, formHeight = 36, 10
	wideFrom, tallFrom    = 116, 28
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
		a.detail = layout.Rect{Y: formHeight, W: formWidth, H: top - formHeight}
		a.ranking = layout.Rect{Y: top, W: formWidth, H: h - top}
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
	m.areas = m.arrange(w, h)
	a := m.areas
	main, form, detail := m.mainPanel(a.main), m.formPanel(a.form), m.detailPanel(a.detail)
	switch {
	case !a.chart.Empty():
		return layout.Beside(layout.Stack(form, detail, m.rankingPanel(a.ranking)), layout.Stack(main, m.chartPanel(a.chart)))
	case a.detail.X > 0:
		return layout.Stack(main, layout.Beside(form, detail))
	}
	return layout.Stack(main, form, detail)
}

func (m *Model) mainPanel(r layout.Rect) string {
	if r.Empty() {
		return ""
	}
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
	if m.fair {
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
	if r.Empty() {
		return ""
	}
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
