package lessons

import (
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

const untried = "·"

func (c *class) tableHeight() int { return len(c.current().Knobs) + len(c.Labels()) }

// columns is the knob that has a column of the table for each of its values.
func (c *class) columns() lesson.Knob { return c.Knobs[c.current().Knobs[0]] }

// table is the knobs and the notebook in one: a column for each value of the first,
// filled in as the student tries it. Its rows are also the figures' legend.
func (c *class) table(r layout.Rect) (string, []target) {
	if r.Empty() {
		return "", nil
	}
	th, labels := c.state.Theme, c.rowLabels()
	labelW, _ := layout.Size(th.Text(strings.Join(labels, "\n")))
	labelW = min(labelW, r.W/2)
	widths := c.columnWidths(r.W - labelW - 1)
	first, last := window(widths, c.columns().Index(c.At), r.W-labelW-1)

	lines := make([]string, len(labels))
	for row, label := range labels {
		lines[row] = layout.Left(th, label, labelW)
	}
	var targets []target
	x := r.X + labelW
	for index := first; index <= last; index++ {
		lines[0] += layout.Right(th, c.knobValue(0, index), widths[index])
		for row := range c.Labels() {
			lines[row+1] += layout.Right(th, c.styledCell(row, c.columns().With(c.At, index)), widths[index])
		}
		targets = append(targets, target{layout.Rect{X: x, Y: r.Y, W: widths[index], H: len(lines)}, func() { c.turn(0, index) }})
		x += widths[index]
	}
	methods := []string{""}
	for _, m := range c.Experiments[c.At].Methods {
		methods = append(methods, "   "+screen.RunName(m))
	}
	if width, _ := layout.Size(th.Text(strings.Join(methods, "\n"))); x+width < r.X+r.W {
		for row, name := range methods {
			lines[row] += th.Muted.Render(name)
		}
	}
	for focus := 1; focus < len(c.current().Knobs); focus++ {
		line := layout.Right(th, c.knobName(focus), labelW) + " "
		for index := range c.Knobs[c.current().Knobs[focus]].Labels {
			value := " " + c.knobValue(focus, index)
			area := layout.Rect{X: r.X + layout.Width(line), Y: r.Y + len(lines), W: layout.Width(value), H: 1}
			line, targets = line+value, append(targets, target{area, func() { c.turn(focus, index) }})
		}
		lines = append(lines, line)
	}
	return layout.Fit(th, strings.Join(lines, "\n"), r.W, r.H), targets
}

// knobName and knobValue take one of the page's knobs by its place there.
func (c *class) knobName(focus int) string {
	th := c.state.Theme
	return th.Title.Render(c.Knobs[c.current().Knobs[focus]].Name) + th.Muted.Render(" =")
}

func (c *class) knobValue(focus, index int) string {
	th, k := c.state.Theme, c.Knobs[c.current().Knobs[focus]]
	switch label := k.Labels[index]; {
	case index != k.Index(c.At):
		return " " + th.Muted.Render(label) + " "
	case !c.current().MayTurn:
		return " " + th.Title.Render(label) + " "
	case focus == c.focus:
		return th.Selected.Render("‹" + label + "›")
	default:
		return th.Title.Render("[" + label + "]")
	}
}

func (c *class) rowLabels() []string {
	th := c.state.Theme
	labels := []string{th.Muted.Render(" Iterations at ") + c.knobName(0)}
	for row, label := range c.Labels() {
		if row < len(c.Runs) {
			labels = append(labels, " "+c.runStyle(row).Bold(true).Render(strconv.Itoa(row+1)+" "+label))
		} else {
			labels = append(labels, "   "+th.Muted.Render(label))
		}
	}
	return labels
}

// columnWidths gives the columns one width if there is room, so that they keep
// still as they fill, and otherwise just what each needs.
func (c *class) columnWidths(room int) []int {
	widths := make([]int, len(c.columns().Labels))
	even := min(room/len(widths), len(solve.Diverged)+2)
	spare := room
	for at, label := range c.columns().Labels {
		widths[at] = layout.Width(label) + len("<> ")
		for row := range c.Labels() {
			widths[at] = max(widths[at], layout.Width(c.cell(row, c.columns().With(c.At, at)))+2)
		}
		spare -= widths[at]
	}
	for at, w := range widths {
		extra := max(min(even-w, spare), 0)
		widths[at], spare = w+extra, spare-extra
	}
	return widths
}

// window returns the columns around at that fit in room.
func window(widths []int, at, room int) (first, last int) {
	first, last, room = at, at, room-widths[at]
	for grew := true; grew; {
		grew = false
		if last+1 < len(widths) && widths[last+1] <= room {
			last++
			room, grew = room-widths[last], true
		}
		if first > 0 && widths[first-1] <= room {
			first--
			room, grew = room-widths[first], true
		}
	}
	return first, last
}

// live returns a run of the race on show, if at is its position.
func (c *class) live(row, at int) (lab.RunState, bool) {
	runs := c.figures.own.Snapshot.Runs
	if at != c.At || row >= len(runs) || c.current().Until > 0 {
		return lab.RunState{}, false
	}
	return runs[row], true
}

func (c *class) cell(row, at int) string {
	if run, ok := c.live(row, at); ok {
		return lesson.Count(run.Result)
	}
	if c.Findings == nil || !c.Tried(at) && !c.explained(c.page) {
		return untried
	}
	return c.Findings.Cell(row, at)
}

func (c *class) styledCell(row, at int) string {
	th, style := c.state.Theme, c.state.Theme.Plain
	text := c.cell(row, at)
	switch run, live := c.live(row, at); {
	case text == untried:
		style = th.Faint
	case text == string(solve.Diverged):
		style = th.Bad
	case live && run.Status == solve.Running:
		return th.Muted.Render(text + "+")
	case live:
		style = c.runStyle(row)
	}
	return style.Bold(at == c.At).Render(text) + " "
}
