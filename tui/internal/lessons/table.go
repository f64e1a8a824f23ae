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

func (c *class) tableHeight() int { return 1 + len(c.Labels()) }

// table is the knob and the notebook in one: a column for each value, filled in
// as the student tries it. Its rows are also the figures' legend.
func (c *class) table(r layout.Rect) (string, []target) {
	th, labels := c.state.Theme, c.rowLabels()
	labelW, _ := layout.Size(th.Text(strings.Join(labels, "\n")))
	labelW = min(labelW, r.W/2)
	widths := c.columnWidths(r.W - labelW - 1)
	first, last := window(widths, c.At, r.W-labelW-1)

	lines := make([]string, len(labels))
	for row, label := range labels {
		lines[row] = layout.Left(th, label, labelW)
	}
	var targets []target
	x := r.X + labelW
	for at := first; at <= last; at++ {
		for row := range lines {
			lines[row] += layout.Right(th, c.styledCell(row-1, at), widths[at])
		}
		targets = append(targets, target{layout.Rect{X: x, Y: r.Y, W: widths[at], H: r.H}, func() { c.turn(at) }})
		x += widths[at]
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
	return layout.Fit(th, strings.Join(lines, "\n"), r.W, r.H), targets
}

func (c *class) rowLabels() []string {
	th := c.state.Theme
	labels := []string{th.Muted.Render(" Iterations at ") + th.Title.Render(c.Knob.Name) + th.Muted.Render(" =")}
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
	widths := make([]int, len(c.Knob.Labels))
	even := min(room/len(widths), len(solve.Diverged)+2)
	spare := room
	for at, label := range c.Knob.Labels {
		widths[at] = len(label) + len("<> ")
		for row := range c.Labels() {
			widths[at] = max(widths[at], layout.Width(c.cell(row, at))+2)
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

// live returns a run of the race on show, if the column with index at is its own.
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
	if c.Findings == nil || !c.Tried(at) && !c.explained {
		return untried
	}
	return c.Findings.Cell(row, at)
}

// styledCell takes the knob's own row as −1.
func (c *class) styledCell(row, at int) string {
	th, style := c.state.Theme, c.state.Theme.Plain
	if row < 0 {
		switch label := c.Knob.Labels[at]; {
		case at == c.At && c.mayTurn():
			return th.Selected.Render("‹" + label + "›")
		case at == c.At:
			return th.Title.Render(label) + " "
		default:
			return th.Muted.Render(label) + " "
		}
	}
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
