package lessons

import (
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/layout"
)

const (
	besideWidth = 72  // from here the text may stand beside a figure,
	roomyWidth  = 110 // and from here beside any, with the table under the figures
	roomyHeight = 31
	leastFigure = 9 // rows
	leastText   = 6
	leastTitle  = 24 // columns
)

// plan is where the parts of a lesson go. A part with no room is empty.
type plan struct{ text, figures, table layout.Rect }

// arrange shares the window's body among the parts.
func (c *class) arrange(body layout.Rect, front string) plan {
	p := plan{text: body, table: layout.Rect{W: body.W}}
	stacked := body.W < besideWidth || body.W < roomyWidth && wide(front)
	// Before there is a knob to turn, a figure under the text has more use for the rows.
	stage := c.current().Stage
	wanted := !stacked || stage != lesson.Reading || body.H >= roomyHeight
	if stage == lesson.Reading && isDiagram(front) || stage == lesson.Asking && body.H < roomyHeight {
		wanted = false
	}
	if height := c.tableHeight(); wanted && body.H-height >= leastText {
		p.table.H, p.table.Y = height, body.Y+body.H-height
	}
	p.figures = layout.Rect{Y: body.Y, W: body.W, H: body.H - p.table.H}
	switch {
	case c.zoomed:
		p.text = layout.Rect{}
	case body.W >= roomyWidth:
		p.text.W = min(body.W*36/100, 72)
		p.figures.X, p.figures.W = p.text.W, body.W-p.text.W
		p.table.X, p.table.W = p.figures.X, p.figures.W
	case !stacked:
		p.text.W, p.text.H = max(body.W*45/100, 39), p.figures.H
		p.figures.X, p.figures.W = p.text.W, body.W-p.text.W
	default:
		innerW, _ := textPanel.Inner(body.W, body.H)
		p.text.H = min(len(c.prose(c.page, innerW).lines)+2, p.figures.H-leastFigure)
		if p.text.H < leastText && p.figures.H-leastFigure < leastText {
			p.text.H = p.figures.H
		}
		p.figures.Y, p.figures.H = body.Y+p.text.H, p.figures.H-p.text.H
	}
	return p
}

var textPanel = layout.Panel{Focused: true, Padded: true}

func (c *class) view(w, h int) (string, []target) {
	th := c.state.Theme
	c.poll()
	header, targets := c.header(w)
	c.roomy = w >= roomyWidth && h >= roomyHeight
	header = layout.Stack(header, c.pollLine(w))
	for _, line := range c.verdict(w - 2) {
		if _, used := layout.Size(header); !c.roomy && used+leastText < h {
			header = layout.Stack(header, layout.Left(th, " "+line, w))
		}
	}
	_, top := layout.Size(header)
	views := c.figures.order(c.current().Show)
	p := c.arrange(layout.Rect{Y: top, W: w, H: h - top}, views[0])

	text, textTargets := c.textView(p.text)
	figures, figureTargets := c.figures.view(views, c.Pages[min(c.page+1, len(c.Pages)-1)].Show[0], p.figures)
	table, tableTargets := c.table(p.table)
	var body string
	switch {
	case p.table.X > 0:
		body = layout.Beside(text, layout.Stack(figures, table))
	case p.figures.X > 0:
		body = layout.Stack(layout.Beside(text, figures), table)
	default:
		body = layout.Stack(text, figures, table)
	}
	if c.following() {
		return layout.Stack(header, body), textTargets
	}
	return layout.Stack(header, body), slices.Concat(targets, textTargets, figureTargets, tableTargets)
}

// header holds the title, and the stages with the present one lit.
func (c *class) header(w int) (string, []target) {
	th, steps := c.state.Theme, ""
	var targets []target
	for stage := lesson.Reading; stage <= lesson.Asking; stage++ {
		page, style, name := c.FirstPage(stage), th.Muted, stage.String()
		if page < 0 {
			continue
		}
		if stage == c.current().Stage {
			style = th.Selected
		}
		if steps != "" {
			steps += th.Faint.Render("›")
		}
		targets = append(targets, target{layout.Rect{X: layout.Width(steps), W: len(name) + 2, H: 1}, func() { c.goTo(page) }})
		steps += style.Render(" " + name + " ")
	}
	title, room := th.Bold.Render(" "+strconv.Itoa(c.number)+"  "+c.Title), w-layout.Width(steps)-1
	if layout.Width(th.Text(title)) >= room && room >= leastTitle && w < roomyWidth {
		steps, targets = th.Selected.Render(" "+c.current().Stage.String()+" "), nil
		room = w - layout.Width(steps) - 1
	}
	if room < leastTitle {
		return layout.Left(th, title, w), nil
	}
	for i := range targets {
		targets[i].area.X += room
	}
	return layout.Left(th, layout.Left(th, title, room)+steps, w), targets
}

func (c *class) textView(r layout.Rect) (string, []target) {
	if r.Empty() {
		return "", nil
	}
	th, panel := c.state.Theme, textPanel
	w, h := panel.Inner(r.W, r.H)
	p := c.prose(c.page, w)
	if c.followChoice && c.asking() && c.cursor != noChoice {
		at := p.choices[c.cursor]
		c.scroll = min(max(c.scroll, at.Y+at.H-h), at.Y)
	}
	c.scroll, c.followChoice = max(min(c.scroll, len(p.lines)-h), 0), false
	c.below, c.fold = max(len(p.lines)-h-c.scroll, 0), h

	earlier := c.earlierPages(w, h, len(p.lines))
	if panel.Title, panel.Foot = c.current().Heading, c.nextLabel()+" ›"; len(earlier) > 0 {
		earlier, panel.Title = append(earlier, th.Title.Render(panel.Title), ""), ""
	}
	targets, pick := []target{{layout.Rect{X: r.X, Y: r.Y + r.H - 1, W: r.W, H: 1}, c.next}}, c.pickChoice
	if c.following() {
		targets, pick, panel.Foot = nil, c.vote, ""
	}
	if c.below > 0 {
		panel.Foot = "↓ more"
	}
	for i, area := range p.choices {
		area.X, area.Y = r.X+2, area.Y+len(earlier)-c.scroll
		if area.Y >= 0 && area.Y < h && area.H > 0 {
			area.Y, area.H = area.Y+r.Y+1, min(area.H, h-area.Y)
			targets = append(targets, target{area, func() { pick(i) }})
		}
	}
	return panel.Render(th, strings.Join(slices.Concat(earlier, p.lines[c.scroll:]), "\n"), r.W, r.H), targets
}

// earlierPages returns, dimmed, as many of the pages just read as fit whole in a
// tall column, above the present page's heading and lines.
func (c *class) earlierPages(w, h, present int) []string {
	const headingLines = 2
	if !c.roomy {
		return nil
	}
	th := c.state.Theme
	var lines []string
	for index := c.page - 1; index >= 0; index-- {
		page := slices.Concat([]string{c.Pages[index].Heading, ""}, c.prose(index, w).lines, []string{""})
		if len(lines)+len(page)+headingLines+present > h {
			break
		}
		for i, line := range page {
			page[i] = th.Muted.Bold(i == 0).Render(ansi.Strip(line))
		}
		lines = append(page, lines...)
	}
	return lines
}
