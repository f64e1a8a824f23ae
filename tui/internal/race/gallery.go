package race

import (
	"github.com/saddle/saddle/tui/internal/layout"
)

// galleryView tiles r with the input and every visible run's iterate.
func (m *Model) galleryView(r layout.Rect) string {
	in := m.Snapshot.Instance
	if in == nil || m.planar() {
		return m.pictureView(r)
	}
	_, selected, _ := m.Selected()
	shown := []int{-1}
	for i, run := range m.Snapshot.Runs {
		if m.enlarged && i == selected || !m.enlarged && !m.hidden[run.ID] {
			shown = append(shown, i)
		}
	}
	across, down, w, h := bestGrid(len(shown), m.pictures.aspect(in), r.W, r.H)
	left, top := (r.W-across*w)/2, (r.H-down*h)/2
	rows := make([]string, down)
	for n, i := range shown {
		var block string
		if i < 0 {
			block = m.inputPanel(w, h)
		} else {
			block = m.runPanel(i, w, h, true)
		}
		rows[n/across] = layout.Beside(rows[n/across], block)
		m.plan.tiles = append(m.plan.tiles, tile{layout.Rect{X: left + n%across*w, Y: top + n/across*h, W: w, H: h}, i})
	}
	return layout.Center(m.Theme, layout.Stack(rows...), r.W, r.H)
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
