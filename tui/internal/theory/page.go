package theory

import (
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// View implements screen.Screen. The words go beside the picture if there is
// room, and else under it.
func (m *Model) View(w, h int) string {
	th, view := m.state.Theme, m.views[m.front]
	scene := Scene{Theme: th, Report: m.report, Runs: m.state.Snapshot.Runs, Presses: m.presses}
	tabs := m.tabBar(w)
	h, m.runs = h-1, nil
	if why := m.obstacle(); why != "" && view.ready != nil {
		return layout.Stack(tabs, layout.Message(th, th.Muted, why, w, h))
	}
	if w >= 124 && h >= 26 {
		side := min(max(w/4+6, 46), 56)
		return layout.Stack(tabs, layout.Beside(view.Render(scene, w-side, h), m.sidebar(view, scene, layout.Rect{X: w - side, Y: 1, W: side, H: h})))
	}
	// A fixed height keeps the picture still while the words change.
	lines := min((230+w-3)/(w-2), (h-6)/3)
	words := layout.Wrap(th, strings.ReplaceAll(view.Explain(scene), "\n\n", " "), w-2)
	if lines = max(lines, min(len(words), (h-6)/3)); lines < 2 {
		return layout.Stack(tabs, view.Render(scene, w, h))
	}
	if len(words) > lines {
		words[lines-1] = layout.Clip(th, words[lines-1]+" "+words[lines], w-2)
	}
	return layout.Stack(tabs, view.Render(scene, w, h-lines), layout.Fit(th, " "+strings.Join(words, "\n "), w, lines))
}

// tabBar names every view if they fit, and else only the one in front.
func (m *Model) tabBar(w int) string {
	th := m.state.Theme
	const allNames = 78
	bar := " "
	m.tabs = m.tabs[:0]
	for i, view := range m.views {
		digit, name := strconv.Itoa(i+1), " "+strings.ToUpper(view.Name[:1])+view.Name[1:]
		tab := " " + th.Title.Render(digit) + " "
		switch {
		case i == m.front:
			tab = th.Selected.Render(" " + digit + name + " ")
		case w >= allNames:
			tab = " " + th.Title.Render(digit) + th.Muted.Render(name) + " "
		}
		m.tabs = append(m.tabs, layout.Rect{X: layout.Width(bar), W: layout.Width(tab), H: 1})
		bar += tab
	}
	return layout.Left(th, bar, w)
}

func (m *Model) runLabel(index int, run lab.RunState) string {
	th := m.state.Theme
	return th.Style(th.Series(index)).Render(strconv.Itoa(index+1) + " " + screen.RunName(run.Method))
}

func (m *Model) sidebar(view View, scene Scene, r layout.Rect) string {
	th := m.state.Theme
	box := func(title string, lines []string, h int) string {
		return layout.Panel{Title: title, Padded: true}.Render(th, strings.Join(lines, "\n"), r.W, h)
	}
	_, selected, _ := m.state.Selected()
	var runs []string
	for i, run := range m.state.Snapshot.Runs {
		pointer := "  "
		if i == selected {
			pointer = th.Bold.Render("▸ ")
		}
		runs = append(runs, pointer+m.runLabel(i, run))
		m.runs = append(m.runs, layout.Rect{X: r.X, Y: r.Y + 1 + i, W: r.W, H: 1})
	}
	facts := scene.findings(r.W - 4)
	rest := r.H - len(runs) - len(facts) - 4
	text, gap := words(view, scene, r.W-4, rest-2), ""
	const roomForChart = 9
	if left := rest - len(text) - 2; left >= roomForChart { // the race that the words are about
		gap, rest = m.exhibit.Gap(r.W, left), rest-left
	}
	return layout.Stack(box("Runs", runs, len(runs)+2), box("What this run shows", facts, len(facts)+2), box("What to see", text, rest), gap)
}

// words returns the explanation, then the formulas and the background if they fit whole.
func words(view View, scene Scene, w, h int) []string {
	th := scene.Theme
	lines := layout.Wrap(th, view.Explain(scene), w)
	formulas := make([]string, len(view.Formula))
	for i, formula := range view.Formula {
		formulas[i] = th.Accent.Render(formula)
	}
	for _, more := range [][]string{formulas, layout.Paragraph(th, th.Muted, view.More, w)} {
		if len(more) > 0 && len(lines)+1+len(more) <= h {
			lines = append(append(lines, ""), more...)
		}
	}
	return lines
}
