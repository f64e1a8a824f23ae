package fused

import "github.com/saddle/saddle/internal/kernel/grid"

// line is a row of the grid with its edges and its scratch row v.
//
// Above and below each layer lie ghost lines, whose edges have the bound 0, so
// that the kernels need no special case for a border.
type line struct {
	i                     int // −1 for a ghost
	v, x                  []float64
	down, right           []float64
	downBound, rightBound []float64
	before                grid.Plane // x, down and right at the start of a step, if it looks for changes
}

func (l *line) exists() bool { return l.i >= 0 }

func (l *line) iterate() [3][]float64 { return [3][]float64{l.x, l.down, l.right} }

// pair is the rows 2m and 2m+1 of a layer: the unit of a wave. In each epoch of the four
// colours, one stage takes upper and lower, and the next takes above and upper.
type pair struct {
	above, upper, lower *line
	changes             []float64 // scratch, half a row

	sums               // of the tiles that are awake
	asleep     float64 // the objective of the others
	tileValues [mostTiles]float64
}

func (p *pair) lines() [2]*line { return [2]*line{p.upper, p.lower} }

// sums are the parts of the objective, and ‖M₁(x⁺ − x)‖².
type sums struct{ value, variation, residual float64 }

func (s *sums) add(t sums) {
	s.value, s.variation, s.residual = s.value+t.value, s.variation+t.variation, s.residual+t.residual
}

// planWave plans the epochs, and a last stage that looks for changes.
func (e *tv) planWave(epochs int) {
	s := e.shape
	stages := []grid.Reach{grid.Own}
	for range epochs {
		stages = append(stages, grid.Above, grid.Below)
	}
	e.lastStage, e.pairs = len(stages)-1, make([]pair, s.Layers*e.pairsPerLayer())
	e.wave = grid.NewWave(e.team, len(e.pairs), 2*s.Width(), stages, e.visit)
	for unit, scratch := range e.wave.Scratch(9 * s.Width()) {
		p, layer, m, rows := &e.pairs[unit], unit/e.pairsPerLayer(), unit%e.pairsPerLayer(), s.Split(scratch)
		p.upper, p.lower, p.changes = e.newLine(layer, 2*m, rows[:4]), e.newLine(layer, 2*m+1, rows[4:8]), rows[8]
		if m > 0 {
			p.above = e.pairs[unit-1].lower
		} else {
			p.above = e.newLine(layer, -1, nil)
		}
	}
}

func (e *tv) pairsPerLayer() int { return e.shape.Rows/2 + 1 }

// pairOf returns the unit that holds row i.
func (e *tv) pairOf(i int) int { return i/e.shape.Rows*e.pairsPerLayer() + i%e.shape.Rows/2 }

func (e *tv) newLine(layer, row int, scratch grid.Plane) *line {
	s := e.shape
	if row < 0 || row >= s.Rows {
		return &line{-1, s.NewRow(), e.zero, s.NewRow(), s.NewRow(), e.zero, e.zero, nil}
	}
	i := layer*s.Rows + row
	return &line{i, scratch[0], e.x[i], e.z.down[i], e.z.right[i], e.bound.down[i], e.bound.right[i], scratch[1:]}
}

// stretch is the cells [from, to) of each half of a row.
type stretch struct{ from, to, half int }

// of cuts a row as the kernels with an argument half take it.
func (s stretch) of(row []float64) []float64 { return row[s.from : s.half+s.to] }

// in cuts half a row.
func (s stretch) in(part []float64) []float64 { return part[s.from:s.to] }

// uniform is how many of a row's leading equal cells are left.
func (s stretch) uniform(cells int) int { return max(cells-s.from, 0) }
