package race

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// theInput stands in place of a run's index for the picture of the input.
const theInput = -1

// tileView frames a picture, and notes its place for the mouse.
func (m *Model) tileView(t tile, named bool) string {
	m.plan.tiles = append(m.plan.tiles, t)
	if t.run == theInput {
		return m.inputPanel(t.W, t.H)
	}
	return m.runPanel(t.run, t.W, t.H, named)
}

// zoomNote returns the magnification after a prefix, or otherwise if there is none.
func (m *Model) zoomNote(prefix, otherwise string) string {
	if m.window.Level == 0 {
		return otherwise
	}
	return fmt.Sprintf("%szoom %d×", prefix, 1<<m.window.Level)
}

func (m *Model) inputPanel(w, h int) string {
	panel, in := layout.Panel{Title: "Input"}, m.Snapshot.Instance
	if in == nil {
		return panel.Render(m.Theme, "", w, h)
	}
	panel.Note = safetext.Terminal(in.Label)
	if panel.Foot = fmt.Sprintf("%d×%d", in.Rows, in.Cols); in.Reduced {
		panel.Foot = "reduced"
	} else if layout.Width(panel.Note)+len("+ Input - ++") <= w {
		panel.Foot = ""
	}
	panel.Foot = m.zoomNote("", panel.Foot)
	innerW, innerH := panel.Inner(w, h)
	return panel.Render(m.Theme, m.picture(problem.ShowInput, lab.RunState{}, innerW, innerH).Block(), w, h)
}

// runPanel frames run i's picture, under its full name if named is set.
func (m *Model) runPanel(i, w, h int, named bool) string {
	th, run := m.Theme, m.Snapshot.Runs[i]
	_, selected, _ := m.Selected()
	title, subject := "Run "+strconv.Itoa(i+1), subjectNames[m.subject]
	switch full := strconv.Itoa(i+1) + " " + screen.RunName(run.Method); {
	case i < len(m.Names):
		title = strconv.Itoa(i+1) + " " + m.Names[i]
	case named:
		title = full
	case len(title+subject)+7 > w:
		title = strconv.Itoa(i + 1)
	}
	panel := layout.Panel{Title: th.Style(th.Series(i)).Bold(true).Render(title), Focused: named && i == selected}
	for _, note := range []string{subject, subjectTitles[m.subject], m.zoomNote(subject+", ", "")} {
		// An x alone in a corner would look like a button.
		if note != "" && note != "x" && layout.Width(th.Text(title+note))+7 <= w {
			panel.Note = note
		}
	}
	innerW, innerH := panel.Inner(w, h)
	message := func(text string) string {
		return panel.Render(th, layout.Message(th, th.Muted, text, innerW, innerH), w, h)
	}
	switch {
	case run.Err != nil:
		return message("can't run")
	case len(run.X) == 0:
		return message("")
	case !run.Has(m.subject) && m.subject == problem.ShowError && (m.Snapshot.Busy || !m.seeking && m.Feed == nil):
		return message("finding x*…")
	case !run.Has(m.subject) && m.subject == problem.ShowError:
		return message("no x* was found")
	case !run.Has(m.subject):
		return message("cut off in mid-step")
	}
	drawn := m.picture(m.subject, run, innerW, innerH)
	if panel.Foot = fmt.Sprintf("iteration %d", drawn.iteration); len(panel.Foot)+4 > w {
		panel.Foot = fmt.Sprintf("it. %d", drawn.iteration)
	}
	return panel.Render(th, drawn.Block(), w, h)
}

// pictureView draws the selected run's picture, or the portrait.
func (m *Model) pictureView(r layout.Rect) string {
	_, selected, ok := m.Selected()
	switch {
	case m.Planar():
		m.portrait.Hidden = m.Hidden
		return m.portrait.Render(m.Theme, m.Snapshot, selected, r.W, r.H)
	case !ok:
		selected = theInput
	}
	return m.tileView(tile{r, selected}, false)
}

// companion returns what the selected run's picture is compared with: x with the
// input, and the error or the step with that of the first other run.
func (m *Model) companion() int {
	_, selected, _ := m.Selected()
	others := slices.DeleteFunc(m.Visible(), func(i int) bool { return i == selected || m.Snapshot.Runs[i].Err != nil })
	if m.subject == problem.ShowX || len(others) == 0 {
		return theInput
	}
	return others[0]
}

func (m *Model) companionView(r layout.Rect) string { return m.tileView(tile{r, m.companion()}, false) }
