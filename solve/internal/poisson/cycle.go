package poisson

import (
	"github.com/saddle/saddle/internal/kernel/grid"
)

// longestLine is the most cells on which a level of one row or column is coarsened
// further. On longer lines a cycle overshoots by a third or more, which makes
// Algorithm 1 diverge, so they are solved exactly.
const longestLine = 32

// cycle is the V-cycle from one level down to a single cell or a long line.
type cycle struct {
	*level
	coarse   *cycle // nil on the last level
	fromZero bool
	down, up *grid.Wave

	residual      [][]float64 // of a row's red cells; the black ones have none
	minusDiagonal grid.Plane
	toFar, toSide []float64   // the shares of the columns and of the rows
	natural       [][]float64 // u in natural order after one spare cell, for the finer level
}

func newCycle(l *level, team *grid.Team) *cycle {
	c := &cycle{level: l}
	if l.Pixels() == 1 || min(l.Rows, l.Cols) == 1 && l.Pixels() > longestLine {
		return c
	}
	c.coarse = newCycle(newLevel(l.heights.coarsen(), l.widths.coarsen(), l.kernels), team)
	c.down = grid.NewWave(team, l.Rows, l.Width(), []grid.Reach{grid.Own, grid.Both, grid.Both, grid.Below}, c.descend)
	c.up = grid.NewWave(team, l.Rows, l.Width(), []grid.Reach{grid.Own, grid.Both, grid.Both}, c.ascend)
	c.residual = c.down.Scratch(l.Half)
	c.minusDiagonal = l.Map(l.Like(l.inverse), l.inverse, func(inverse float64) float64 { return -1 / inverse })
	c.toFar = l.NewRow()
	for j := range l.Cols {
		c.toFar[l.Slot(j)] = l.widths.share(j, c.coarse.widths)
	}
	for i := range l.Rows {
		c.toSide = append(c.toSide, l.heights.share(i, c.coarse.heights))
	}
	for range c.coarse.Rows {
		c.coarse.natural = append(c.coarse.natural, make([]float64, l.Half+2))
	}
	return c
}

func (c *cycle) run(fromZero bool) {
	if c.coarse == nil {
		c.solveLine()
		return
	}
	c.fromZero = fromZero
	c.down.Run()
	c.coarse.run(true)
	c.up.Run()
}

func (c *cycle) descend(stage, i int) {
	switch {
	case stage == 0 && c.fromZero:
		c.start(i)
	case stage <= black:
		c.smooth(i, stage)
	case stage == 2:
		parity := (i + red) & 1
		c.gather(c.residual[i], c.source[i], c.ones, i, parity)
		c.kernels.AddProduct(c.residual[i], c.Part(c.minusDiagonal[i], parity), c.Part(c.u[i], parity))
	case i%2 == 0:
		// The coarse cell (i/2, k) has the red cells (i, 2k) and (i+1, 2k+1).
		if i+1 < c.Rows {
			c.kernels.AddProduct(c.residual[i], c.residual[i+1], c.ones)
		}
		c.coarse.PackRow(c.coarse.source[i/2], c.residual[i])
	}
}

func (c *cycle) ascend(stage, i int) {
	switch stage {
	case 0:
		c.interpolate(i)
	case 1:
		c.smooth(i, red)
	default:
		c.smooth(i, black)
		if c.natural != nil {
			c.UnpackRow(c.natural[i][1:], c.u[i])
		}
	}
}

// interpolate corrects the black cells of row i. The red ones are about to be
// solved from them.
func (c *cycle) interpolate(i int) {
	parity, rows := (i+black)&1, c.coarse.natural
	own, side := rows[i/2], rows[min(max(i/2+2*(i&1)-1, 0), len(rows)-1)]
	far := 2 * parity // the next nearest coarse column, left or right of own[1:]
	cells := c.Part(c.u[i], parity)
	c.kernels.Blend(cells, own[1:], own[far:], side[1:], side[far:], c.Part(c.toFar, parity), c.toSide[i])
	clear(cells[(c.Cols+1-parity)/2:])
}

// solveLine solves a level of one row or column: the flow across each link is the
// sum of the sources before it.
func (c *cycle) solveLine() {
	along, across := c.widths, c.heights[0]
	if c.Cols == 1 {
		along, across = c.heights, c.widths[0]
	}
	cell := func(p grid.Plane, k int) *float64 { return &p[k/c.Cols][c.Slot(k%c.Cols)] }
	var mean, flow, u float64
	for k := range along {
		mean += *cell(c.source, k) / float64(len(along))
	}
	for k := 1; k < len(along); k++ {
		flow += *cell(c.source, k-1) - mean
		u -= flow / (across * along.link(k-1))
		*cell(c.u, k) = u
	}
	for i, row := range c.natural {
		c.UnpackRow(row[1:], c.u[i])
	}
}
