package fused

import "github.com/saddle/saddle/internal/kernel/grid"

// line is a row of the grid with its edges and its scratch row v.
//
// Above and below each layer lie ghost lines, whose edges have the bound 0, so
// that the kernels need no special case for a border.
type line struct {
	i                     int // −1 for a ghost
	v                     []float64
	down, right           []float64
	downBound, rightBound []float64
}

func (l *line) exists() bool { return l.i >= 0 }

// pairVisit works on two neighbouring lines.
type pairVisit func(epoch int, upper, lower *line)

// pairSweep runs epochs of the four-colour ordering as one wave. In each epoch,
// within gets the rows (2m, 2m+1) of every layer, and then between gets the
// rows (2m−1, 2m).
type pairSweep struct {
	*grid.Wave
	units           [][3]*line // the rows 2m−1, 2m and 2m+1
	within, between pairVisit
}

func newPairSweep(e *tv, epochs int, within, between pairVisit) *pairSweep {
	s := e.shape
	stages := make([]grid.Reach, 0, 2*epochs)
	for range epochs {
		stages = append(stages, grid.Below, grid.Above)
	}
	stages[0] = grid.Own

	perLayer := s.Rows/2 + 1
	p := &pairSweep{within: within, between: between}
	p.Wave = grid.NewWave(e.team, s.Layers*perLayer, 2*s.Width(), stages, p.visit)
	for unit, scratch := range p.Scratch(2 * s.Width()) {
		layer, m, v := unit/perLayer, unit%perLayer, s.Split(scratch)
		lines := [3]*line{nil, e.newLine(layer, 2*m, v[0]), e.newLine(layer, 2*m+1, v[1])}
		if m > 0 {
			lines[0] = p.units[unit-1][2]
		} else {
			lines[0] = e.newLine(layer, -1, nil)
		}
		p.units = append(p.units, lines)
	}
	return p
}

func (e *tv) newLine(layer, row int, v []float64) *line {
	s := e.shape
	if row < 0 || row >= s.Rows {
		return &line{-1, s.NewRow(), s.NewRow(), s.NewRow(), e.zero, e.zero}
	}
	i := layer*s.Rows + row
	return &line{i, v, e.z.down[i], e.z.right[i], e.bound.down[i], e.bound.right[i]}
}

func (p *pairSweep) visit(stage, unit int) {
	if lines := &p.units[unit]; stage%2 == 0 {
		p.within(stage/2, lines[1], lines[2])
	} else {
		p.between(stage/2, lines[0], lines[1])
	}
}
