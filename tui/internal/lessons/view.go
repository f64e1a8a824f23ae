package lessons

import (
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/tui/internal/layout"
)

const leastTitle = 24 // columns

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
	p := c.arrange(layout.Rect{Y: top, W: w, H: h - top}, views)

	text, textTargets := c.textView(p.text)
	table, tableTargets := c.table(p.table)
	c.figures.step = c.step()
	parts, figureTargets := c.figures.view(views, c.Pages[min(c.page+1, len(c.Pages)-1)].Show[0], p.figures, c.question() == nil)
	view := layout.Compose(append(parts,
		layout.Part{Rect: layout.Rect{W: w, H: top}, Draw: func(layout.Rect) string { return header }},
		layout.Part{Rect: p.text, Draw: func(layout.Rect) string { return text }},
		layout.Part{Rect: p.table, Draw: func(layout.Rect) string { return table }})...)
	if c.following() {
		return view, textTargets
	}
	return view, slices.Concat(targets, textTargets, figureTargets, tableTargets)
}

// header holds the title, and the stages with the present one lit.
func (c *class) header(w int) (string, []target) {
	th, steps := c.state.Theme, ""
	var targets []target
	for page := range c.Pages {
		stage := c.Pages[page].Stage
		if c.NextPage(0, stage) < page {
			continue
		}
		style, name := th.Muted, stage.String()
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
	p := c.prose(w)
	switch {
	case !c.followChoice:
	case len(p.choices) == 0: // what is typed or told comes last
		c.scroll = len(p.lines)
	case c.asking() && c.cursor != noChoice:
		at := p.choices[c.cursor]
		c.scroll = min(max(c.scroll, at.Y+at.H-h), at.Y)
	}
	c.scroll, c.followChoice = max(min(c.scroll, len(p.lines)-h), 0), false
	c.below, c.fold = max(len(p.lines)-h-c.scroll, 0), h

	panel.Title, panel.Foot = c.current().Heading, c.nextLabel()+" ›"
	targets, pick := []target{{layout.Rect{X: r.X, Y: r.Y + r.H - 1, W: r.W, H: 1}, c.next}}, c.pickChoice
	if c.following() {
		targets, pick, panel.Foot = nil, c.vote, ""
	}
	if c.below > 0 {
		panel.Foot = "↓ more"
	}
	for i, area := range p.choices {
		area.X, area.Y = r.X+2, area.Y-c.scroll
		if area.Y >= 0 && area.Y < h && area.H > 0 {
			area.Y, area.H = area.Y+r.Y+1, min(area.H, h-area.Y)
			targets = append(targets, target{area, func() { pick(i) }})
		}
	}
	return panel.Render(th, strings.Join(p.lines[c.scroll:], "\n"), r.W, r.H), targets
}
