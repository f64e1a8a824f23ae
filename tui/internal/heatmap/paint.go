package heatmap

import (
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/theme"
)

// painter draws one frame of a Map.
type painter struct {
	*canvas.Canvas
	th    *theme.Theme
	m     *Map
	scale result.Scale
}

// coat is how a tile is filled, and the pen of the text on it.
type coat struct {
	fill rune
	pen  canvas.Pen
}

// The steps of heat, from the best, where colours are few or none.
var (
	basicHeat = []uint8{11, 10, 2, 6, 4}
	shades    = []rune("█▓▒░")
	textures  = []rune("#+:.")
)

func step[T uint8 | rune](steps []T, position float64) T {
	return steps[min(int(position*float64(len(steps))), len(steps)-1)]
}

func (p painter) heat(position float64) coat {
	switch {
	case p.th.Depth == theme.NoColor && p.th.ASCII:
		return coat{fill: step(textures, position)}
	case p.th.Depth == theme.NoColor:
		return coat{fill: step(shades, position)}
	case p.th.Depth == theme.Colors16:
		background, ink := step(basicHeat, position), uint8(0)
		if background == basicHeat[len(basicHeat)-1] {
			ink = 15
		}
		return coat{' ', canvas.Pen{FG: theme.Indexed(ink), BG: theme.Indexed(background)}}
	}
	c, dark := export.Heat(position)
	ink := p.th.RGB(0x10, 0x14, 0x18)
	if dark {
		ink = p.th.RGB(0xff, 0xff, 0xff)
	}
	return coat{' ', canvas.Pen{FG: ink, BG: p.th.RGB(c.R, c.G, c.B)}}
}

// cold is the coat of a tile that has not converged.
func (p painter) cold(ink theme.Color) coat {
	c := coat{' ', canvas.Pen{FG: ink}}
	if p.th.Depth >= theme.Colors256 {
		if c.pen.BG = p.th.RGB(0x2c, 0x2f, 0x36); p.th.Light {
			c.pen.BG = p.th.RGB(0xe4, 0xe6, 0xea)
		}
	}
	return c
}

// contents gives a tile its coat and its lines, of which the first matter most.
func (p painter) contents(tile *result.Tile) (coat, []string) {
	metric, colors := p.m.Metric, p.th.Colors
	gap := func(r result.Run) string { return "gap " + number.Scientific(float64(r.Gap)) }
	switch run, started := p.m.Started[tile.Cell]; {
	case tile.Missing && started:
		return p.cold(colors.Accent), []string{export.Amount(metric.Of(run), metric) + " …", gap(run)}
	case tile.Missing:
		return p.cold(colors.Muted), []string{"·"}
	case lab.Unreachable(tile.Status):
		return p.cold(colors.Bad), []string{tile.Outcome()}
	case tile.CutShort:
		return p.cold(colors.Muted), []string{export.Cost(tile.Run, metric), tile.Outcome(), gap(tile.Run)}
	case !tile.Converged():
		return p.cold(colors.Warn), []string{export.Cost(tile.Run, metric), tile.Outcome(), gap(tile.Run)}
	}
	starred := func(by result.Metric, text string) string {
		if tile.Best[by] {
			return "★ " + text
		}
		return text
	}
	second := starred(result.Seconds, export.Duration(tile.Seconds))
	if metric != result.Iterations {
		second = starred(result.Iterations, export.Cost(tile.Run, result.Iterations)+" it")
	}
	return p.heat(p.scale.Position(metric.Of(tile.Run))), []string{starred(metric, export.Cost(tile.Run, metric)), second}
}

// firstLine is where a tile's text starts.
func firstLine(body layout.Rect) int { return body.Y + max(body.H-2, 0)/2 }

// halves reports whether gaps and the frame can be half a line thick.
func (p painter) halves() bool {
	return p.th.Depth > theme.NoColor && !p.th.ASCII && p.m.last.tileH > 1
}

// body is the part of a tile's box that is filled in full.
func (p painter) body(box layout.Rect) layout.Rect {
	box.X, box.W = box.X+1, box.W-1
	if p.halves() || box.H > 2 {
		box.Y, box.H = box.Y+1, box.H-1
	}
	return box
}

