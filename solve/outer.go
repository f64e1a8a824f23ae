package solve

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

var outerSteps = []Choice{
	{
		Name: "relax", Title: "Relaxation", Source: "Condat 2013",
		Summary: "Goes past each step by the factor ρ, between 0 and 2.",
		Formula: []string{"w ← w + ρ(Tw − w)"},
	},
	{
		Name: "accel", Title: "Acceleration", Source: "Chambolle and Pock 2011",
		Summary: "Shrinks τ on a schedule that suits a strongly convex f, with γ at most its modulus.",
		Formula: []string{"θ = 1/√(1 + 2γτ)", "τ ← θτ"},
	},
	{
		Name: "restart", Title: "Restarted Halpern", Source: "Lu and Yang 2024",
		Summary: "With restart=halpern, reflects each step and pulls it back to an anchor, which restarts move.",
		Formula: []string{"w ← (k+1)/(k+2)·(2Tw−w)", "    + w₀/(k+2)"},
	},
}

// OuterSteps describes the keys that change the outer step. T is one step of
// Algorithm 1, on w = (x, z). The objective and the solution are those of Tw.
func OuterSteps() []Choice {
	choices := slices.Clone(outerSteps)
	for i := range choices {
		choices[i] = choices[i].clone()
	}
	return choices
}

// checkCombination refuses settings that make no sense together, on any problem.
func (m Method) checkCombination() error {
	var keys []string
	for _, s := range m.Settings() {
		if slices.ContainsFunc(outerSteps, func(c Choice) bool { return c.Name == s.Key }) {
			keys = append(keys, s.Key)
		}
	}
	switch pair, iterator, own := m.pair(), m.iterator(), m.ownEngine(); {
	case pair.OnDual && own == nil:
		return fmt.Errorf("%s visits columns, which inner=%s does not: use %s", m.Preconditioner, m.Inner, innersOnColumns())
	case m.Inner != "" && own == nil && iterator.build == nil && iterator.withSlacks == nil:
		return fmt.Errorf("inner=%s works on x: use it with %s", m.Inner, Columns)
	case m.Inner != "" && own == nil && iterator.build == nil:
		return fmt.Errorf("inner=%s solves with all of A at once: use it with %s or %s", m.Inner, ADMM, Columns)
	case own != nil && !own.formsM2 && (m.Ridge != 0 || m.Overstep != 0 || m.Form != FormPDHG):
		return fmt.Errorf("%s forms no M₂ of its own to change: leave out ridge, overstep and form", m.Preconditioner)
	case own != nil && m.Form != FormPDHG:
		return errors.New("form=admm has no slacks, which scale and inner=direct add: leave out form")
	case keys == nil:
		return nil
	case len(keys) > 1:
		return fmt.Errorf("%s and %s each replace the outer step: use one", keys[0], keys[1])
	case pair.ownOuterStep != "":
		return fmt.Errorf("%s %s, so it takes no %s", m.Preconditioner, pair.ownOuterStep, keys[0])
	case m.Form != FormPDHG:
		return fmt.Errorf("%s is written in x and z: leave out form", keys[0])
	case m.Accel != 0 && pair.scalarM1 && (own != nil || m.scales() || strings.Contains(m.M2, m2Diagonal)):
		return errors.New("accel shrinks the τ of M₁ = I/τ, which scale, inner=direct and a diagonal in m2 each change: leave one out")
	case m.Accel != 0 && !pair.scalarM1:
		return fmt.Errorf("accel shrinks the τ of M₁ = I/τ, which %s does not have: use pdhg, admm or block", m.Preconditioner)
	}
	return nil
}

func innersOnColumns() string {
	var list []string
	for _, iterator := range inners {
		if iterator.onColumns != nil {
			list = append(list, iterator.Name)
		}
	}
	return alternatives(list)
}

func (m Method) checkAccel(p *terms.Problem) error {
	// The modulus is NaN for an f that does not say, and then the user must know.
	switch modulus := prox.ConvexityOf(p.F); {
	case m.Accel > 0 && modulus == 0:
		return errors.New("accel needs a strongly convex f, and this one is flat in places: leave it out, or use relax")
	case m.Accel > modulus*(1+1e-12):
		return fmt.Errorf("accel=%s is over f's strong convexity: use at most %s", formatNumber(m.Accel), figure(modulus))
	}
	return nil
}
