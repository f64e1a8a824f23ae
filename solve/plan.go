package solve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Plan says in plain words how a method treats a problem. Each field is one line.
type Plan struct {
	F     string   // what f is
	Terms []string // what each gₖ(Aₖx) is, and what it offers

	Method      string // its name, its formula and its inner iterator
	Why         string // why it is the default, or which is
	Tau         string
	Certificate string
	Kernels     string
}

// Explain returns the plan that [New] follows for m on p. It finds no norms, so it is quick.
func Explain(p Problem, m Method) (Plan, error) {
	split, err := m.splitFor(p)
	if err != nil {
		return Plan{}, err
	}
	m = m.Normalized()
	pair, _ := findPreconditioner(m.Preconditioner)
	plan := Plan{
		F: describeFunction(split.F), Method: fmt.Sprintf("%s (%s)", m, strings.Join(pair.Formula, "; ")),
		Tau: m.describeTau(), Certificate: describeCertificate(split), Kernels: "general, on threads",
	}
	for _, t := range split.Terms {
		plan.Terms = append(plan.Terms, describeFunction(t.G)+", of "+describeOperator(t.A))
	}
	if chosen, reason := best(split); chosen == m {
		plan.Why = "it is the default, since " + reason
	} else {
		plan.Why = fmt.Sprintf("it was asked for; the default is %s", chosen)
	}
	if m.fuses(split) {
		plan.Kernels = "fused: one pass over memory for each iteration"
	}
	return plan, nil
}

// Lines returns the plan as labels and their text.
func (p Plan) Lines() [][2]string {
	lines := [][2]string{{"f", p.F}}
	for k, term := range p.Terms {
		label := "g"
		if len(p.Terms) > 1 {
			label = fmt.Sprint("g", k+1)
		}
		lines = append(lines, [2]string{label, term})
	}
	return append(lines, [][2]string{{"method", p.Method}, {"why", p.Why}, {"τ", p.Tau}, {"certificate", p.Certificate}, {"kernels", p.Kernels}}...)
}

// String returns the lines, with their labels in a column.
func (p Plan) String() string {
	var text strings.Builder
	for _, line := range p.Lines() {
		fmt.Fprintf(&text, "%-12s %s\n", line[0], line[1])
	}
	return text.String()
}

func (m Method) describeTau() string {
	switch {
	case m.Accel != 0:
		return "shrinks on the accelerated schedule"
	case m.Tau != 0:
		return "fixed"
	case !m.tunesTau():
		return "none: the steps come from A"
	case m.mayFallBack():
		return "starts from the data's scales and adapts; a run that goes wrong falls back to " + proven.String()
	}
	return "starts from the data's scales and adapts"
}

func describeCertificate(p *terms.Problem) string {
	text := [...]string{
		certify.Plain:   "the dual objective",
		certify.Box:     "the dual objective, with x kept to the range of the data",
		certify.Scaled:  "the dual objective, with z scaled into its domain",
		certify.Poisson: "the dual objective, with z repaired by a Poisson solve",
		certify.Gram:    "the dual objective, with z repaired by a solve with AᵀA; failing that, residuals",
	}[certify.Choose(p)]
	if _, known := p.F.(prox.Lipschitz); !known {
		text += " where that is finite; failing that, residuals"
	}
	if slices.ContainsFunc(p.Terms, terms.Term.Cycles) {
		return text + "; x is made feasible by a Poisson solve"
	} else if p.Constrained() {
		return text + "; x is made feasible by a solve with AAᵀ"
	}
	return text
}

func describeFunction(f prox.Function) string {
	switch f := f.(type) {
	case prox.Piecewise:
		return describePiece(f)
	case prox.Paired:
		return "a sum over pairs"
	case prox.Grouped:
		return "a sum over groups"
	case prox.Separable:
		return "a sum over coordinates"
	}
	if prox.DomainOf(f) != nil {
		return "a constraint on the whole vector"
	}
	return "a function of the whole vector"
}

func describePiece(f prox.Piecewise) string {
	linear, bounded := slices.Equal(f.MinSlope, f.MaxSlope), f.Domain() != nil
	text := "a piecewise linear function"
	switch {
	case linear && terms.AllZero(f.MaxSlope) && !bounded:
		return "0"
	case linear && terms.AllZero(f.MaxSlope) && slices.Equal(f.Lower, f.Upper):
		return "an equality constraint"
	case linear && terms.AllZero(f.MaxSlope):
		return "a constraint to a box"
	case linear:
		text = "a linear function"
	case f.Convexity() > 0:
		text = "a sum of squares"
	case !terms.AllZero(f.Smoothing):
		text = "a piecewise quadratic function"
	case f.At(0).MinSlope == -f.At(0).MaxSlope:
		text = "a 1-norm"
	}
	if bounded {
		text += " on a box"
	}
	return text
}

func describeOperator(a linops.Operator) string {
	rows, cols := a.Dims()
	if onGrid, ok := a.(linops.OnGrid); ok {
		g := onGrid.Grid()
		if g.Transposed {
			return fmt.Sprintf("the divergence on a %d×%d grid, in 2 colours", g.Rows, g.Cols)
		}
		return fmt.Sprintf("the gradient on a %d×%d grid, in 4 colours", g.Rows, g.Cols)
	}
	if s, ok := a.(*linops.Stencil); ok {
		return fmt.Sprintf("a stencil on a %s grid, with %d rows at each point", s.Grid(), rows/s.Grid().Size())
	}
	if _, _, ok := linops.PointwiseOf(a); ok {
		return fmt.Sprintf("%d entries of x", rows)
	}
	if blocked, ok := a.(linops.Blocked); ok && blocked.BlockRows() > 0 {
		return fmt.Sprintf("a %d×%d matrix, in %d views", rows, cols, rows/blocked.BlockRows())
	}
	if _, ok := a.(linops.Matrix); ok {
		return fmt.Sprintf("a %d×%d matrix", rows, cols)
	}
	return fmt.Sprintf("a %d×%d operator, as one block", rows, cols)
}
