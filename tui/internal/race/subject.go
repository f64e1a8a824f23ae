package race

import (
	"fmt"
	"math/bits"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theme"
)

// The subjects' names, in the order that v goes through them.
var (
	subjectNames  = []string{problem.ShowX: "x", problem.ShowZ: "z", problem.ShowError: "error", problem.ShowStep: "step"}
	subjectTitles = []string{problem.ShowX: "iterate x", problem.ShowZ: "dual z", problem.ShowError: "error x − x*", problem.ShowStep: "last step"}
)

// legend says what the pictures show, at length and in brief.
func (m *Model) legend() (long, short string) {
	in := m.Snapshot.Instance
	scale := func() string {
		return fmt.Sprintf(": orange over 0, blue under, on a log scale from black at 1e-%g of the largest |x|", in.Decades(m.subject))
	}
	switch {
	case in == nil:
		return subjectTitles[m.subject], subjectTitles[m.subject]
	case m.Theme.Depth == theme.NoColor:
		text := "The " + subjectTitles[m.subject] + ": brighter is larger"
		return text, text
	case m.subject == problem.ShowZ:
		return "The dual variable z: " + m.pictures.dualLegend(in), "The dual variable z: brighter is larger"
	case m.subject == problem.ShowError:
		return "The error x − x*" + scale(), "The error x − x*: orange over 0, blue under, black when small"
	case m.subject == problem.ShowStep:
		return "The last step x⁺ − x" + scale(), "The last step x⁺ − x: orange over 0, blue under, black when small"
	}
	return "The iterate x", "The iterate x"
}

func (m *Model) stepSubject(direction int) {
	m.subject = problem.Subject(form.Cycle(int(m.subject), direction, len(subjectNames)))
	if long, _ := m.legend(); m.focus != picturesOnly && m.subject != problem.ShowX { // the gallery has a line for it
		m.Notify(long + ".")
	}
}

// zoomPictures doubles (+1) or halves (−1) the magnification, until some four cells of the grid are left.
func (m *Model) zoomPictures(direction int, x, y float64) {
	if in := m.Snapshot.Instance; in != nil {
		deepest := bits.Len(uint(max(in.Rows, in.Cols))) - 3
		m.window = m.window.Zoomed(min(m.window.Level+direction, deepest), x, y)
	}
}

// pictureKeys come before the arrows' other uses.
func (m *Model) pictureKeys() keys.Table {
	const group, stride = "Pictures", 0.25
	none := m.Saved() || m.Planar() || m.focus == chartsOnly
	elsewhere := none || m.focus != picturesOnly
	pan := func(key tea.KeyMsg) tea.Cmd {
		by := map[tea.KeyType][2]float64{tea.KeyLeft: {-1, 0}, tea.KeyRight: {1, 0}, tea.KeyUp: {0, -1}, tea.KeyDown: {0, 1}}[key.Type]
		m.window = m.window.Panned(stride*by[0], stride*by[1])
		return nil
	}
	table := keys.Table{
		{Keys: []string{"v", "V"}, Short: "show " + subjectNames[form.Cycle(int(m.subject), 1, len(subjectNames))], Group: group, Off: none,
			Help: "show x, the dual variable z, the error or the last step; V goes back", Do: keys.Step(m.stepSubject, "V")},
		{Keys: []string{"p"}, Short: "pictures", Help: "fill the screen with every run's picture; enter then enlarges one", Group: group,
			Off: m.Saved(), Do: m.toggleFocus(picturesOnly)},
		{Keys: []string{"z", "Z"}, Label: "z/Z", Short: "zoom", Help: "after p, zoom every picture in or out", Group: group, Off: elsewhere,
			Do: keys.Step(func(direction int) { m.zoomPictures(direction, 0.5, 0.5) }, "Z")},
		{Keys: []string{"left", "right", "up", "down"}, Label: "arrows", Short: "pan", Help: "then pan them", Group: group,
			Off: elsewhere || m.window.Level == 0, Do: pan},
	}
	if !elsewhere {
		table[1].Short = "" // esc is in the footer for that
	}
	return table
}

// drag is a press of the left button on a picture, until it is released.
type drag struct {
	tile   tile
	x, y   int
	window problem.Window
	moved  bool
}

// onPictureMouse zooms with the wheel and pans by dragging. It reports whether the event was for a picture.
func (m *Model) onPictureMouse(mouse tea.MouseMsg) bool {
	if d := m.drag; d != nil && mouse.Action != tea.MouseActionPress {
		w, h := m.pictureCells(d.tile)
		d.moved = d.moved || m.window.Level > 0 && (mouse.X != d.x || mouse.Y != d.y)
		m.window = d.window.Panned(float64(d.x-mouse.X)/w, float64(d.y-mouse.Y)/h)
		if mouse.Action == tea.MouseActionRelease {
			if m.drag = nil; !d.moved {
				m.onPictureClick(d.tile)
			}
		}
		return true
	}
	at := slices.IndexFunc(m.plan.tiles, func(t tile) bool { return t.Contains(mouse.X, mouse.Y) })
	if m.drag = nil; at < 0 {
		return false
	}
	switch t := m.plan.tiles[at]; {
	case screen.Wheel(mouse) != 0:
		w, h := m.pictureCells(t)
		within := func(cell, first, size int, picture float64) float64 {
			return min(max(0.5+(float64(cell-first)+0.5-float64(size)/2)/picture, 0), 1)
		}
		m.zoomPictures(-screen.Wheel(mouse), within(mouse.X, t.X, t.W, w), within(mouse.Y, t.Y, t.H, h))
	case mouse.Button == tea.MouseButtonRight:
		m.window = problem.Window{}
	case screen.Clicked(mouse) && m.window.Level > 0:
		m.drag = &drag{tile: t, x: mouse.X, y: mouse.Y, window: m.window}
	case screen.Clicked(mouse):
		m.onPictureClick(t)
	}
	return true
}

// pictureCells returns about how many cells the picture within a tile covers.
func (m *Model) pictureCells(t tile) (w, h float64) {
	aspect := m.pictures.aspect(m.Snapshot.Instance)
	w = max(min(float64(t.W-2), float64(2*(t.H-2))*aspect), 1)
	return w, w / aspect / 2
}

// onPictureClick opens the gallery, and leaves it with the run that was clicked.
func (m *Model) onPictureClick(t tile) {
	if m.focus != picturesOnly {
		m.focus = picturesOnly
		return
	}
	if m.focus = everything; t.run != theInput {
		m.Select(t.run)
	}
}
