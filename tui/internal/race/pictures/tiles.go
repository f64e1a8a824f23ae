package pictures

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// theInput stands in place of a run's index for the picture of the input, or of the truth.
const theInput = -1

// tile is the place of one picture.
type tile struct {
	layout.Rect
	run int // or theInput
}

// tileView frames a picture, and notes its place for the mouse.
func (p *Pane) tileView(t tile, named bool) string {
	p.tiles = append(p.tiles, t)
	if t.run == theInput {
		return p.inputPanel(t.W, t.H)
	}
	return p.runPanel(t.run, t.W, t.H, named)
}

// zoomNote returns the magnification after a prefix, or otherwise if there is none.
func (p *Pane) zoomNote(prefix, otherwise string) string {
	if p.window.Level == 0 {
		return otherwise
	}
	return fmt.Sprintf("%szoom %d×", prefix, 1<<p.window.Level)
}

func (p *Pane) inputPanel(w, h int) string {
	panel, in := layout.Panel{Title: "Input"}, p.Snapshot.Instance
	if in == nil {
		return panel.Render(p.Theme, "", w, h)
	}
	subject := problem.ShowInput
	if p.Subject == problem.ShowTruthError {
		panel.Title, subject = "Truth", problem.ShowTruth
	}
	panel.Note = safetext.Terminal(in.Label)
	if panel.Foot = fmt.Sprintf("%d×%d", in.Rows, in.Cols); in.Reduced {
		panel.Foot = "reduced"
	} else if layout.Width(panel.Note)+len("+ Input - ++") <= w {
		panel.Foot = ""
	}
	if n := in.Slices(problem.Window{}); n > 1 && !in.Reduced {
		panel.Foot = fmt.Sprintf("slice %d", p.window.SliceOf(n)+1)
	}
	panel.Foot = p.zoomNote("", panel.Foot)
	innerW, innerH := panel.Inner(w, h)
	return panel.Render(p.Theme, p.picture(subject, lab.RunState{}, innerW, innerH).Block(), w, h)
}

// runPanel frames run i's picture, under its full name if named is set.
func (p *Pane) runPanel(i, w, h int, named bool) string {
	th, run := p.Theme, p.Snapshot.Runs[i]
	_, selected, _ := p.Selected()
	title, subject := "Run "+strconv.Itoa(i+1), subjectNames[p.Subject]
	switch full := strconv.Itoa(i+1) + " " + screen.RunName(run.Method); {
	case i < len(p.Names):
		title = strconv.Itoa(i+1) + " " + p.Names[i]
	case named:
		title = full
	case len(title+subject)+7 > w && 1+len(subject)+7 <= w:
		title = strconv.Itoa(i + 1)
	}
	panel := layout.Panel{Title: th.Style(th.Series(i)).Bold(true).Render(title), Focused: named && i == selected}
	for _, note := range []string{subject, subjectTitles[p.Subject], p.zoomNote(subject+", ", "")} {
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
	case !run.Has(p.Subject) && p.Subject == problem.ShowError && (p.Snapshot.Busy || !p.seeking && p.Feed == nil):
		return message("finding x*…")
	case !run.Has(p.Subject) && p.Subject == problem.ShowError:
		return message("no x* was found")
	case !run.Has(p.Subject):
		return message("cut off in mid-step")
	}
	drawn := p.picture(p.Subject, run, innerW, innerH)
	feet := []string{fmt.Sprintf("it. %d", drawn.iteration), fmt.Sprintf("iteration %d", drawn.iteration)}
	if part := safetext.Terminal(p.Snapshot.Instance.Caption(p.window)); part != "" { // which says more than the iteration
		feet = []string{strings.NewReplacer("slice ", "", " of ", "/").Replace(part), part, part + " · " + feet[0], part + " · " + feet[1]}
	}
	for _, foot := range feet {
		if layout.Width(th.Text(foot))+4 <= w {
			panel.Foot = foot
		}
	}
	return panel.Render(th, drawn.Block(), w, h)
}

// Main draws the selected run's picture, or the portrait.
func (p *Pane) Main(r layout.Rect) string {
	_, selected, ok := p.Selected()
	switch {
	case p.Planar():
		p.portrait.Hidden, p.tiles = p.Hidden, append(p.tiles, tile{r, theInput})
		return p.portrait.Render(p.Theme, p.Snapshot, selected, r.W, r.H)
	case !ok:
		selected = theInput
	}
	return p.tileView(tile{r, selected}, false)
}

// besideInput reports whether the subject is compared with the input or the truth, and not with other runs'.
func (p *Pane) besideInput() bool {
	return p.Subject == problem.ShowX || p.Subject == problem.ShowTruthError
}

// companion returns what the selected run's picture is compared with: x with the
// input, and the error or the step with that of the first other run.
func (p *Pane) companion() int {
	_, selected, _ := p.Selected()
	others := slices.DeleteFunc(p.Visible(), func(i int) bool { return i == selected || p.Snapshot.Runs[i].Err != nil })
	if p.besideInput() || len(others) == 0 {
		return theInput
	}
	return others[0]
}

// Companion draws the picture that Main's is compared with.
func (p *Pane) Companion(r layout.Rect) string { return p.tileView(tile{r, p.companion()}, false) }
