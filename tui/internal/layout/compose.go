package layout

import (
	"slices"
	"strings"
)

// CutLeft splits r into its first w columns and the rest.
func (r Rect) CutLeft(w int) (left, right Rect) {
	return Rect{r.X, r.Y, w, r.H}, Rect{r.X + w, r.Y, r.W - w, r.H}
}

// CutTop splits r into its first h lines and the rest.
func (r Rect) CutTop(h int) (top, bottom Rect) {
	return Rect{r.X, r.Y, r.W, h}, Rect{r.X, r.Y + h, r.W, r.H - h}
}

// Part is an area, and what draws a block of exactly its size.
type Part struct {
	Rect
	Draw func(Rect) string
}

// Compose draws parts that tile a rectangle, in the order given, skipping empty ones.
func Compose(parts ...Part) string {
	type drawn struct {
		Rect
		block string
	}
	var blocks []drawn
	height := 0
	for _, part := range parts {
		if !part.Empty() {
			blocks, height = append(blocks, drawn{part.Rect, part.Draw(part.Rect)}), max(height, part.Y+part.H)
		}
	}
	slices.SortFunc(blocks, func(a, b drawn) int { return a.X - b.X })
	lines := make([]string, height)
	for _, b := range blocks {
		for y := range b.H {
			var line string
			line, b.block, _ = strings.Cut(b.block, "\n")
			lines[b.Y+y] += line
		}
	}
	return strings.Join(lines, "\n")
}
