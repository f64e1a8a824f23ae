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
	"github.com/saddle/saddle/prox"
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

// Order is the order in which a term's rows, or its groups of rows, are visited.
type Order string

// The orders.
const (
	// Usual is ByColour where the operator has colours of its own, and otherwise Natural.
	Usual Order = ""
	// ByColour takes sets of rows that share no column, on threads.
	ByColour Order = "colours"
	// Natural takes the rows as they are stored.
	Natural Order = "natural"
	// Shuffled takes them in a new random order in each epoch.
	Shuffled Order = "shuffled"
	// Symmetric takes them forward and then backward, so an epoch is two passes.
	Symmetric Order = "symmetric"
)

// Passes returns the passes over a term in one epoch.
func (o Order) Passes() float64 {
	if o == Symmetric {
		return 2
	}
	return 1
}

// Views says whether a matrix is cut into views: blocks of rows that each see most of x.
type Views int

// With views, no operator is asked for entries that it does not store.
const (
	NoViews    Views = iota
	RowByRow         // a view's rows are visited in turn
	ViewAtOnce       // one step serves all of them
)

// Options say how a term is visited.
type Options struct {
	Order Order
	Seed  uint64 // of a shuffled order
	Ridge bool   // the state's may be positive
	// Stacked is true of a term that shares its Gram matrix with others. Its usual order is
	// natural even on a grid, unless its rows come in groups.
	Stacked bool
	Views   Views
}

// order resolves the usual order of a term.
func (o Options) order(t terms.Term) Order {
	_, separable := t.G.(prox.Separable)
	switch {
	case o.Order == Usual && t.Coloured() && (!o.Stacked || !separable):
		return ByColour
	case o.Order == Usual, o.Order == ByColour && o.Views != NoViews && t.Coupling() == terms.Global:
		return Natural
	}
	return o.Order
}

// For returns the best visitor that term t offers.
func For(m *compute.Machine, t terms.Term, o Options) Visitor {
	order := o.order(t)
	if order == ByColour {
		if d := t.Edges(); d != nil && (t.NormWeight() > 0 || t.PairWeight() > 0 && !o.Ridge) {
			return newColours(m, t, d)
		}
		if visitor := newStencil(m, t); visitor != nil {
			return visitor
		}
	}
	_, knowsSums := t.A.(linops.Summed)
	listed := t.Stored() || o.Views == NoViews && !knowsSums
	if !t.Grouped() || !listed || (o.Views != NoViews || order == ByColour) && t.Coupling() == terms.Pointwise {
		return newWhole(m, t)
	}
	o.Order = order
	return newRows(m, t, o)
}
