package certify

import (
	"math"
	"slices"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// balances reports whether a Poisson solve makes x meet a term exactly.
func (c *Certifier) balances(t terms.Term) bool {
	g, _ := t.Poisson()
	return t.Cycles() && g.H > 0
}

// Upper returns a point near x that meets the constraints, and its objective; or nil and +Inf.
// The point is good until the next call. It takes conjugate gradients only if allowed.
// infeasible is true if it has found that there is no such point.
func (c *Certifier) Upper(at Iterate, iterate bool) (x []float64, upper float64, infeasible bool) {
	flow := slices.IndexFunc(c.Terms, c.balances)
	if !c.Constrained() || flow < 0 && !iterate {
		return nil, math.Inf(1), false
	}
	c.prepare()
	at.Primal(c.x)
	if flow >= 0 && !c.balanceFlux(c.Terms[flow]) {
		return nil, math.Inf(1), true
	}
	if flow < 0 || !c.meetsOthers(flow) {
		if !iterate || !c.repairPrimal(at, true) && !c.repairPrimal(at, false) {
			return nil, math.Inf(1), false
		}
		c.a.Apply(c.ax, c.x)
	}
	upper, c.violation = c.TermValues(c.ax)
	return c.x, upper + c.FShards.Value(c.x), false
}

// Violation returns that of the last point of Upper, as [compute.Problem.TermValues] has it.
func (c *Certifier) Violation() float64 { return c.violation }

// meetsOthers sets Ax, and reports whether x meets every constraint but one term's.
func (c *Certifier) meetsOthers(skipped int) bool {
	c.a.Apply(c.ax, c.x)
	for k, t := range c.Terms {
		if k != skipped && !holds(c.Domain(k), t.Of(c.ax), t.Of(c.spareZ)) {
			return false
		}
	}
	return holds(c.domain, c.x, c.spareX)
}

func holds(set prox.Set, v, scratch []float64) bool {
	if set == nil {
		return true
	}
	set.Project(scratch, v)
	return slices.Equal(scratch, v)
}

// repairPrimal moves the iterate's x so that Ax meets the constraints. An entry moves in
// proportion to its distance from f's bounds, so that it keeps to them; and, if kinks are
// kept, from f's kinks, so that a sparse x stays sparse.
func (c *Certifier) repairPrimal(at Iterate, keepKinks bool) bool {
	at.Primal(c.x)
	if !keepKinks && c.domain == nil && c.Scales.F.Slope == 0 {
		return false // that was tried
	}
	if c.primalFix == nil {
		c.primalFix = c.newCorrection(false)
	}
	fix, columns := c.primalFix, c.columnSizes()
	f, _ := c.F.(prox.Piecewise)
	typical := c.distancesToData(c.y)
	if typical == 0 {
		typical = c.Scales.X
	}
	for j, x := range c.x {
		p, free := f.At(j), typical/columns[j]
		room := min(free, x-p.Lower, p.Upper-x)
		if keepKinks && p.Smoothing == 0 && p.MinSlope < p.MaxSlope {
			room = min(room, math.Abs(x-p.Center))
		} else if !keepKinks && p.Lower < p.Upper {
			room = max(room, 1e-3*min(free, p.Upper-p.Lower))
		}
		fix.weight[j], c.y[j] = max(room, 0)/columns[j], math.Abs(x)+1e-3*free
	}
	c.absApply(fix.size, c.y)
	c.a.Apply(c.ax, c.x)
	return c.correct(fix, c.x, c.ax, c.project, c.domain)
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
