package problem

import (
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/solve"
)

// Plan says how a problem was split, if it came of a formula, and how the default method solves it.
func Plan(p solve.Problem, split formula.Split) (lines []string) {
	if split != (formula.Split{}) {
		lines = split.Lines()
	}
	return append(lines, "default method: "+solve.Best(p).String())
}
