package pictures

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
)

// All tiles r with the input and every visible run's iterate.
func (p *Pane) All(r layout.Rect) string {
	in := p.Snapshot.Instance
	if in == nil || p.Planar() {
		return p.Main(r)
	}
	const roomForLegend = 7
	var legend string
	shown := p.galleryRuns()
	if long, short := p.legend(); p.Subject != problem.ShowX && r.H > roomForLegend {
		if layout.Width(p.Theme.Text(long)) > r.W {
			long = short
		}
		legend = layout.Center(p.Theme, p.Theme.Muted.Render(long), r.W, 1)
		r.H--
	}
	across, down, w, h := bestGrid(len(shown), p.cache.aspect(in), r.W, r.H)
	left, top := r.X+(r.W-across*w)/2, r.Y+(r.H-down*h)/2
	rows := make([]string, down)
	for n, i := range shown {
		place := layout.Rect{X: left + n%across*w, Y: top + n/across*h, W: w, H: h}
		rows[n/across] = layout.Beside(rows[n/across], p.tileView(tile{place, i}, true))
	}
	return layout.Stack(layout.Center(p.Theme, layout.Stack(rows...), r.W, r.H), legend)
}

// galleryRuns returns what the gallery shows.
func (p *Pane) galleryRuns() []int {
	if _, selected, ok := p.Selected(); p.enlarged && ok {
		return []int{p.companion(), selected}
	}
	shown := p.Visible()
	if p.besideInput() || len(shown) == 0 {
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
