package theory

import (
	"fmt"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

var ergodicView = View{
	Name: "ergodic", Title: "Saddle gap of the average so far",
	Formula: []string{"saddle gap = φ(Xᴺ, z*) − φ(x*, Zᴺ)", "saddle gap ≤ B/(2N)", "B = x*ᵀM₁x* − 2⟨Ax*, z*⟩ + z*ᵀM₂z*"},
	More: "Xᴺ and Zᴺ are the means of the first N iterates. The preconditioners cannot change the slope of the bound, " +
		"only its height B. The least M₂ that is allowed gives the least B, which is why ADMM's is called optimal.",
	ready: observed, draw: drawErgodic, explain: explainErgodic,
}

func drawErgodic(s Scene, w, h int) string {
	o := s.Report.Observation
	x, axis := iterations(len(o.ErgodicGap), "N")
	gap, _ := part(o.ErgodicGap, 1)
	p := plot{x: axis}
	if bound, count := part(o.ErgodicBound, 1); count > 0 {
		p.curves = append(p.curves, s.bound(solve.ErgodicTheorem, "bound B/(2N)", x, bound))
	}
	p.curves = append(p.curves, s.measured("measured", x, gap))
	return layout.Stack(s.verdict(solve.ErgodicTheorem, w), p.render(s, w, h-1))
}

func explainErgodic(s Scene) string {
	o := s.Report.Observation
	if len(o.ErgodicBound) == 0 {
		return "The run blew up at once, so there is nothing to average."
	}
	d := number.Short(2 * o.ErgodicBound[0])
	switch over := firstOver(o.ErgodicGap, o.ErgodicBound); {
	case o.ErgodicBound[0] < 0:
		return "M₂ is so small that B = " + d + " is negative: there is no bound to draw, and nothing holds the gap down."
	case over > 0:
		return fmt.Sprintf("The gap breaks through the dashed line at N = %d. The theorem does not cover this run, so nothing holds it down.", over)
	case s.proves(solve.ErgodicTheorem):
		return "The gap of the averages stays under the dashed line B/(2N), as it must. Here B = " + d + "; a tighter M₂ lowers B, and so the whole line."
	}
	return "The dashed line, with B = " + d + ", is what exact steps with a fixed, safe M₂ would be promised. This run stays under it, though no theorem says that it must."
}
