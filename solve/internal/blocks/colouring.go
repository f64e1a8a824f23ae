package blocks

import (
	"math"
	"math/bits"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

// Colours lists the rows of an operator on a grid by colour, in the paper's order:
// four colours for a gradient and two for a divergence. Rows of one colour share no
// column. For paired rows it lists each pair's first. It returns nil off a grid.
func Colours(a linops.Operator, paired bool) [][]int {
	onGrid, ok := linops.Canonical(a).(linops.OnGrid)
	if !ok || paired && onGrid.Grid().Transposed {
		return nil
	}
	g := onGrid.Grid()
	rows, _ := a.Dims()
	_, pixels := g.Dims()
	colours := make([][]int, 4)
	if g.Transposed {
		colours = colours[:2]
	}
	if paired {
		rows /= 2
	}
	for k := range rows {
		i, j := k/g.Cols%g.Rows%2, k%g.Cols%2
		colour := i
		switch {
		case g.Transposed:
			colour = i ^ j
		case paired:
			colour = 2*i + j
		case k >= pixels:
			colour = 2 + j
		}
		colours[colour] = append(colours[colour], k)
	}
	return colours
}

// Greedy gives each group of a matrix's rows the first of 64 colours that no group
// with a common column has. rest lists the groups that found none.
func Greedy(a linops.Matrix, groups prox.Groups) (colours [][]int, rest []int) {
	rows, cols := a.Dims()
	count, taken := groups.Count(rows), make([]uint64, cols)
	eachColumn := func(group int, visit func(j int)) {
		for k := range groups.Size(group) {
			columns, values := a.Row(groups.Member(group, k, count))
			for e := range values {
				visit(kernel.Column(columns, e))
			}
		}
	}
	for group := range count {
		var used uint64
		eachColumn(group, func(j int) { used |= taken[j] })
		if used == math.MaxUint64 {
			rest = append(rest, group)
			continue
		}
		colour := bits.TrailingZeros64(^used)
		eachColumn(group, func(j int) { taken[j] |= 1 << colour })
		if colour == len(colours) {
			colours = append(colours, nil)
		}
		colours[colour] = append(colours[colour], group)
	}
	return colours, rest
}
