package sweep

import (
	"image"
	"math"

	"golang.org/x/image/draw"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/picture"
	"github.com/saddle/saddle/tui/internal/theme"
)

// leastPicture is the width in cells under which the gallery scrolls, and shrinks no more.
const leastPicture = 14

// gallery shows a path's pictures in rows, each over its weight.
type gallery struct {
	first int
	shown []layout.Rect
	drawn map[drawing]*picture.Picture // in the last frame
}

// drawing is what a picture's cells depend on.
type drawing struct {
	png  *byte
	w, h int
	look theme.Options
}

// arrangeGallery returns the rows and columns that make n square pictures the largest in w×h.
func arrangeGallery(n, w, h int) (rows, columns int) {
	largest := -1
	for r := 1; r <= n; r++ {
		c := (n + r - 1) / r
		if side := min(w/c-1, 2*(h/r-1)); side > largest {
			largest, rows, columns = side, r, c
		}
	}
	if largest < leastPicture {
		return 1, max(min(w/(max(2*(h-1), leastPicture)+1), n), 1)
	}
	return rows, columns
}

func (g *gallery) render(th *theme.Theme, path result.Path, selected int, area layout.Rect) string {
	n := len(path.Solutions)
	rows, columns := arrangeGallery(n, area.W, area.H)
	g.first = max(min(selected-rows*columns/2, n-rows*columns), 0)
	before := g.drawn
	g.shown, g.drawn = nil, map[drawing]*picture.Picture{}
	w := area.W / columns
	h := max(min(area.H/rows-1, w/2), 0)
	top := (area.H - rows*(h+1)) / 2
	blocks := []string{layout.Fit(th, "", area.W, top)}
	for row := range rows {
		from := g.first + row*columns
		count := max(min(columns, n-from), 0)
		left := (area.W - count*w) / 2
		cells := []string{layout.Fit(th, "", left, h+1)}
		for i := from; i < from+count; i++ {
			style := th.Muted
			switch i {
			case selected:
				style = th.Title.Reverse(true)
			case path.Best:
				style = th.Good
			}
			block := layout.Beside(g.block(th, path.Solutions[i], w-1, h, before), layout.Fit(th, "", 1, h))
			cells = append(cells, layout.Stack(block, layout.Center(th, style.Render(" "+caption(path, i)+" "), w, 1)))
			g.shown = append(g.shown, layout.Rect{X: area.X + left + (i-from)*w, Y: area.Y + top + row*(h+1), W: w, H: h + 1})
		}
		blocks = append(blocks, layout.Beside(cells...))
	}
	return layout.Stack(blocks...)
}

func (g *gallery) block(th *theme.Theme, s result.Solution, w, h int, before map[drawing]*picture.Picture) string {
	if len(s.Instance.Picture) == 0 {
		return layout.Center(th, th.Faint.Render("·"), w, h)
	}
	key := drawing{&s.Instance.Picture[0], w, h, th.Options}
	if g.drawn[key] = before[key]; g.drawn[key] == nil {
		g.drawn[key] = picture.New(th, scaled(s.Instance.Image()), w, h)
	}
	return g.drawn[key].Block()
}

// at returns the solution whose picture is at a place.
func (g *gallery) at(x, y int) (index int, hit bool) {
	for i, r := range g.shown {
		if r.Contains(x, y) {
			return g.first + i, true
		}
	}
	return 0, false
}

func scaled(from image.Image) picture.Source {
	return func(width, height int) *image.RGBA {
		if from == nil {
			return nil
		}
		size := from.Bounds().Size()
		factor := min(float64(width)/float64(size.X), float64(height)/float64(size.Y))
		side := func(n int) int { return max(int(math.Round(factor*float64(n))), 1) }
		to := image.NewRGBA(image.Rect(0, 0, side(size.X), side(size.Y)))
		draw.BiLinear.Scale(to, to.Rect, from, from.Bounds(), draw.Src, nil)
		return to
	}
}
