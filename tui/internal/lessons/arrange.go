package lessons

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/layout"
)

const (
	besideWidth = 72  // from here the text may stand beside a figure,
	roomyWidth  = 110 // and from here beside any, with the table under the figures
	roomyHeight = 31
	leastFigure = 9 // rows
	leastText   = 6

	// The least size at which a figure earns a place beside another.
	figureWidth, figureHeight = 50, 14
)

// plan is where the parts of a lesson go. A part with no room is empty.
type plan struct {
	text, table layout.Rect
	figures     []layout.Rect // for as many of the views as fit
}

// arrange shares the window's body among the parts.
func (c *class) arrange(body layout.Rect, views []string) (p plan) {
	stacked := body.W < besideWidth || body.W < roomyWidth && wide(views[0]) || c.roomy && len(views) == 1
	tableH := 0
	if height := c.tableHeight(); c.wantsTable(views[0], stacked, body.H) && body.H-height >= leastText {
		tableH = height
	}
	rest, table := body.CutTop(body.H - tableH)
	var under layout.Rect // the text, in a column that is too tall for it
	switch {
	case c.zoomed:
	case stacked:
		height := min(c.textHeight(body.W), rest.H-leastFigure)
		if height < leastText && rest.H-leastFigure < leastText {
			height = rest.H
		}
		p.text, rest = rest.CutTop(height)
	case body.W >= roomyWidth:
		p.text, rest = body.CutLeft(min(body.W*38/100, 72))
		rest, table = rest.CutTop(body.H - tableH)
		if height := c.textHeight(p.text.W); len(views) > 1 && body.H-height >= figureHeight {
			p.text, under = p.text.CutTop(height)
		}
	default:
		p.text, rest = rest.CutLeft(max(body.W*45/100, 39))
	}
	if p.table = table; under.Empty() {
		p.figures = tile(rest, len(views))
		return p
	}
	p.figures = slices.Insert(tile(rest, len(views)-1), 1, under)
	return p
}

// wantsTable is false where the table would only take rows from a figure or a reply that has more use for them.
func (c *class) wantsTable(front string, stacked bool, height int) bool {
	switch page := c.current(); {
	case isDiagram(front) && !page.MayTurn && page.Stage != lesson.Predicting:
		return c.roomy && !isDiagram(page.Show[len(page.Show)-1])
	case page.Stage == lesson.Closing, stacked && page.Stage == lesson.Reading:
		return height >= roomyHeight
	}
	return true
}

func (c *class) textHeight(w int) int {
	innerW, _ := textPanel.Inner(w, 0)
	return len(c.prose(innerW).lines) + 2
}

// tile shares r among as many of n figures as fit; the first gets the most.
func tile(r layout.Rect, n int) (tiles []layout.Rect) {
	if r.Empty() {
		return nil
	}
	across, down := min(max(r.W/figureWidth, 1), 2), min(max(r.H/figureHeight, 1), 3)
	n = min(n, across*down)
	down = min(down, n, max(2, (n+across-1)/across))
	for row, y := 0, r.Y; row < down; row++ {
		count, h := layout.Share(n, down, row), layout.Share(r.H, down, down-1-row)
		if less := max(r.H*3/8, figureHeight); down == 2 && r.H > 2*less {
			h = []int{r.H - less, less}[row]
		}
		for column, x := 0, r.X; column < count; column++ {
			tiles = append(tiles, layout.Rect{X: x, Y: y, W: layout.Share(r.W, count, column), H: h})
			x += layout.Share(r.W, count, column)
		}
		y += h
	}
	return tiles
}
