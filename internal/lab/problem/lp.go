package problem

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format/mps"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/linops"
)

var lp = Kind{
	Name: "lp", Title: "Linear program",
	Summary: "Minimise a linear cost under linear constraints, from an MPS file.",
	Formula: "⟨c, x⟩, lo ≤ Ax ≤ hi, l ≤ x ≤ u",
	Files:   []string{"FILE"},
	Samples: []string{"planted", transport},
	Tol:     1e-6,
	// PDHG as PDLP runs it, and the paper's preconditioner, inexact and exact.
	Race: []string{"pdhg:scale=on,restart=halpern", "admm:inner=bcd,scale=on,order=symmetric,restart=halpern", "admm:inner=direct,restart=halpern"},
	Taus: paperTaus,
	settings: []Setting{
		sizeSetting.StartingAt("256").Described("the number of variables").ParsedBy(setting.WholeNumber(1, maxUnknowns)).Only(fromSample),
		seedSetting.Only(fromSample), typedLambda,
	},
	objective: fixed("sum(c*x) + c0 + box(A @ x, lo, hi) + box(x, l, u)"),
	extent:    programExtent,
	build:     buildLP,
	memory:    footprint.Footprint{Sample: 80, Posed: 40, Solver: 450, PerEntry: 36},
}

const transport = "transport"

func programExtent(s Spec) extent {
	e := vectorExtent(s.Size(), 0)
	if e.generated = 10 * s.Size(); s.Value(KeySample) == transport {
		e.generated = 2 * s.Size()
	}
	return e
}

func (b *builder) program() (*mps.Program, error) {
	switch {
	case b.Spec.Value(KeySample) == transport:
		return worked.Transport(b.Spec.Size(), b.seed()), nil
	case b.isSample():
		p, _ := worked.Planted(b.Spec.Size(), b.seed())
		return p, nil
	}
	p, err := b.loader.Program(b.Spec.Files[0])
	if err != nil {
		return nil, err
	}
	b.ledger.Entries += len(p.A.Values)
	if err := b.loaded(vectorExtent(max(p.A.Rows, p.A.Cols), 0), p.Notes, nil); err != nil {
		return nil, err
	}
	return p, cmp.Or(b.checkBounds(p.ColumnNames, p.Lower, p.Upper), b.checkBounds(p.RowNames, p.RowLower, p.RowUpper))
}

func (b *builder) checkBounds(names []string, lower, upper []float64) error {
	for i, name := range names {
		if lower[i] > upper[i] || math.IsInf(lower[i], 1) || math.IsInf(upper[i], -1) {
			return fmt.Errorf("%s is infeasible: %s must be at least %g and at most %g", b.Spec.Files[0], text.Quote(name), lower[i], upper[i])
		}
	}
	return nil
}

func buildLP(b *builder) error {
	p, err := b.program()
	if err != nil {
		return err
	}
	m, lo, hi := p.A, p.RowLower, p.RowUpper
	if m.Rows == 0 { // a matrix needs a row
		m.Rows, m.RowStart, lo, hi = 1, []int{0, 0}, []float64{math.Inf(-1)}, []float64{math.Inf(1)}
	}
	a, err := linops.NewSparse(m.Rows, m.Cols, m.RowStart, m.Columns, m.Values)
	if err != nil {
		return err
	}
	cost, constant := p.Cost, p.Constant
	if p.Maximise {
		cost, constant = floats.ScaleTo(make([]float64, len(cost)), -1, cost), -constant
		b.note("%s: it maximises, so the objective that is minimised is its negative", b.Spec.Files[0])
	}
	if b.Maximises = p.Maximise && !b.Spec.IsTyped(); b.Maximises {
		b.extras = func(objective float64) []Extra { return []Extra{{"maximum", "maximum", -objective}} }
	}
	b.scope.X = array.Of(m.Cols)
	b.provide("A", array.Matrix(a))
	b.provide("c0", array.Number(constant))
	for name, values := range map[string][]float64{"c": cost, "lo": lo, "hi": hi, "l": p.Lower, "u": p.Upper} {
		b.provide(name, array.Vector(values))
	}
	b.Rows, b.Cols, b.view = m.Rows, m.Cols, draw.Stems{Measurements: cost}
	b.saved.Names, b.saved.Heading = p.ColumnNames, "value"
	return nil
}

// Stated turns a value of what is minimised into the user's own sense.
func (in *Instance) Stated(objective float64) float64 {
	if in.Maximises {
		return -objective
	}
	return objective
}
