package certify

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

const (
	// rounding is the share of Σ|Aᵢⱼ·vⱼ| that a repaired equation may miss by. The
	// bound is then exact for a matrix whose entries differ from A's by that share.
	rounding = 1e-13
	// A repair is tried so many times, each time holding the equations that it broke.
	mostAttempts = 3
	mostSteps    = 500 // of conjugate gradients
)

// correction moves u by the least weighted amount that brings w = Bu into a set. It is
// for the entries of w that shrinking u cannot mend.
type correction struct {
	m              *compute.Machine
	forward, back  func(dst, v []float64) // B and Bᵀ
	mended         func(dst, w []float64) // sets the entries that must move to where they go
	gram           linops.GramSolver      // of BBᵀ, or nil
	weight, change []float64              // as long as u

	size                                []float64 // of the terms of each entry of w; the rest are as long as w
	held, target, r, search, product, s []float64
}

func newCorrection(m *compute.Machine, unknowns, equations int) *correction {
	c := &correction{m: m, weight: make([]float64, unknowns), change: make([]float64, unknowns)}
	for _, v := range []*[]float64{&c.size, &c.held, &c.target, &c.r, &c.search, &c.product, &c.s} {
		*v = make([]float64, equations)
	}
	return c
}

// run reports whether it succeeded. w is then in the set, and Bu within rounding of it.
func (c *correction) run(u, w []float64) bool {
	clear(c.held)
	for attempt := 0; ; attempt++ {
		c.mended(c.r, w)
		worst := 0.0
		for i, to := range c.r {
			if c.held[i] == 0 {
				c.target[i] = to
			}
			if missed := math.Abs(c.target[i] - w[i]); missed > 0 {
				worst = max(worst, missed/c.size[i])
			}
		}
		if worst <= rounding {
			copy(w, c.target)
			return true
		}
		if attempt == mostAttempts || !terms.Finite(worst) {
			return false
		}
		c.holdNearBoundary(w, 10*worst)
		c.solve(u, w)
		c.forward(w, u)
	}
}

// holdNearBoundary holds the entries that a move of this relative size would take out.
func (c *correction) holdNearBoundary(w []float64, margin float64) {
	for _, sign := range [2]float64{-1, 1} {
		c.m.MulAdd(c.s, w, sign*min(margin, 1e-3), c.size, compute.One)
		c.mended(c.r, c.s)
		for i, to := range c.r {
			if (to != c.s[i] || c.target[i] != w[i]) && c.size[i] > 0 {
				c.held[i] = 1
			}
		}
	}
}

// solve takes conjugate gradients on B·diag(weight)·Bᵀ, over the held entries.
func (c *correction) solve(u, w []float64) {
	m, count := c.m, floats.Sum(c.held)
	m.Combine(c.r, 1, c.target, -1, w)
	floats.Mul(c.r, c.held)
	clear(c.search)
	before := 0.0
	for range min(3*int(count)+20, mostSteps) {
		worst := 0.0
		for i, r := range c.r {
			if c.s[i] = 0; r != 0 {
				c.s[i], worst = r/(c.size[i]*c.size[i]), max(worst, math.Abs(r)/c.size[i])
			}
		}
		if c.gram != nil && int(count) == len(w) {
			c.gram.SolveGram(c.s, c.r)
		}
		now := m.Dot(c.s, c.r)
		if !(worst > rounding/10) || m.Interrupted.Load() {
			return
		}
		m.Combine(c.search, 1, c.s, now/cmp.Or(before, now), c.search)
		c.back(c.change, c.search)
		floats.Mul(c.change, c.weight)
		c.forward(c.product, c.change)
		floats.Mul(c.product, c.held)
		length := now / m.Dot(c.search, c.product)
		if !terms.Finite(length) {
			return
		}
		m.Combine(u, 1, u, length, c.change)
		m.Combine(c.r, 1, c.r, -length, c.product)
		before = now
	}
}

// repairDual moves z so that y = −Aᵀz has a multiple among the slopes of f.
func (c *Certifier) repairDual() bool {
	if c.correction[0] == nil {
		c.correction[0] = c.newDualCorrection()
	}
	fix := c.correction[0]
	for k, t := range c.Terms {
		z, weight := t.Of(c.z), t.Of(fix.weight)
		largest, free := floats.Norm(z, math.Inf(1)), c.hasRoom[k]
		for i, v := range z {
			// A multiplier that must keep its sign moves in proportion to itself.
			if weight[i] = largest * math.Abs(v); free {
				weight[i] = largest * largest
			}
			t.Of(c.ax)[i] = math.Abs(v) + 1e-3*largest
		}
	}
	c.absAdjoint(fix.size, c.ax)
	return fix.run(c.z, c.y)
}

func (c *Certifier) newDualCorrection() *correction {
	fix := newCorrection(c.Machine, c.Rows, c.Cols)
	fix.forward = func(dst, z []float64) {
		c.a.Adjoint(dst, z)
		c.Scale(-1, dst)
	}
	fix.back = func(dst, y []float64) {
		c.a.Apply(dst, y)
		c.Scale(-1, dst)
	}
	fix.mended = func(dst, y []float64) {
		const nearZero = 0x1p-100
		floats.ScaleTo(c.x, nearZero, y)
		c.slopes.Project(c.x, c.x)
		c.slopes.Project(dst, y)
		for j, v := range y {
			if c.x[j] == nearZero*v {
				dst[j] = v // shrinking will do
			}
		}
	}
	if len(c.Terms) == 1 {
		fix.gram, _ = c.Terms[0].A.(linops.GramSolver)
	}
	for _, t := range c.Terms {
		c.hasRoom = append(c.hasRoom, absorbing(t.G, t.Rows()))
	}
	return fix
}

// repairPrimal moves x so that Ax meets the constraints.
func (c *Certifier) repairPrimal() bool {
	if c.correction[1] == nil {
		c.correction[1] = newCorrection(c.Machine, c.Cols, c.Rows)
		c.correction[1].forward, c.correction[1].back, c.correction[1].mended = c.a.Apply, c.a.Adjoint, c.project
	}
	fix, columns := c.correction[1], c.columnSizes()
	largest := 0.0
	for j, x := range c.x {
		largest = max(largest, math.Abs(x)*columns[j])
	}
	// An entry moves in proportion to itself if it has bounds, so that it keeps to them.
	if c.domain != nil {
		floats.ScaleTo(c.y, 2, c.x)
		c.domain.Project(c.y, c.y)
	}
	for j, x := range c.x {
		if fix.weight[j] = largest / columns[j] / columns[j]; c.domain != nil {
			fix.weight[j] = math.Abs(c.y[j]-x) / columns[j]
		}
		c.y[j] = math.Abs(x) + 1e-3*largest/columns[j]
	}
	c.absApply(fix.size, c.y)
	return fix.run(c.x, c.ax)
}

// project sets dst to the nearest Ax that the constraints allow.
func (c *Certifier) project(dst, ax []float64) {
	for k, t := range c.Terms {
		if domain := c.Domain(k); domain != nil {
			domain.Project(t.Of(dst), t.Of(ax))
		} else {
			copy(t.Of(dst), t.Of(ax))
		}
	}
}
