// Package heatmap draws a sweep's grid as tiles with numbers in them. Heat is
// a colour where the terminal has any, and a texture where it has none.
package heatmap

import (
	"slices"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// A tile's size counts the gap to its left and the half line above it.
const (
	minTileWidth, maxTileWidth = 10, 22
	maxTileHeight              = 7
)

// Map is a grid with a selected tile. A grid too large for its room scrolls.
type Map struct {
	Metric result.Metric
	// Started has the state of the missing cells that are under way.
	Started map[result.Cell]result.Run

	grid        result.Grid
	row, column int
	first       struct{ row, column int } // the first shown
	last        geometry                  // of the last Render
}

// geometry places the tiles that are shown.
type geometry struct {
	left, top     int // of the first tile
	labelWidth    int
	tileW, tileH  int
	columns, rows int
}

// SetGrid replaces the grid. The selection stays on its cell if that is still there.
func (m *Map) SetGrid(g result.Grid) {
	selected := m.Selected()
	m.grid = g
	if selected == nil || !m.Select(selected.Cell) {
		m.Move(0, 0)
	}
}

// Grid returns the grid.
func (m *Map) Grid() result.Grid { return m.grid }

// Selected returns the selected tile, or nil where the grid has a hole.
func (m *Map) Selected() *result.Tile {
	if m.row >= len(m.grid.Rows) {
		return nil
	}
	tiles := m.grid.Rows[m.row].Tiles
	return tiles[min(m.column, len(tiles)-1)]
}

// Select selects a cell, and reports whether the grid has it.
func (m *Map) Select(cell result.Cell) bool {
	for i, row := range m.grid.Rows {
		if j := slices.IndexFunc(row.Tiles, func(t *result.Tile) bool { return t != nil && t.Cell == cell }); j >= 0 {
			if m.row = i; len(row.Tiles) == len(m.grid.Columns) {
				m.column = j
			}
			m.Move(0, 0)
			return true
		}
	}
	return false
}

// Move moves the selection, which stops at the edges.
func (m *Map) Move(across, down int) {
	m.column = max(min(m.column+across, len(m.grid.Columns)-1), 0)
	m.row = max(min(m.row+down, len(m.grid.Rows)-1), 0)
}

// Click selects the tile at (x, y) in the last Render, and reports whether there is one.
func (m *Map) Click(x, y int) bool {
	g := m.last
	if !(layout.Rect{X: g.left, Y: g.top, W: g.columns * g.tileW, H: g.rows * g.tileH}).Contains(x, y) {
		return false
	}
	m.column, m.row = m.first.column+(x-g.left)/g.tileW, m.first.row+(y-g.top)/g.tileH
	m.Move(0, 0)
	return true
}

// Render draws the map at exactly w×h.
func (m *Map) Render(th *theme.Theme, w, h int) string {
	m.last = m.measure(th, w, h)
	g := m.last
	if g.columns == 0 || g.rows == 0 {
		return layout.Fit(th, "", w, h)
	}
	m.first.column = scroll(m.first.column, m.column, g.columns, len(m.grid.Columns))
	m.first.row = scroll(m.first.row, m.row, g.rows, len(m.grid.Rows))
	p := painter{canvas.New(th, w, h), th, m, m.grid.Scale(m.Metric)}
	p.labels()
	var selected layout.Rect
	for i := range g.rows {
		tiles := m.grid.Rows[m.first.row+i].Tiles
		for j := range g.columns {
			box, tile := layout.Rect{X: g.left + j*g.tileW, Y: g.top + i*g.tileH, W: g.tileW, H: g.tileH}, tiles[0]
			if len(tiles) > 1 {
				tile = tiles[m.first.column+j]
			} else {
				box.X, box.W = g.left, g.columns*g.tileW
			}
			p.tile(box, tile)
			if m.first.row+i == m.row && m.first.column+j == m.column {
				selected = box
			}
		}
	}
	p.frame(selected)
	if y := g.top + g.rows*g.tileH; y < h {
		p.legend(min(y+1, h-1))
	}
	return p.String()
}

func (m *Map) measure(th *theme.Theme, w, h int) geometry {
	if len(m.grid.Rows) == 0 || w <= 0 || h <= 1 {
		return geometry{}
	}
	g := geometry{labelWidth: layout.Width(th.Text(m.corner()))}
	for _, row := range m.grid.Rows {
		g.labelWidth = max(g.labelWidth, layout.Width(th.Text(m.label(row))))
	}
	g.labelWidth = min(g.labelWidth, w/3)
	room := w - g.labelWidth - 3 // a space, the frame's right side, a scroll mark
	g.columns = max(min(len(m.grid.Columns), room/minTileWidth), 1)
	g.tileW = max(min(room/g.columns, maxTileWidth), 1)
	g.left = g.labelWidth + 1 + max(room-g.columns*g.tileW, 0)/2

	// Under the tiles are the frame's lower side and the legend, which share a line if they must.
	room = max(h-2, 1)
	g.rows = min(len(m.grid.Rows), room)
	g.tileH = min(room/g.rows, maxTileHeight)
	if g.tileH > 3 {
		g.tileH = min((room-1)/g.rows, maxTileHeight)
		g.tileH -= 1 - g.tileH%2 // two lines of text are then centred
	}
	g.top = 1 + max(room-1-g.rows*g.tileH, 0)/2
	return g
}

func (m *Map) corner() string {
	if m.grid.Columns[0] == "" {
		return ""
	}
	return m.grid.Across.Symbol()
}

func (m *Map) label(row result.Row) string {
	if m.grid.Down != "" && m.grid.Down != string(result.Inner) && row.Label != "" {
		return safetext.Terminal(m.grid.Down + "=" + row.Label)
	}
	return safetext.Terminal(row.Label)
}

// scroll moves the window of shown entries as little as brings the selected one in.
func scroll(first, selected, shown, total int) int {
	return max(min(first, selected, total-shown), selected-shown+1, 0)
}
