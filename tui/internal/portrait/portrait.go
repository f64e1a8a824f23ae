// Package portrait draws the phase portrait of a two-variable problem: each
// run's path over the contours of the objective.
package portrait

import (
	"math"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Portrait keeps its contours from frame to frame. The zero value is ready to use.
type Portrait struct {
	Hidden map[lab.RunID]bool // runs to leave out

	instance *problem.Instance
	window   window
	contours [][2]int // dots
}

// window maps the plane to a grid of dots.
type window struct {
	low, high [2]float64
	w, h      int
}

func (v window) dot(p [2]float64) (x, y float64) {
	return (p[0] - v.low[0]) / (v.high[0] - v.low[0]) * float64(v.w-1), (v.high[1] - p[1]) / (v.high[1] - v.low[1]) * float64(v.h-1)
}

// near reports whether a dot is within two windows of this one. A run that swings
// from further out would hatch the whole picture.
func (v window) near(x, y float64) bool {
	return math.Abs(x/float64(v.w)-0.5) < 2.5 && math.Abs(y/float64(v.h)-0.5) < 2.5
}

// cell returns the cell that holds p, or the nearest one if p is out of sight.
func (v window) cell(p [2]float64) (x, y int, inside bool) {
	dotX, dotY := v.dot(p)
	nearest := func(dot float64, size int) float64 {
		if !(dot > 0) {
			return 0
		}
		return min(math.Round(dot), float64(size-1))
	}
	nearX, nearY := nearest(dotX, v.w), nearest(dotY, v.h)
	return int(nearX) / canvas.DotsX, int(nearY) / canvas.DotsY, math.Abs(nearX-dotX) <= 1 && math.Abs(nearY-dotY) <= 1
}

// Render draws the race's paths in a titled panel of exactly w×h, the selected one on top.
func (p *Portrait) Render(th *theme.Theme, race lab.Snapshot, selected, w, h int) string {
	panel := layout.Panel{Title: "Paths of x", Note: "over the contours of Φ", Foot: "○ start  ● long step  ★ solution"}
	if numbered(th) || layout.Width(panel.Foot)+4 > w {
		panel.Foot = "○ start  ★ solution"
	}
	innerW, innerH := panel.Inner(w, h)
	paper := canvas.New(th, innerW, innerH)
	if race.Instance != nil && race.Instance.Plane != nil && paper.W > 0 {
		p.trace(race.Instance.Instance, innerW, innerH)
		p.draw(th, paper, race.Runs, selected)
	}
	return panel.Render(th, paper.String(), w, h)
}

// trace finds the dots at which the objective passes from one band to the next.
func (p *Portrait) trace(in *problem.Instance, w, h int) {
	v := window{in.Plane.Min, in.Plane.Max, w * canvas.DotsX, h * canvas.DotsY}
	if in == p.instance && v == p.window {
		return
	}
	p.instance, p.window, p.contours = in, v, p.contours[:0]
	const dotsApart = 16
	bands := study.Bands(in, v.low, v.high, v.w, v.h, min(max((v.w+v.h)/(2*dotsApart), 4), 12))
	for y := range v.h - 1 {
		for x := range v.w - 1 {
			if at := y*v.w + x; bands[at] != bands[at+1] || bands[at] != bands[at+v.w] {
				p.contours = append(p.contours, [2]int{x, y})
			}
		}
	}
}

func (p *Portrait) draw(th *theme.Theme, paper *canvas.Canvas, runs []lab.RunState, selected int) {
	faint := canvas.Pen{FG: th.Colors.Faint}
	for _, dot := range p.contours {
		if th.Depth != theme.NoColor || (dot[0]+dot[1])%3 == 0 { // sparse stands in for faint
			paper.Dot(dot[0], dot[1], faint)
		}
	}
	var order []int
	for k := range runs {
		if i := (selected + 1 + k) % len(runs); !p.Hidden[runs[i].ID] && len(runs[i].Path) > 0 {
			order = append(order, i)
		}
	}
	for _, i := range order {
		p.drawPath(th, paper, runs[i].Path, i)
	}
	var labels labeller
	for _, mark := range []struct {
		at    [2]float64
		glyph rune
	}{{[2]float64{}, '○'}, {p.instance.Plane.Solution, '★'}} {
		x, y, _ := p.window.cell(mark.at)
		paper.Set(x, y, mark.glyph, canvas.Pen{Bold: true})
		labels = append(labels, layout.Rect{X: x, Y: y, W: 1, H: 1})
	}
	for _, i := range order {
		path, text := runs[i].Path, strconv.Itoa(i+1)
		x, y, inside := p.window.cell(path[len(path)-1])
		if !inside {
			text += " off the map"
		}
		labels.place(paper, x, y, text, canvas.Pen{FG: th.Series(i), Bold: true, Reverse: true})
	}
}

// numbered reports whether paths are drawn in their runs' numbers, because dots
// or colours could not tell them from each other and from the contours.
func numbered(th *theme.Theme) bool { return th.ASCII || th.Depth == theme.NoColor }

// drawPath joins the iterates.
func (p *Portrait) drawPath(th *theme.Theme, paper *canvas.Canvas, path [][2]float64, run int) {
	pen, sheet := canvas.Pen{FG: th.Series(run), Bold: true}, paper
	if numbered(th) {
		sheet = canvas.New(th, paper.W, paper.H)
	}
	fromX, fromY := p.window.dot(path[0])
	for _, point := range path[1:] {
		if x, y := p.window.dot(point); math.Abs(x-fromX)+math.Abs(y-fromY) >= 1 {
			if p.window.near(fromX, fromY) || p.window.near(x, y) {
				sheet.Line(fromX, fromY, x, y, pen)
			}
			fromX, fromY = x, y
		}
	}
	if sheet == paper {
		p.markStrides(paper, path, pen)
		return
	}
	for y := range sheet.H {
		for x := range sheet.W {
			if glyph, _ := sheet.At(x, y); glyph != 0 {
				paper.Set(x, y, rune('1'+run), pen)
			}
		}
	}
}

// markStrides marks each iterate that ends a long step, so that the steps can be counted.
func (p *Portrait) markStrides(paper *canvas.Canvas, path [][2]float64, pen canvas.Pen) {
	const long = 10 // dots
	for k := 1; k < len(path); k++ {
		fromX, fromY := p.window.dot(path[k-1])
		toX, toY := p.window.dot(path[k])
		if x, y, inside := p.window.cell(path[k]); inside && math.Abs(toX-fromX)+math.Abs(toY-fromY) >= long {
			paper.Set(x, y, '●', pen)
		}
	}
}

// labeller holds the places that are taken, so that labels at one point gather around it.
type labeller []layout.Rect

func (l *labeller) place(paper *canvas.Canvas, x, y int, text string, pen canvas.Pen) {
	for _, offset := range [][2]int{{0, 0}, {2, 0}, {-2, 0}, {0, -1}, {0, 1}, {2, -1}, {-2, 1}, {-2, -1}, {2, 1}, {0, 2}, {0, -2}} {
		at := layout.Rect{X: max(min(x+offset[0], paper.W-len(text)), 0), Y: y + offset[1], W: len(text), H: 1}
		if at.Y >= 0 && at.Y < paper.H && !slices.ContainsFunc(*l, at.Touches) {
			paper.Text(at.X, at.Y, text, pen)
			*l = append(*l, at)
			return
		}
	}
}
