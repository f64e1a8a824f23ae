package theory

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/picture"
)

var slowView = View{
	Name: "slow", Title: "Directions of x, and PDHG's step in each",
	Formula: []string{"AᵀAv = λv", "share of a full step = λ/‖A‖²"},
	More: "Any error in x is a sum of these patterns, and away from kinks PDHG works on each by itself. Its steps must be safe for the pattern that A stretches most, " +
		"so one that A barely sees is barely corrected. Patterns that A does not see at all are left to f.",
	foot:  "orange is up, blue is down",
	ready: func(r study.Report) bool { return r.Directions != nil },
	draw:  drawDirections, explain: explainDirections,
}

// spread returns count directions from the slowest to the fastest, whose shares rise about geometrically.
func spread(all []study.Direction, count int) []study.Direction {
	last := len(all) - 1
	count = min(count, len(all))
	picked, at := []study.Direction{all[0]}, 0
	for k := 1; k < count; k++ {
		wanted := all[0].Share * math.Pow(all[last].Share/all[0].Share, float64(k)/float64(count-1))
		for at++; at < last-(count-1-k) && all[at].Share < wanted; {
			at++
		}
		picked = append(picked, all[at])
	}
	return picked
}

const gutter = 2

// tiling returns the widest tile of which four fit, each over a caption, and how
// many go each way. A tile gives each of a pattern's columns whole cells if it can.
func tiling(columns, w, h int) (side, across, down int) {
	for side = max(w, 1); ; side-- {
		across, down = min(w/(side+gutter), 5), min((h+1)/((side+1)/2+2), 2)
		if side == 1 || across*down >= 4 && (side%columns == 0 || side < columns) {
			return side, max(across, 1), max(down, 1)
		}
	}
}

func drawDirections(s Scene, w, h int) string {
	th, d := s.Theme, s.Report.Directions
	if len(d.All) == 0 {
		return layout.Message(th, th.Plain, "This problem's x is not one picture, so its directions cannot be drawn. Try tvl1, rof, graphcut or ct.", w, h)
	}
	side, across, down := tiling(d.Cols, w, h)
	rows := make([]string, down)
	picked := spread(d.All, across*down)
	for i, v := range picked {
		caption := th.Bold.Render(percent(v.Share))
		switch i {
		case 0:
			caption = th.Muted.Render("slowest ") + caption
		case len(picked) - 1:
			caption = th.Muted.Render("fastest ") + caption
		}
		source := func(width, height int) *image.RGBA { return paintPattern(d, v.Pattern, width, height) }
		height := (side + 1) / 2
		tile := layout.Stack(layout.Center(th, picture.Render(th, source, side, height), side+gutter, height), layout.Fit(th, layout.Center(th, caption, side+gutter, 1), side+gutter, down-i/across))
		rows[i/across] = layout.Beside(rows[i/across], tile)
	}
	return layout.Center(th, layout.Stack(rows...), w, h)
}

// paintPattern runs from dark blue through grey to light orange, so that it reads without colour too.
func paintPattern(d *study.Directions, pattern []float64, width, height int) *image.RGBA {
	scale := min(float64(width)/float64(d.Cols), float64(height)/float64(d.Rows))
	img := image.NewRGBA(image.Rect(0, 0, max(int(scale*float64(d.Cols)), 1), max(int(scale*float64(d.Rows)), 1)))
	size, peak := img.Rect.Size(), floats.Norm(pattern, math.Inf(1))
	for y := range size.Y {
		for x := range size.X {
			v, end := pattern[y*d.Rows/size.Y*d.Cols+x*d.Cols/size.X]/peak, [3]float64{255, 190, 70}
			if v < 0 {
				v, end = -v, [3]float64{10, 60, 170}
			}
			mix := func(i int) uint8 { return uint8(128 + math.Sqrt(v)*(end[i]-128)) }
			img.SetRGBA(x, y, color.RGBA{R: mix(0), G: mix(1), B: mix(2), A: 255})
		}
	}
	return img
}

func explainDirections(s Scene) string {
	d := s.Report.Directions
	if len(d.All) == 0 {
		return "The Spectrum view has the eigenvalues of any problem."
	}
	slowest, fastest := d.All[0], d.All[len(d.All)-1]
	text := "Each picture is a pattern of error in x, over the share of a full step that PDHG gives it. "
	if d.Roughness(fastest) > 3*d.Roughness(slowest) {
		return text + "The slow ones are broad and smooth: differences of neighbours barely see them. On a larger picture they are slower still."
	}
	return text + "A barely sees the slowest, which gets " + percent(slowest.Share) + "."
}
