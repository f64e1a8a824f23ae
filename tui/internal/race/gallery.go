package race

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/charts"
)

// galleryView tiles r with the input and every visible run's iterate.
func (m *Model) galleryView(r layout.Rect) string {
	in := m.Snapshot.Instance
	if in == nil || m.Planar() {
		return m.pictureView(r)
	}
	var legend string
	shown := m.galleryRuns()
	if long, short := m.legend(); m.subject != problem.ShowX && r.H > charts.MinHeight {
		if layout.Width(m.Theme.Text(long)) > r.W {
			long = short
		}
		legend = layout.Center(m.Theme, m.Theme.Muted.Render(long), r.W, 1)
		r.H--
	}
	across, down, w, h := bestGrid(len(shown), m.pictures.aspect(in), r.W, r.H)
	left, top := r.X+(r.W-across*w)/2, r.Y+(r.H-down*h)/2
	rows := make([]string, down)
	for n, i := range shown {
		place := layout.Rect{X: left + n%across*w, Y: top + n/across*h, W: w, H: h}
		rows[n/across] = layout.Beside(rows[n/across], m.tileView(tile{place, i}, true))
	}
	return layout.Stack(layout.Center(m.Theme, layout.Stack(rows...), r.W, r.H), legend)
}

// galleryRuns returns what the gallery shows. Only x needs the input beside it.
func (m *Model) galleryRuns() []int {
	if _, selected, ok := m.Selected(); m.enlarged && ok {
		return []int{m.companion(), selected}
	}
	shown := m.Visible()
	if m.subject == problem.ShowX || len(shown) == 0 {
		shown = append(shown, theInput)
	}
	slices.Sort(shown)
	return shown
}

// bestGrid returns the grid of n framed pictures within w×h that makes them largest, and the size of a frame.
func bestGrid(n int, aspect float64, w, h int) (across, down, tileW, tileH int) {
	const roomForName = 34
	largest := -1e9
	for columns := 1; columns <= n; columns++ {
		rows := (n + columns - 1) / columns
		pixels := min(float64(w/columns-2), float64(2*(h/rows-2))*aspect)
		if pixels > largest {
			largest, across, down = pixels, columns, rows
		}
	}
	tileW = min(max(int(largest)+2, roomForName), w/across)
	tileH = min(max(int(largest/aspect+1)/2, 1)+2, h/down)
	return across, down, tileW, tileH
}
