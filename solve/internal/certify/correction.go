package certify

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

const (
	// repaired is the share of Σ|Bᵢⱼ·uⱼ| that a repaired equation may miss by.
	repaired = 8 * epsilon
	// A repair is tried so many times, each time holding the equations that it broke.
	mostAttempts = 6
	mostSteps    = 500 // of conjugate gradients, in all attempts
	// A run may spend half its own passes on them, and besides so many steps and entries.
	freeSteps, freeEntries = 100, 1 << 26
)

// correction moves u by the least weighted amount that brings w = Bu into a set, where B
// is A or −Aᵀ.
type correction struct {
	m              *compute.Machine
	forward, back  func(dst, v []float64) // B and Bᵀ
	gram           linops.GramSolver      // of BBᵀ, or nil
	factor         gramFactor
	weight, change []float64 // as long as u
	steps          int       // that are left
	singular       bool      // the factor has failed in this run

	size                                []float64 // of the terms of each entry of w; the rest are as long as w
	held, target, r, search, product, s []float64
}

func (c *Certifier) newCorrection(dual bool) *correction {
	fix := &correction{m: c.Machine, forward: c.a.Apply, back: c.a.Adjoint, factor: gramFactor{problem: c.Problem, transposed: dual}}
	unknowns, equations := c.Cols, c.Rows
	if dual {
		unknowns, equations, fix.forward = c.Rows, c.Cols, c.minusAdjoint
		fix.back = func(dst, y []float64) {
			c.a.Apply(dst, y)
			c.Scale(-1, dst)
		}
		if len(c.Terms) == 1 {
			fix.gram, _ = c.Terms[0].A.(linops.GramSolver)
		}
	}
	fix.weight, fix.change = make([]float64, unknowns), make([]float64, unknowns)
	for _, v := range []*[]float64{&fix.size, &fix.held, &fix.target, &fix.r, &fix.search, &fix.product, &fix.s} {
		*v = make([]float64, equations)
	}
	return fix
}

// correct is [correction.run] within the run's budget. After a repair that ran out of steps,
// it waits until twice as many can be paid for.
func (c *Certifier) correct(fix *correction, u, w []float64, mend func(dst, w []float64), within prox.Set) bool {
	steps := min(mostSteps, freeSteps+freeEntries/c.a.Entries+int(c.Passes/2)-c.spent)
	if steps < min(mostSteps, 2*c.lastFailure) {
		steps = 0
	}
	fix.steps = steps
	ok := fix.run(u, w, mend, within)
	if c.spent += steps - fix.steps; !ok && fix.steps == 0 {
		c.lastFailure = max(c.lastFailure, steps)
	}
	return ok
}

// run reports whether it succeeded. mend sets the entries of w that must move to where they
// go. u stays within its own set, unless that is nil. On success mend would leave w as it is,
// and Bu is within rounding of it.
func (c *correction) run(u, w []float64, mend func(dst, w []float64), within prox.Set) bool {
	clear(c.held)
	c.singular = false
	for attempt := 0; ; attempt++ {
		mend(c.target, w)
		worst := 0.0
		for i, to := range c.target {
			if missed := math.Abs(to - w[i]); missed > 0 {
				worst = max(worst, missed/c.size[i])
			}
		}
		if worst <= repaired {
			copy(w, c.target)
			return true
		}
		if attempt == mostAttempts || c.steps <= 0 || !terms.Finite(worst) {
			return false
		}
		c.holdBroken(w)
		if c.solve(u, w); within != nil {
			// An entry that has reached an end stays there.
			within.Project(c.change, u)
			for j, v := range c.change {
				if v != u[j] {
					u[j], c.weight[j] = v, 0
				}
			}
		}
		c.forward(w, u)
	}
}

// holdBroken adds to the equations that are held those entries that must move.
func (c *correction) holdBroken(w []float64) {
	for i, to := range c.target {
		if to != w[i] && c.size[i] > 0 {
			c.held[i] = 1
		}
	}
}

// solve takes conjugate gradients on B·diag(weight)·Bᵀ, over the held entries.
func (c *correction) solve(u, w []float64) {
	m, count := c.m, floats.Sum(c.held)
	m.Combine(c.r, 1, c.target, -1, w)
	floats.Mul(c.r, c.held)
	clear(c.search)
	longest := cmp.Or(100*m.Norm(u), math.MaxFloat64)
	before, limit, factored := 0.0, 3*int(count)+20, !c.singular && c.factor.factorise(c.weight, c.held)
	if factored {
		limit = 8
	}
	for ; limit > 0 && c.steps > 0; limit, c.steps = limit-1, c.steps-1 {
		worst := 0.0
		for i, r := range c.r {
			if c.s[i] = 0; r != 0 {
				c.s[i], worst = r/(c.size[i]*c.size[i]), max(worst, math.Abs(r)/c.size[i])
			}
		}
		if !(worst > epsilon/2) || m.Interrupted.Load() {
			return
		}
		if factored {
			c.factor.solve(c.s, c.r, c.held)
		} else if c.gram != nil && int(count) == len(w) {
			c.gram.SolveGram(c.s, c.r)
		}
		now := m.Dot(c.s, c.r)
		m.Combine(c.search, 1, c.s, now/cmp.Or(before, now), c.search)
		c.back(c.change, c.search)
		floats.Mul(c.change, c.weight)
		c.forward(c.product, c.change)
		floats.Mul(c.product, c.held)
		length := now / m.Dot(c.search, c.product)
		// On a singular system, rounding can ask for a step far longer than u itself.
		if !(math.Abs(length)*m.Norm(c.change) <= longest) {
			c.singular = true
			return
		}
		m.Combine(u, 1, u, length, c.change)
		m.Combine(c.r, 1, c.r, -length, c.product)
		before = now
	}
}
