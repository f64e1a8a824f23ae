// Package blocks is block coordinate descent on the multiplier of one term, under
// M₂ = τAAᵀ + δI. It never forms AAᵀ. It keeps v = x̄ − τAᵀ(z − z₀) up to date, so
// that a block b takes the step
//
//	z_b⁺ = prox of g_b* at z_b + (A_b·v − δ(z_b − z₀))/(τd_b + δ)
//	v   −= τ·A_bᵀ(z_b⁺ − z_b)
//
// where diag(d_b) ⪰ A_b·A_bᵀ. Terms that share v are thereby solved together.
package blocks

import (
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// State is what a visit reads and updates.
type State struct {
	Z, Start   []float64 // z and z₀, for all rows of the problem
	V          []float64
	Tau, Ridge float64
	// Step, if positive, replaces 1/(τd + δ) where rows are visited one by one.
	Step float64
}

// Visitor visits the blocks of one term.
type Visitor interface {
	// Blocks counts the blocks.
	Blocks() int
	// Visit takes one block's step.
	Visit(block int, s *State)
	// Epoch visits every block in order.
	Epoch(s *State)
}

// Order says how a term's rows are grouped.
type Order int

const (
	// Coloured takes a grid's colours, and the rows of any other operator in turn.
	Coloured Order = iota
	// InTurn takes separable rows in turn even on a grid.
	InTurn
	// ByView is Coloured, with a matrix cut into views that each see most of x. It
	// asks no operator for entries that it does not store.
	ByView
	// ByViewAtOnce is ByView, with one step for all the rows of a view.
	ByViewAtOnce
)

// New returns the best visitor that term t offers.
func New(m *compute.Machine, t terms.Term, order Order, ridge bool) Visitor {
	if d := t.Gradient(); d != nil && (t.NormWeight() > 0 && order != InTurn || t.PairWeight() > 0 && !ridge) {
		return newColours(m, t, d)
	}
	_, knowsSums := t.A.(linops.Summed)
	listed := t.Stored() || order <= InTurn && !knowsSums
	if !t.Grouped() || !listed || order >= ByView && linops.DiagonalOf(t.A) != nil {
		return newWhole(m, t)
	}
	return newRows(m, t, order)
}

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
