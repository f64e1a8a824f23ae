package charts

import (
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
)

// Heights of panels, with their borders.
const (
	leastGap    = 14 // twelve rows inside, which the violation gives way to
	leastOther  = 5
	twoCharts   = 13
	threeCharts = 28
)

// Stack draws the gap over as many others as fit.
func (p *Pane) Stack(r layout.Rect) string {
	if text, style := p.obstacle(); text != "" {
		panel := layout.Panel{Title: p.gap().title, Padded: true}
		w, h := panel.Inner(r.W, r.H)
		return panel.Render(p.Theme, layout.Message(p.Theme, style, text, w, h), r.W, r.H)
	}
	others := p.others()
	asked := len(others) > 1
	switch {
	case r.H < twoCharts && asked:
		return p.single(others[0], r)
	case r.H < twoCharts:
		return p.single(p.gap(), r)
	case r.H < threeCharts:
		others = others[:1]
	}
	p.fitAxis()
	total := r.H + len(others) // since each shares an edge
	h := max(total/2, min(leastGap, total-MinHeight-1))
	if !asked {
		h = gapHeight(p.chart(p.gap(), r.W), r.W, total)
	}
	block := p.panel(p.gap(), layout.Rect{X: r.X, W: r.W, H: h}, false)
	for i, q := range others {
		block = layout.Join(block, p.panel(q, layout.Rect{W: r.W, H: layout.Share(total-h, len(others), i)}, true))
	}
	return block
}

// gapHeight shares a height between the gap's panel and the violation's. The gap decides
// the race, so it gets about twice as much, but no row that it would leave empty.
func gapHeight(gap chart.Chart, w, total int) int {
	spare := func(h int) int { return gap.SpareRows(layout.Panel{}.Inner(w, h)) }
	best := min(max(2*total/3+1, leastGap), total-leastOther)
	for h := best - 1; spare(best) > 0 && h >= leastGap && 5*h >= 3*total; h-- {
		if spare(h) < spare(best) {
			best = h
		}
	}
	return best
}

// Gap draws the gap alone. Draw it after any other, since the mouse goes by the last.
func (p *Pane) Gap(r layout.Rect) string {
	if text, _ := p.obstacle(); text != "" {
		return p.Stack(r)
	}
	return p.single(p.gap(), r)
}

// Second draws alone what Stack puts under the gap.
func (p *Pane) Second(r layout.Rect) string {
	if text, _ := p.obstacle(); text != "" { // the gap's panel says what it is
		return layout.Panel{Title: p.others()[0].title}.Render(p.Theme, "", r.W, r.H)
	}
	return p.single(p.others()[0], r)
}

func (p *Pane) single(q quantity, r layout.Rect) string {
	p.fitAxis()
	return p.panel(q, r, false)
}

// panel frames a chart. One that is joined to another leaves the axis to that, unless it is tall.
func (p *Pane) panel(q quantity, r layout.Rect, joined bool) string {
	th, c := p.Theme, p.chart(q, r.W)
	c.Bare = joined && r.H < 2*MinHeight
	panel := layout.Panel{Title: q.title, Note: q.note, Foot: p.Axis.caption(r.W >= MinWidth && p.Feed == nil), Joined: joined}
	w, h := panel.Inner(r.W, r.H)
	if !joined {
		p.Axis.frame, p.left = c.Frame(w, h), r.X
	}
	return panel.Render(th, c.Render(th, w, h), r.W, r.H)
}
