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
	lines           []line       // two per unit, after one that does not exist
	spare           []grid.Plane // planes whose rows last only while the wave is near
	within, between pairVisit
}

func newPairSweep(g *TVGrid, epochs, spares int, within, between pairVisit) *pairSweep {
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
	for range spares {
		p.spare = append(p.spare, make(grid.Plane, s.Height()))
	}
	for unit, scratch := range p.Scratch(2 * (1 + spares) * s.Width()) {
		rows := s.Split(scratch)
		for k := range 2 {
			l := line{i: -1}
			if row := unit%perLayer*2 + k; row < s.Rows {
				l = line{unit/perLayer*s.Rows + row, rows[k]}
				for n, plane := range p.spare {
					plane[l.i] = rows[2*(n+1)+k]
				}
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

// relaxDown is BCD on the vertical edges between two rows.
func (g *TVGrid) relaxDown(z edges, upper, lower line, gain, tau float64) {
	if upper.exists() && lower.exists() {
		g.kernels.Relax(z.down[upper.i], upper.v, lower.v, g.bound.down[upper.i], gain, tau)
	}
}

// relaxRight is BCD on the two colours of a row's horizontal edges.
func (g *TVGrid) relaxRight(z edges, l line, gain, tau float64) {
	if s := g.Shape; l.exists() {
		for parity := range 2 {
			bound := s.Part(g.bound.right[l.i], parity)
			g.kernels.Relax(s.Part(z.right[l.i], parity), s.Part(l.v, parity), s.Right(l.v, parity), bound, gain, tau)
		}
	}
}
