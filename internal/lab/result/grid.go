package result

import (
	"math"
	"slices"
)

// Grid lays cells out for a heat map: one axis runs across, τ if it varies, and
// every combination of the other settings has a row.
type Grid struct {
	Across  Axis
	Columns []string
	Down    string // what tells the rows apart, such as "p"
	Method  string // what all cells share, or "" if their preconditioners differ
	Rows    []Row

	axes []Axis
}

// Row is one line of a Grid.
type Row struct {
	Label string
	// Tiles has an entry for each column, nil where the sweep has no cell. A
	// method that the axis does not apply to has one tile, as wide as the row.
	Tiles []*Tile
}

// Tile is a cell of a Grid.
type Tile struct {
	Run
	Missing bool // only the Run's Cell is set
	// Best marks the winners on the tile's variant of the problem.
	Best map[Metric]bool
}

// Grid lays out the file's runs and missing cells.
func (f File) Grid() Grid {
	tiles := f.tiles()
	axes := f.Axes()
	varying := slices.DeleteFunc(slices.Clone(axes), func(a Axis) bool { return len(valuesOn(a, tiles)) < 2 })
	g := Grid{Across: Tau, axes: axes}
	if len(varying) > 0 {
		g.Across, varying = varying[0], varying[1:]
	}
	if g.Columns = valuesOn(g.Across, tiles); len(g.Columns) == 0 {
		g.Columns = []string{""}
	}
	g.Method = g.sharedMethod(tiles, append(varying, g.Across))
	g.addRows(tiles, varying)
	return g
}

func (f File) tiles() []*Tile {
	var tiles []*Tile
	for _, group := range f.ByVariant() {
		winners := map[Metric]Cell{}
		for _, m := range f.Metrics() {
			if best, ok := group.Best(m); ok && len(group.Runs) > 1 {
				winners[m] = best.Cell
			}
		}
		for _, run := range group.Runs {
			best := map[Metric]bool{}
			for m, cell := range winners {
				best[m] = cell == run.Cell
			}
			tiles = append(tiles, &Tile{Run: run, Best: best})
		}
	}
	for _, cell := range f.Missing() {
		tiles = append(tiles, &Tile{Run: Run{Cell: cell}, Missing: true})
	}
	return tiles
}

// sharedMethod is the tiles' method without the settings that vary, or "" if they differ in more.
func (g *Grid) sharedMethod(tiles []*Tile, varying []Axis) string {
	shared := ""
	for _, tile := range tiles {
		if tile.Without(g.axes...) != tiles[0].Without(g.axes...) {
			return ""
		}
		if name := tile.Without(varying...).Method; len(name) > len(shared) { // an exact solve has no p to show
			shared = name
		}
	}
	return shared
}

func valuesOn(a Axis, tiles []*Tile) []string {
	seen := map[string]bool{"": true}
	var values []string
	for _, tile := range tiles {
		if value := tile.Value(a); !seen[value] {
			seen[value] = true
			values = append(values, value)
		}
	}
	slices.SortFunc(values, func(x, y string) int { return compareOn(a, x, y) })
	return values
}

func (g *Grid) addRows(tiles []*Tile, down []Axis) {
	others := slices.DeleteFunc(slices.Clone(g.axes), func(a Axis) bool { return slices.Contains(down, a) })
	byRow := map[Cell][]*Tile{}
	var keys []Cell
	for _, tile := range tiles {
		key := tile.Without(others...)
		if byRow[key] == nil {
			keys = append(keys, key)
		}
		byRow[key] = append(byRow[key], tile)
	}
	slices.SortFunc(keys, Cell.Compare)
	if g.Method != "" && len(down) == 1 {
		g.Down = down[0].Symbol()
	}
	for _, key := range keys {
		row := Row{Label: g.rowLabel(key, down), Tiles: make([]*Tile, len(g.Columns))}
		for _, tile := range byRow[key] {
			if column := slices.Index(g.Columns, tile.Value(g.Across)); column >= 0 {
				row.Tiles[column] = tile
			} else if len(byRow[key]) == 1 {
				row.Tiles = []*Tile{tile}
			}
		}
		g.Rows = append(g.Rows, row)
	}
}

func (g *Grid) rowLabel(key Cell, down []Axis) string {
	if g.Down != "" {
		return key.Value(down[0])
	}
	label := ""
	if g.Method == "" {
		label = key.Without(g.axes...).Title()
	}
	for _, a := range append([]Axis{Inner, Tau, P, Relax, Lambda, Size}, g.axes[len(Axes):]...) {
		if slices.Contains(down, a) && a == Inner {
			label = words(label, key.Value(a))
		} else if slices.Contains(down, a) {
			label = words(label, key.setting(a))
		}
	}
	return label
}

// Scale is the range of a heat map's colours, which is logarithmic.
type Scale struct{ Low, High float64 }

// Scale spans the costs of the runs that converged, and at least a factor of
// two, so that small differences look small. It is zero if none did.
func (g Grid) Scale(m Metric) Scale {
	var s Scale
	for _, row := range g.Rows {
		for _, tile := range row.Tiles {
			if tile == nil || !tile.Converged() {
				continue
			}
			if cost := m.Of(tile.Run); cost > 0 {
				if s.Low == 0 || cost < s.Low {
					s.Low = cost
				}
				s.High = max(s.High, cost)
			}
		}
	}
	s.High = max(s.High, 2*s.Low)
	return s
}

// Position places a cost on the scale, from 0 for the best to 1.
func (s Scale) Position(cost float64) float64 {
	position := math.Log(cost/s.Low) / math.Log(s.High/s.Low)
	if math.IsNaN(position) {
		return 0
	}
	return min(max(position, 0), 1)
}
