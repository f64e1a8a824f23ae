package diagram

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// The worked iteration has a start, and then two steps for each stage: one that
// leaves a number to find, and one that fills it in.
const handSteps = 1 + 2*len(stageNames)

var stageNames = [...]string{"the x-step", "the guess", "colour 1", "colour 2"}

// entry is a row of the worked iteration: numbers on the pixels, or on the edges between.
type entry struct {
	label   string
	meaning string // for a wide figure
	values  []float64
	from    int    // the first step that shows it
	asked   int    // the number that this step leaves out, or −1
	working string // for that number
}

func short(v float64) string {
	return strings.Replace(strconv.FormatFloat(math.Round(v*100)/100, 'g', -1, 64), "-", "−", 1)
}

func entries(w lesson.Worked) []entry {
	colour := func(c, edge int) entry {
		z, v := w.NewZ[c], w.V[c]
		e := entry{"z⁺", fmt.Sprintf("colour %d: z + (right v − left v)/2", c+1), make([]float64, len(z)), 5 + 2*c, edge, fmt.Sprintf("%s + (%s − %s)/2", short(z[edge]), short(v[edge+1]), short(v[edge]))}
		for i := range z {
			if e.values[i] = w.NewZ[c+1][i]; i%2 != c {
				e.values[i] = math.NaN()
			}
		}
		return e
	}
	const last, passedOn = 3, "passed on: v − Aᵀ(z⁺ − z)"
	return []entry{
		{"b", "the data", w.B, 0, -1, ""},
		{"x", "the pixels so far", w.X, 0, -1, ""},
		{"z", "a slope for each edge", w.Z, 0, -1, ""},
		{"Aᵀz", "left z − right z", w.Push, 1, -1, ""},
		{"x⁺", "the x-step: (x − Aᵀz + b)/2", w.NewX, 1, last, fmt.Sprintf("(%s − %s + %s)/2", short(w.X[last]), short(w.Push[last]), short(w.B[last]))},
		{"v", "the guess: 2x⁺ − x", w.V[0], 3, last, fmt.Sprintf("2·%s − %s", short(w.NewX[last]), short(w.X[last]))},
		colour(0, 0), {"v", passedOn, w.V[1], 6, -1, ""},
		colour(1, 1), {"v", passedOn, w.V[2], 8, -1, ""},
	}
}

// edgePen is the colour of an edge, and of its row of A and M₂.
func edgePen(th *theme.Theme, edge int) canvas.Pen { return canvas.Pen{FG: th.Series(2 + edge%2)} }

// Hand shows an iteration in numbers, up to a step, under A, M₁ and M₂.
func Hand(th *theme.Theme, step, w, h int) string {
	step %= handSteps
	worked, panel := lesson.ByHand(), layout.Panel{Title: "One iteration, at τ = 1"}
	rows := entries(worked)
	for _, e := range rows {
		if e.asked >= 0 && step == e.from+1 {
			panel.Foot = e.working + " = " + short(e.values[e.asked])
		}
	}
	if step > 0 {
		panel.Note = stageNames[(step-1)/2]
	}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		const matrixRows, labelWidth, meaningWidth = 5, 5, 36
		lines := matrixRows + 2 + len(rows)
		pitch := min(max((paper.H-matrixRows-1)/(len(rows)+1), 1), 3) // rows for each entry
		top := max(paper.H-lines-(pitch-1)*(len(rows)+1), 0) / 2
		if paper.H >= lines-1 {
			matrices(th, paper, pen, worked, top)
			top += min(matrixRows+1, paper.H-len(rows)-1) + (pitch-1)/2
		} else {
			top = 0
		}
		width := paper.W
		if width >= 2*meaningWidth {
			width -= meaningWidth
		}
		half := min(max((width-labelWidth-4)/7, 2), 10) // columns from a pixel to an edge
		left := max(width-labelWidth-7*half, 0) / 2
		at := func(place int) int { return left + labelWidth + half/2 + place*half }
		for edge := range worked.Z {
			paper.Text(at(2*edge)+1, top, strings.Repeat("━", 2*half-1), edgePen(th, edge))
		}
		for pixel := range worked.X {
			paper.Set(at(2*pixel), top, '■', pen.plain)
		}
		for k, e := range rows {
			y := top + (k+1)*pitch
			fresh, label := step > 0 && (e.from+1)/2 == (step+1)/2, pen.muted
			if step < e.from {
				label = pen.faint
			} else if fresh {
				label = pen.accent
			}
			paper.Text(left, y, e.label, label)
			paper.Text(width, y, e.meaning, label)
			for i, v := range e.values {
				text, place, ink := short(v), 2*i, canvas.Pen{}
				if len(e.values) == len(worked.Z) {
					place, ink = 2*i+1, edgePen(th, i)
				}
				switch ink.Bold = fresh; {
				case math.IsNaN(v):
					continue
				case step < e.from:
					text, ink = "·", pen.faint
				case i == e.asked && step == e.from:
					text, ink = " ? ", canvas.Pen{FG: th.Colors.Accent, Bold: true, Reverse: true}
				case i == e.asked && fresh:
					ink.Reverse = true
				}
				paper.Text(at(place)-layout.Width(text)/2, y, text, ink)
			}
		}
	})
}

