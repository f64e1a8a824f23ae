package solve

import (
	"errors"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// metric returns the entry's pair (M₁, M₂), which has M₂ ⪰ AM₁⁻¹Aᵀ.
func (e preconditionerEntry) metric(p *terms.Problem) metric.Metric {
	weigh := e.weigh
	if weigh == nil {
		weigh = weighByNorms
	}
	m := weigh(p, e.layout(p))
	m.SharedStep = m.SharedStep || e.sharedStep
	return m
}

func oneBlock(gram float64) func(*terms.Problem) []metric.Block {
	return func(p *terms.Problem) []metric.Block { return []metric.Block{{A: p.A, Gram: gram}} }
}

// blockPerTerm gives its Gram matrix to each term that has colours.
func blockPerTerm(p *terms.Problem) []metric.Block {
	blocks := make([]metric.Block, len(p.Terms))
	for k, t := range p.Terms {
		blocks[k].A = t.A
		if _, onGrid := t.A.(linops.OnGrid); onGrid && t.Grouped() {
			blocks[k].Gram = 1
		}
	}
	return blocks
}

func raysAndGradient(p *terms.Problem) []metric.Block {
	stack := linops.Canonical(p.A).(linops.Stack)
	return []metric.Block{{A: stack[0]}, {A: stack[1], Gram: 1}}
}

func weighByNorms(_ *terms.Problem, blocks []metric.Block) metric.Metric {
	for k, b := range blocks {
		if b.Gram == 0 {
			blocks[k].Scalar = metric.OrOne(linops.NormSquared(b.A))
		}
	}
	return metric.Metric{Identity: float64(len(blocks)), Blocks: blocks}
}

// weighBySums gives the first block its absolute sums, and each other block 1/τ of M₁.
func weighBySums(_ *terms.Problem, blocks []metric.Block) metric.Metric {
	rows, columns := linops.AbsSums(blocks[0].A)
	if blocks[0].Diagonal = metric.FillZeros(rows, 1); len(blocks) == 1 {
		metric.FillZeros(columns, 1)
	}
	return metric.Metric{Columns: columns, Identity: float64(len(blocks) - 1), Blocks: blocks}
}

func hasTwoBlocks(p *terms.Problem) error {
	if stack, ok := linops.Canonical(p.A).(linops.Stack); !ok || len(stack) != 2 {
		return errors.New("needs an operator of two blocks, A = (R; D), as in CT: use block, which takes any")
	}
	return nil
}

func hasPiecewiseF(p *terms.Problem) error {
	if _, ok := p.F.(prox.Piecewise); !ok {
		return errors.New("needs an f that is piecewise linear-quadratic in each coordinate: use sweep or block")
	}
	if slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return !t.Stored() }) && p.Rows*p.Cols > mostListedEntries {
		return errors.New("needs the entries of A, and this operator is too large to list them: use sweep or block")
	}
	return nil
}

// mostListedEntries limits an operator whose entries are found by one product per row.
const mostListedEntries = 1 << 26
