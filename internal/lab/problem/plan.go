package problem

import (
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/solve"
)

// Plan says in a few lines how a problem was split, if it came of a formula, and
// what each method is. The default method comes with the reason for it.
func Plan(p solve.Problem, split formula.Split, methods ...solve.Method) []string {
	lines, best := splitLines(split), solve.Best(p)
	for _, m := range methods {
		plan, err := solve.Explain(p, m)
		if err != nil {
			continue // running it says why
		}
		if lines = append(lines, "method: "+plan.Method); m.Normalized() == best {
			lines = append(lines, "why: "+plan.Why)
		}
	}
	return lines
}

// FullPlan is Plan for one method, with every line of [solve.Plan].
func FullPlan(p solve.Problem, split formula.Split, m solve.Method) []string {
	lines := splitLines(split)
	if plan, err := solve.Explain(p, m); err == nil {
		for _, line := range plan.Lines() {
			lines = append(lines, line[0]+": "+line[1])
		}
	}
	return lines
}

func splitLines(split formula.Split) []string {
	if split == (formula.Split{}) {
		return nil
	}
	return split.Lines()
}
