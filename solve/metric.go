package solve

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// The words of the key m2.
const (
	m2Scalar   = "scalar"
	m2Diagonal = "diagonal"
	m2Gram     = "gram"
)

// block is a run of A's rows, and the word for the block of M₂ that it gets.
type block struct {
	a    linops.Operator
	kind string
}

func oneBlock(kind string) func(*terms.Problem, Method) []block {
	return func(p *terms.Problem, _ Method) []block { return []block{{p.A, kind}} }
}

// blockPerTerm follows m2, or else gives its Gram matrix to each term on a grid.
func blockPerTerm(p *terms.Problem, m Method) []block {
	blocks, words := make([]block, len(p.Terms)), strings.Split(m.M2, "+")
	for k, t := range p.Terms {
		blocks[k] = block{t.A, m2Scalar}
		if m.M2 != "" {
			blocks[k].kind = words[k%len(words)]
		} else if t.Coloured() && t.Grouped() {
			blocks[k].kind = m2Gram
		}
	}
	return blocks
}

// raysAndGradient is for A = (R; D).
func raysAndGradient(rays string) func(*terms.Problem, Method) []block {
	return func(p *terms.Problem, _ Method) []block {
		stack := linops.Canonical(p.A).(linops.Stack)
		return []block{{stack[0], rays}, {stack[1], m2Gram}}
	}
}

// metric returns the method's pair (M₁, M₂), which has M₂ ⪰ AM₁⁻¹Aᵀ: each block adds to
// M₁ what it would need alone. That is its column sums if it is diagonal, and else I/τ.
func (m Method) metric(p *terms.Problem) metric.Metric {
	pair := m.pair()
	if pair.ownMetric != nil {
		return pair.ownMetric(p)
	}
	if m.scales() && m.ownEngine() == nil {
		return equilibrated(p.A)
	}
	mt := metric.Metric{SharedStep: pair.sharedStep}
	for _, b := range pair.layout(p, m) {
		next := metric.Block{A: b.a}
		switch b.kind {
		case m2Gram:
			next.Gram, mt.Identity = 1, mt.Identity+1
		case m2Scalar:
			next.Scalar, mt.Identity = metric.OrOne(linops.NormSquared(b.a)), mt.Identity+1
		default:
			rows, columns := m.sums(b.a)
			if mt.Columns != nil {
				floats.Add(columns, mt.Columns)
			}
			next.Diagonal, mt.Columns = metric.FillZeros(rows, 1), columns
		}
		mt.Blocks = append(mt.Blocks, next)
	}
	if mt.Identity == 0 {
		mt.Columns, mt.Balanced = metric.FillZeros(mt.Columns, 1), m.hasStep()
	}
	return mt
}

func (m Method) sums(a linops.Operator) (byRow, byColumn []float64) {
	if m.Alpha == 0 {
		return linops.AbsSums(a)
	}
	return metric.PowerSums(terms.MatrixOf(a), m.Alpha)
}

// equilibrated is PDHG on RAC, written in the problem's own units: M₁ = C⁻²/τ and
// M₂ = τ‖RAC‖²R⁻².
func equilibrated(a linops.Operator) metric.Metric {
	matrix := terms.MatrixOf(a)
	r, c := metric.Equilibrate(matrix)
	norm := min(1, metric.OrOne(linops.NormSquared(linops.Multiply(linops.Diagonal(r), linops.Multiply(matrix, linops.Diagonal(c))))))
	for i, v := range r {
		r[i] = norm / (v * v)
	}
	for j, v := range c {
		c[j] = 1 / (v * v)
	}
	return metric.Metric{Columns: c, Blocks: []metric.Block{{A: a, Diagonal: r}}, Balanced: true}
}

// blocks returns those of M₂ under Algorithm 1, and none for another engine.
func (m Method) blocks(p *terms.Problem) []block {
	if m.ownEngine() != nil {
		return nil
	}
	return m.pair().layout(p, m)
}

func hasKind(blocks []block, kind string) bool {
	return slices.ContainsFunc(blocks, func(b block) bool { return b.kind == kind })
}

func hasWordPerTerm(p *terms.Problem, m Method) error {
	if words := strings.Count(m.M2, "+") + 1; words > 1 && words != len(p.Terms) {
		return fmt.Errorf("has %d words in m2, and the problem has %d beside f: give one for each term, or one for all", words, len(p.Terms))
	}
	return nil
}

func hasTwoBlocks(p *terms.Problem, _ Method) error {
	if stack, ok := linops.Canonical(p.A).(linops.Stack); !ok || len(stack) != 2 {
		return errors.New("needs an operator of two blocks, A = (R; D), as in CT: use block, which takes any")
	}
	return nil
}

func hasPiecewiseF(p *terms.Problem) error {
	if _, ok := p.F.(prox.Piecewise); !ok {
		return errors.New("needs an f that is piecewise linear-quadratic in each coordinate: use sweep or block")
	}
	return hasEntries(p)
}

func hasEntries(p *terms.Problem) error {
	if slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return !t.Stored() }) && p.Rows*p.Cols > mostListedEntries {
		return errors.New("needs the entries of A, and this operator is too large to list them: use sweep or block")
	}
	return nil
}

// mostListedEntries limits an operator whose entries are found by one product per row.
const mostListedEntries = 1 << 26