func (p painter) tile(box layout.Rect, tile *result.Tile) {
	if tile == nil {
		return
	}
	c, lines := p.contents(tile)
	body := p.body(box)
	for x := body.X; x < body.X+body.W; x++ {
		if p.halves() && c.pen.BG != 0 {
			p.Set(x, box.Y, '▄', canvas.Pen{FG: c.pen.BG})
		}
		for y := body.Y; y < body.Y+body.H; y++ {
			p.Set(x, y, c.fill, c.pen)
		}
	}
	y := firstLine(body)
	for i, line := range lines[1:] { // a third line needs a blank one under it
		if y+2*i+1 < body.Y+body.H && layout.Width(p.th.Text(line)) <= body.W {
			p.centred(body, y+i+1, line, c.pen)
		}
	}
	c.pen.Bold = tile.Converged() && p.th.Depth != theme.Colors16 // there, bold black is grey
	p.centred(body, y, lines[0], c.pen)
}

// centred writes text with a space on each side if there is room, to clear any texture.
func (p painter) centred(in layout.Rect, y int, text string, pen canvas.Pen) {
	text = layout.Clip(p.th, text, in.W)
	if layout.Width(text)+2 <= in.W {
		text = " " + text + " "
	}
	p.Text(in.X+(in.W-layout.Width(text))/2, y, text, pen)
}

// frame marks the selected tile, in the gaps around it.
func (p painter) frame(box layout.Rect) {
	body, right := p.body(box), box.X+box.W
	if !p.halves() {
		for y := body.Y; y < body.Y+body.H; y++ {
			p.Set(box.X, y, '[', canvas.Pen{Bold: true})
			p.Set(right, y, ']', canvas.Pen{Bold: true})
		}
		return
	}
	for x := box.X; x <= right; x++ {
		for _, y := range []int{box.Y, box.Y + box.H} {
			_, under := p.At(x, y) // the upper edge of a tile
			p.Set(x, y, '▀', canvas.Pen{BG: under.FG})
		}
	}
	for y := box.Y; y < box.Y+box.H; y++ {
		p.Set(box.X, y, '█', canvas.Pen{})
		p.Set(right, y, '█', canvas.Pen{})
	}
}

func (p painter) labels() {
	m, g := p.m, p.m.last
	pen := func(selected bool) canvas.Pen {
		if selected {
			return canvas.Pen{FG: p.th.Colors.Accent, Bold: true}
		}
		return canvas.Pen{FG: p.th.Colors.Muted}
	}
	labelAt := g.left - g.labelWidth - 1
	p.Text(labelAt, g.top-1, layout.Right(p.th, m.corner(), g.labelWidth), pen(false))
	for j := range g.columns {
		over := layout.Rect{X: g.left + j*g.tileW + 1, W: g.tileW - 1}
		p.centred(over, g.top-1, safetext.Terminal(m.grid.Columns[m.first.column+j]), pen(m.first.column+j == m.column))
	}
	for i := range g.rows {
		body := p.body(layout.Rect{Y: g.top + i*g.tileH, H: g.tileH})
		label := layout.Right(p.th, m.label(m.grid.Rows[m.first.row+i]), g.labelWidth)
		p.Text(labelAt, firstLine(body), label, pen(m.first.row+i == m.row))
	}
	right := g.left + g.columns*g.tileW + 1
	for _, more := range []struct {
		hidden bool
		x, y   int
		arrow  string
	}{
		{m.first.column > 0, g.left, g.top - 1, "◂"},
		{m.first.column+g.columns < len(m.grid.Columns), right, g.top - 1, "▸"},
		{m.first.row > 0, right, g.top, "▴"},
		{m.first.row+g.rows < len(m.grid.Rows), right, g.top + g.rows*g.tileH - 1, "▾"},
	} {
		if more.hidden {
			p.Text(more.x, more.y, more.arrow, pen(true))
		}
	}
}

// legend draws the scale on line y, unless the frame needs that line.
func (p painter) legend(y int) {
	g := p.m.last
	if y == g.top+g.rows*g.tileH && p.halves() || p.scale.Low == 0 {
		return
	}
	metric, muted := p.m.Metric, canvas.Pen{FG: p.th.Colors.Muted}
	x := p.Text(g.left+1, y, export.Amount(p.scale.Low, metric)+" ", muted)
	width := min(max(p.W/6, 8), 24)
	for i := range width {
		c := p.heat(float64(i) / float64(width-1))
		p.Set(x+i, y, c.fill, c.pen)
	}
	p.Text(x+width, y, " "+export.Amount(p.scale.High, metric)+" "+string(metric), muted)
}
