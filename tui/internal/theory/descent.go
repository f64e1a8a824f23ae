package theory

import (
	"fmt"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
)

var descentView = View{
	Name: "descent", Title: "Descent of the Lyapunov function L",
	Formula: []string{
		"L = g*(z) + f*(y) − ⟨Aᵀz + y, M₁⁻¹u⟩", "    + ½‖Aᵀz + y‖² in M₁⁻¹",
		"fall ≥ ΔyᵀC₁Δy + ΔzᵀC₂Δz", "C₁ = ½M₁⁻¹ − (‖M₁‖/μ²)I", "C₂ = M₂ − ½AM₁⁻¹Aᵀ − c(p)I",
	},
	More: "L is the augmented Lagrangian of the method's ADMM form. If every step lowers it by a multiple of the step's squared length, " +
		"and it has a floor L*, then the steps must shrink to nothing. That is the proof of convergence. The curves end where rounding takes over.",
	ready: observed, draw: drawDescent, explain: explainDescent,
}

func drawDescent(s Scene, w, h int) string {
	o, bad := s.Report.Observation, s.Theme.Colors.Bad
	x, axis := iterations(len(o.Descent), "iteration")
	// signed draws the positive part as measured, and the negative part, if any, apart.
	signed := func(values []float64, positive, negative string) (curves []curve) {
		over, _ := part(values, 1)
		if under, count := part(values, -1); count > 0 {
			curves = append(curves, curve{chart.Series{X: x, Y: under, Color: bad}, negative})
		}
		return append(curves, s.measured(positive, x, over))
	}
	level := plot{x: axis, decades: 30, curves: signed(o.Lyapunov, "L − L*", "L under L*")}
	fall := plot{x: axis, decades: 30, curves: signed(o.Descent, "fall per step", "rise")}
	if promised, count := part(o.Promised, 1); count > 0 {
		fall.curves = append([]curve{s.bound(solve.DescentTheorem, "promised", x, promised)}, fall.curves...)
	}

	verdict := s.verdict(solve.DescentTheorem, w)
	switch h--; {
	case h >= 24:
		return layout.Stack(verdict, level.render(s, w, h/2), fall.render(s, w, h-h/2))
	case w >= 70:
		left := w * 2 / 5
		return layout.Stack(verdict, layout.Beside(
			layout.Fit(s.Theme, level.render(s, left-1, h), left, h), layout.Fit(s.Theme, fall.render(s, w-left, h), w-left, h)))
	}
	return layout.Stack(verdict, fall.render(s, w, h))
}

func explainDescent(s Scene) string {
	o := s.Report.Observation
	_, rises := part(o.Descent, -1)
	var seen string
	switch {
	case s.proves(solve.DescentTheorem):
		return "L falls at every step, and by more than the dashed promise. It cannot pass L*, so the steps must shrink to nothing: the run has to converge."
	case rises > 0:
		seen = fmt.Sprintf("L rises in %d of %s, so it proves nothing about this run. ", rises, plural(len(o.Descent), "step"))
	default:
		seen = "L never rises here, though no theorem says that it cannot. "
	}
	switch {
	case !(o.Modulus > 0):
		return seen + "No fall is promised, since that takes a strongly convex f."
	case o.C1 <= 0:
		return seen + "C₁ ≻ 0 takes a long enough primal step: 1/τ < μ/√2."
	case !s.proves(solve.InnerTheorem):
		return seen + "With no c(p), the dashed promise uses the inner error as measured."
	}
	return seen + "The checklist says what is missing."
}
