package theory

import (
	"fmt"
	"strconv"

	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
)

var coloursView = View{
	Name: "colours", Title: "Colours: what is updated at once",
	Formula: []string{"pixels: i + j even, then odd", "edges: down from even rows, odd rows;", "       right from even columns, odd"},
	More: "Pixels carry z for a divergence, as in EMD, and edges for a gradient, as in TV and CT. Two variables are coupled in M₂ = τAAᵀ only if their rows of A share a column. Within a colour none do, so one formula solves " +
		"the whole colour exactly, in any order or in parallel. The next colour already sees the new values: this is Gauss–Seidel.",
	draw: drawColours, explain: explainColours,
}

// lattice is a square of pixels, laid out in cells.
type lattice struct {
	Scene
	paper        *canvas.Canvas
	side, dx, dy int
	current      int // the colour being updated
}

func newLattice(s Scene, colours, w, h int) lattice {
	l := lattice{Scene: s, side: 3, dx: 4, dy: 2, current: s.Presses % colours}
	for _, try := range [][3]int{{7, 10, 4}, {7, 8, 4}, {6, 8, 4}, {6, 6, 2}, {5, 6, 2}, {5, 4, 2}, {4, 4, 2}} {
		if side, dx, dy := try[0], try[1], try[2]; (side-1)*dx+3 <= w && (side-1)*dy+1 <= h {
			l.side, l.dx, l.dy = side, dx, dy
			break
		}
	}
	l.paper = canvas.New(s.Theme, (l.side-1)*l.dx+3, (l.side-1)*l.dy+1)
	return l
}

// pen is bright for the current colour, plain for those done, and faint for those to come.
func (l lattice) pen(colour int) canvas.Pen {
	if colour > l.current {
		return canvas.Pen{FG: l.Theme.Colors.Faint}
	}
	return canvas.Pen{FG: l.Theme.Series(colour), Bold: colour == l.current}
}

func (l lattice) at(pixel int) (x, y int) { return 1 + pixel%l.side*l.dx, pixel / l.side * l.dy }

// link draws the edge that leaves a pixel, and returns its middle.
func (l lattice) link(pixel int, down, heavy bool, pen canvas.Pen) (midX, midY int) {
	x, y := l.at(pixel)
	glyphs := []rune("─│")
	if heavy {
		glyphs = []rune("━┃")
	}
	if down {
		for k := 1; k < l.dy; k++ {
			l.paper.Set(x, y+k, glyphs[1], pen)
		}
		return x, y + l.dy/2
	}
	for k := 1; k < l.dx; k++ {
		l.paper.Set(x+k, y, glyphs[0], pen)
	}
	return x + l.dx/2, y
}

// eachEdge visits every edge, by the pixel that it leaves and the one that it reaches.
func (l lattice) eachEdge(visit func(from, to int, down bool)) {
	for pixel := range l.side * l.side {
		if pixel/l.side < l.side-1 {
			visit(pixel, pixel+l.side, true)
		}
		if pixel%l.side < l.side-1 {
			visit(pixel, pixel+1, false)
		}
	}
}

// badge numbers a variable by its colour, so that no hue is needed to read it.
func (l lattice) badge(x, y, colour int) {
	pen, text := l.pen(colour), strconv.Itoa(colour+1)
	if colour == l.current {
		pen.Reverse, text, x = true, " "+text+" ", x-1
	}
	l.paper.Text(x, y, text, pen)
}

func (l lattice) drawPixels() string {
	l.eachEdge(func(from, _ int, down bool) { l.link(from, down, false, canvas.Pen{FG: l.Theme.Colors.Faint}) })
	for pixel, colour := range study.Colours(l.side).Pixels {
		x, y := l.at(pixel)
		l.badge(x, y, colour)
	}
	return l.paper.String()
}

func (l lattice) drawEdges() string {
	colouring := study.Colours(l.side)
	for pixel := range l.side * l.side {
		x, y := l.at(pixel)
		l.paper.Set(x, y, '○', canvas.Pen{FG: l.Theme.Colors.Muted})
	}
	l.eachEdge(func(from, to int, down bool) {
		colour := colouring.Right[from]
		if down {
			colour = colouring.Down[from]
		}
		x, y := l.link(from, down, colour == l.current, l.pen(colour))
		switch {
		case colour > l.current:
		case down && l.dy == 2: // a badge would hide the whole edge
			l.paper.Text(x+1, y, strconv.Itoa(colour+1), l.pen(colour))
		default:
			l.badge(x, y, colour)
		}
		if colour == l.current {
			for _, end := range []int{from, to} {
				x, y := l.at(end)
				l.paper.Set(x, y, '●', l.pen(colour))
			}
		}
	})
	return l.paper.String()
}

func drawColours(s Scene, w, h int) string {
	th := s.Theme
	half := func(colours int, heading, use string, draw func(lattice) string, w int) string {
		l := newLattice(s, colours, w-3, h-2)
		lines := []string{th.Bold.Render(heading) + th.Muted.Render(use), draw(l), th.Style(th.Series(l.current)).Render(
			fmt.Sprintf("epoch %d, colour %d of %d", s.Presses/colours+1, l.current+1, colours))}
		_, used := layout.Size(layout.Stack(lines...))
		for i, block := range lines {
			_, height := layout.Size(block)
			if i == 1 {
				height += min(max(h-used, 0), 2)
			}
			lines[i] = layout.Center(th, block, w, height)
		}
		return layout.Center(th, layout.Stack(lines...), w, h)
	}
	return layout.Beside(
		half(2, "Pixels", ": two colours", lattice.drawPixels, w/2),
		half(4, "Edges", ": four colours", lattice.drawEdges, w-w/2))
}

func explainColours(Scene) string {
	return "The lit variables are updated together. No two lit pixels share an edge, and no two lit edges share a pixel, " +
		"so none waits for another. The next colour sees their new values."
}
