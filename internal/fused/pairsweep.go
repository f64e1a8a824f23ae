package fused

import "github.com/saddle/saddle/internal/grid"

// line is a row of the grid with its scratch row.
type line struct {
	i int // −1 outside the layer
	v []float64
}

func (l line) exists() bool { return l.i >= 0 }

// pairVisit works on two neighbouring rows, of which one may not exist.
type pairVisit func(epoch int, upper, lower line)

// pairSweep runs epochs of the four-colour ordering as one wave. In each epoch,
// within gets the rows (2m, 2m+1) of every layer, and then between gets the
// rows (2m−1, 2m).
type pairSweep struct {
	*grid.Wave
	lines           []line // two per unit, after one that does not exist
	within, between pairVisit
}

func newPairSweep(g *TVGrid, epochs int, within, between pairVisit) *pairSweep {
	s := g.Shape
	stages := make([]grid.Reach, 0, 2*epochs)
	for range epochs {
		stages = append(stages, grid.Below, grid.Above)
	}
	stages[0] = grid.Own

	// Each layer ends in a row that does not exist, which keeps layers apart.
	perLayer := s.Rows/2 + 1
	p := &pairSweep{within: within, between: between, lines: []line{{i: -1}}}
	p.Wave = grid.NewWave(g.team, s.Layers*perLayer, 2*s.Width(), stages, p.visit)
	for unit, scratch := range p.Scratch(2 * s.Width()) {
		for k, v := range s.Split(scratch) {
			l := line{i: -1}
			if row := unit%perLayer*2 + k; row < s.Rows {
				l = line{unit/perLayer*s.Rows + row, v}
			}
			p.lines = append(p.lines, l)
		}
	}
	return p
}

func (p *pairSweep) visit(stage, unit int) {
	if stage%2 == 0 {
		p.within(stage/2, p.lines[2*unit+1], p.lines[2*unit+2])
	} else {
		p.between(stage/2, p.lines[2*unit], p.lines[2*unit+1])
	}
}
