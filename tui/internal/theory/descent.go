package theory

import (
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

var descentView = View{
	Name: "descent", Title: "The Lyapunov function L, an energy that should fall",
	Formula: []string{
		"L = g*(z) + f*(y) − ⟨Aᵀz + y, M₁⁻¹u⟩", "    + ½‖Aᵀz + y‖² in M₁⁻¹",
		"fall ≥ ΔyᵀC₁Δy + ΔzᵀC₂Δz", "C₁ = ½M₁⁻¹ − (‖M₁‖/μ²)I", "C₂ = M₂ − ½AM₁⁻¹Aᵀ − c(p)I",
	},
	More: "L is the augmented Lagrangian of the method's ADMM form, where y is the slope of f at the new x, and u = M₁x⁺. If every step lowers it by a multiple of the step's squared length, " +
		"and it has a floor L*, then the steps must shrink to nothing. That is the proof of convergence. The curves end where rounding takes over.",
	ready: observed, draw: drawDescent, explain: explainDescent,
}

func drawDescent(s Scene, w, h int) string {
	o, bad := s.Report.Observation, s.Theme.Colors.Bad
	x, axis := iterations(len(o.Descent), "iteration")
	// signed draws the positive part as measured, and the negative part, if any, apart.
	signed := func(values []float64, positive, negative string) (curves []curve) {
		if under, count := part(values, -1); count > 0 {
			curves = append(curves, curve{chart.Series{X: x, Y: under, Color: bad}, negative})
		}
		if over, count := part(values, 1); count > 0 || curves == nil {
			curves = append(curves, s.measured(positive, x, over))
		}
		return curves
	}
	level := plot{x: axis, curves: signed(o.Lyapunov, "L over its floor", "L under its floor")}
	fall := plot{x: axis, curves: signed(o.Descent, "fall per step", "rise per step")}
	if ratio, _, most := surplus(o); s.proves(solve.DescentTheorem) {
		// The two curves would lie on each other on an axis of many decades.
		fall.y = chart.Axis{Min: 0.5, Max: min(max(math.Ceil(most), 2), 20)}
		fall.curves = []curve{
			s.bound(solve.DescentTheorem, "promised", x, slices.Repeat([]float64{1}, len(x))),
			s.measured("fall ÷ promised fall", x, ratio),
		}
	} else if promised, count := part(o.Promised, 1); count > 0 {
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

// surplus returns each step's fall over the fall promised, and the range of that.
func surplus(o *solve.Observation) (ratio []float64, least, most float64) {
	ratio, least = slices.Repeat([]float64{math.NaN()}, len(o.Promised)), math.Inf(1)
	for i, promised := range o.Promised {
		if promised > 0 && o.Descent[i] != 0 {
			ratio[i] = o.Descent[i] / promised
			least, most = min(least, ratio[i]), max(most, ratio[i])
		}
	}
	return ratio, least, most
}

func explainDescent(s Scene) string {
	o := s.Report.Observation
	_, rises := part(o.Descent, -1)
	_, falls := part(o.Descent, 1)
	var seen string
	switch {
	case s.proves(solve.DescentTheorem):
		if _, least, _ := surplus(o); least < 1.01 {
			seen = "Every step lowers L by the amount promised or more, and some by hardly more: the theorem is tight. "
		} else if !math.IsInf(least, 0) {
			seen = "Every step lowers L by at least " + number.Short(least) + " times the amount promised. "
		}
		return seen + "L cannot pass L*, so the steps must shrink to nothing: the run has to converge."
	case rises > 0:
		seen = fmt.Sprintf("L rises in %s and falls in %d, so it proves nothing about this run. ", plural(rises, "step"), falls)
	default:
		seen = "L never rises here, though no theorem says that it cannot. "
	}
	switch {
	case !(o.Modulus > 0):
		return seen + "No fall is promised, since that takes a strongly convex f."
	case o.C1 <= 0:
		return seen + "C₁ ≻ 0 takes a long enough primal step: ‖M₁‖ < μ/√2."
	case !s.proves(solve.InnerTheorem):
		return seen + "With no c(p), the dashed promise uses the inner error as measured."
	}
	return seen + "The checklist says what is missing."
}