// matrices writes A, M₁ and M₂ side by side.
func matrices(th *theme.Theme, paper *canvas.Canvas, pen pens, w lesson.Worked, top int) {
	const columns = 11 // of all three
	wide := min(max((paper.W-4)/columns, 3), 6)
	gap := min(max(paper.W-columns*wide-1, 0)/2, 8)
	x := max(paper.W-columns*wide-2*gap-1, 0) / 2
	for _, m := range []struct {
		name string
		mat.Matrix
	}{{"A", w.A}, {"M₁ = I/τ", w.M1}, {"M₂ = τAAᵀ", w.M2}} {
		rows, cols := m.Dims()
		width := layout.Width(th.Text(m.name))
		paper.Text(min(x+(cols*wide+wide-width)/2, paper.W-width), top, m.name, pen.accent)
		for i := range rows {
			for j := range cols {
				text, ink := short(m.At(i, j)), canvas.Pen{}
				if m.At(i, j) == 0 {
					text, ink = "·", pen.faint
				} else if rows == len(w.Z) {
					ink = edgePen(th, i)
				}
				paper.Text(x+(j+1)*wide-layout.Width(text), top+1+i, text, ink)
			}
		}
		if x += cols*wide + gap; m.Matrix != w.M2 {
			for i := range w.X {
				paper.Set(x-(gap+1)/2+wide/2-1, top+1+i, '│', pen.faint)
			}
		}
	}
}

// Pixels draws the worked iteration's latest values as heights, beside the data.
func Pixels(th *theme.Theme, step, w, h int) string {
	step %= handSteps
	worked := lesson.ByHand()
	name, now, z := "x", worked.X, worked.Z
	if done := step / 2; done == 1 {
		name, now = "x⁺", worked.NewX
	} else if done > 1 {
		name, now, z = "v", worked.V[done-2], worked.NewZ[done-2]
	}
	panel := layout.Panel{Title: "The four pixels", Foot: th.Muted.Render("── b  ") + th.Accent.Render("━━ "+name), Padded: true}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		s := sheet{paper, centred(paper, 1.5, 0, 0, 1), point{-0.5, 0}, point{3.5, 6.3}}
		s.line(point{-0.5, 0}, point{3.5, 0}, pen.faint)
		for j, v := range now {
			const reach = 0.3
			at := float64(j)
			s.line(point{at - reach, worked.B[j]}, point{at + reach, worked.B[j]}, pen.muted)
			if j < len(z) {
				s.thickLine(point{at + reach, v}, point{at + 1 - reach, now[j+1]}, edgePen(th, j))
				s.label(point{at + 0.5, 0}, 0, 1, "z = "+short(z[j]), edgePen(th, j))
			}
			s.thickLine(point{at - reach, v}, point{at + reach, v}, pen.accent)
			s.label(point{at, v}, 0, 1, short(v), pen.accent)
		}
	})
}
