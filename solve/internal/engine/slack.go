package engine

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// Slack is Algorithm 1 with M₂ = AM₁⁻¹Aᵀ, on f(x) + g(s) subject to Ax = s. The slack s
// makes the z-step a linear system, whose matrix does not depend on τ:
//
//	x⁺ = prox_τWf(x − τWAᵀz);  s⁺ = prox_τDg(s + τDz)
//	τ(AWAᵀ + D)(z⁺ − z) = A(2x⁺ − x) − (2s⁺ − s)
//
// W holds the squared scales of the columns, and D the rows' squared lengths under
// them. So the problem is equilibrated, and yet x and z stay in its own units.
//
// A row whose g* is quadratic, as that of an equation is, needs no slack: its D is 0,
// and the system has g*'s own slope and curvature.
type Slack struct {
	*compute.Problem
	SlackSettings
	a      *compute.Operator
	system system

	x, s       side
	z, ax, atz []float64
	xBar, sBar []float64
	curved     []curvedRow
	residual   float64 // ‖M₁(x⁺ − x)‖²
	state      [][]float64
}

// SlackSettings are what a [Slack] takes from its method.
type SlackSettings struct {
	Tau, Ridge, Overstep float64
	Equilibrate          bool // or else W = I
}

// system takes the z-step of a [Slack], from its xBar and sBar.
type system interface {
	// advance returns its passes over A.
	advance() float64
}

// curvedRow has g(s) = (s − center)²/(2·smoothing).
type curvedRow struct {
	row               int
	center, smoothing float64
}

func newSlack(p *compute.Problem, a linops.Matrix, settings SlackSettings) *Slack {
	e := &Slack{
		Problem: p, SlackSettings: settings, a: p.Operator(p.A, false),
		z: p.NewDual(), ax: p.NewDual(), atz: p.NewPrimal(), xBar: p.NewPrimal(), sBar: p.NewDual(),
	}
	w := slices.Repeat(compute.One, p.Cols)
	if settings.Equilibrate {
		_, w = metric.Equilibrate(a)
		floats.Mul(w, w)
	}
	e.x, e.s = newSide(p.NewPrimal(), e.atz, w), newSide(p.NewDual(), e.z, rowLengths(a, w))
	for _, t := range p.Terms {
		g, piecewise := t.G.(prox.Piecewise)
		for i := 0; piecewise && i < t.Rows(); i++ {
			if piece := g.At(i); piece.Lower == piece.Upper {
				e.s.leaveOut(t.First + i)
			} else if isSquare(piece) {
				e.s.leaveOut(t.First + i)
				e.curved = append(e.curved, curvedRow{t.First + i, piece.Center, piece.Smoothing})
			}
		}
	}
	e.state = [][]float64{e.x.value, e.s.value, e.z, e.atz, e.ax}
	e.SetSteps(metric.Plain(settings.Tau))
	e.findSlack()
	return e
}

// NeedsSlack reports whether some row's g* is not quadratic.
func NeedsSlack(p *terms.Problem) bool {
	for _, t := range p.Terms {
		g, piecewise := t.G.(prox.Piecewise)
		for i := range t.Rows() {
			if piece := g.At(i); !piecewise || piece.Lower != piece.Upper && !isSquare(piece) {
				return true
			}
		}
	}
	return false
}

// rowLengths returns Σⱼ wⱼAᵢⱼ² for each row, with no zeros.
func rowLengths(a linops.Matrix, w []float64) []float64 {
	rows, _ := a.Dims()
	lengths := make([]float64, rows)
	for i := range lengths {
		columns, values := a.Row(i)
		for k, value := range values {
			lengths[i] += w[kernel.Column(columns, k)] * value * value
		}
	}
	return metric.FillZeros(lengths, 1)
}

// isSquare is true of a piece that is one parabola on the whole line.
func isSquare(p prox.Piece) bool {
	return math.IsInf(p.MinSlope, -1) && math.IsInf(p.MaxSlope, 1) && isUnbounded(p)
}

func isUnbounded(p prox.Piece) bool { return math.IsInf(p.Lower, -1) && math.IsInf(p.Upper, 1) }

// SetSteps changes τ.
func (e *Slack) SetSteps(steps metric.Steps) {
	e.Tau = steps.Primal
	e.x.setTau(e.Tau)
	e.s.setTau(e.Tau)
}

// stepSlack sets s = prox_τDg(from + τDz).
func (e *Slack) stepSlack(s, from []float64) {
	e.MulAdd(s, from, 1, e.z, e.s.step)
	for k, t := range e.Terms {
		e.GShards[k].Prox(t.Of(s), t.Of(s), t.Of(e.s.step))
	}
}

func (e *Slack) findSlack() { e.stepSlack(e.s.value, e.ax) }

// Step takes one outer iteration.
func (e *Slack) Step() float64 {
	x, s := e.x.value, e.s.value
	e.Copy(e.xBar, x)
	e.MulAdd(x, x, -1, e.atz, e.x.step)
	e.FShards.Prox(x, x, e.x.step)
	if !e.Constrained() {
		e.Combine(e.atz, 1/e.Tau, x, -1/e.Tau, e.xBar)
		e.MulAdd(e.atz, compute.Zero, 1, e.atz, e.x.inverse)
		e.residual = e.Dot(e.atz, e.atz)
	}
	e.Combine(e.xBar, 2, x, -1, e.xBar)
	e.Copy(e.sBar, s)
	e.stepSlack(s, s)
	e.Combine(e.sBar, 2, s, -1, e.sBar)
	passes := e.system.advance()
	e.a.Adjoint(e.atz, e.z)
	return passes
}

// Measure returns the objective and the violation.
func (e *Slack) Measure() (objective, violation float64) {
	return e.Problem.Measure(e.FShards.Value(e.x.value), e.ax, e.residual)
}

// Primal copies x out.
func (e *Slack) Primal(dst []float64) { e.Copy(dst, e.x.value) }

// Dual returns the subgradient of g that the next step of s implies. That has the same
// limit as z, and lies in the domain of g*.
func (e *Slack) Dual(dst []float64) {
	inverse := e.sBar
	for i, step := range e.s.step {
		inverse[i] = 1 / step
	}
	e.MulAdd(dst, e.z, 1, e.s.value, inverse)
	for k, t := range e.Terms {
		e.GShards[k].ProxConjugate(t.Of(dst), t.Of(inverse))
	}
	for i, weight := range e.s.weight {
		if weight == 0 {
			dst[i] = e.z[i]
		}
	}
}

// Set copies x and z in.
func (e *Slack) Set(x, z []float64) {
	copy(e.x.value, x)
	copy(e.z, z)
	e.a.Apply(e.ax, x)
	e.a.Adjoint(e.atz, z)
	e.findSlack()
}

// State returns x, s, z, Aᵀz and Ax.
func (e *Slack) State() [][]float64 { return e.state }

// NewMeter measures (x, s) in M₁, and z in M₂.
func (e *Slack) NewMeter() Meter { return meterOf(e.Machine, &e.Tau, &e.x, &e.s) }
