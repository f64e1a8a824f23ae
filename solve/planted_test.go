package solve_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
	"gonum.org/v1/gonum/floats"
)

// A planted problem is built round a solution and its multipliers, so its optimum is known
// without a solver. It is kept as plain rows, which plain code evaluates.
type planted struct {
	terms    [][]plantedRow // the first few may be of x itself
	cost     []float64
	solution []float64
}

// plantedRow is square·d²/2 + abs·|d|, for d = ⟨a, x⟩ − center, on lower ≤ ⟨a, x⟩ ≤ upper.
type plantedRow struct {
	a                                 []float64
	center, square, abs, lower, upper float64
}

type rowKind int

const (
	squares rowKind = iota
	absolutes
	inequalities
	equations
)

// plantRow returns a row and its multiplier at x.
func plantRow(random *rand.Rand, kind rowKind, a, x []float64) (row plantedRow, z float64) {
	at, touched := floats.Dot(a, x), random.IntN(2) == 0
	row = plantedRow{a: a, center: at, lower: math.Inf(-1), upper: math.Inf(1)}
	switch size := 0.2 + random.Float64(); {
	case kind == squares:
		row.square, row.center = size, at+random.NormFloat64()
		z = size * (at - row.center)
	case kind == absolutes && touched:
		row.abs, z = size, size*(1.8*random.Float64()-0.9)
	case kind == absolutes:
		row.abs, row.center = size, at+random.NormFloat64()
		z = math.Copysign(size, at-row.center)
	case kind == equations:
		row.lower, row.upper, z = at, at, random.NormFloat64()
	case touched && random.IntN(2) == 0:
		row.lower, z = at, -size
	case touched:
		row.upper, z = at, size
	default:
		row.lower, row.upper = at-size, at+0.2+random.Float64()
	}
	return row, z
}

func plant(random *rand.Rand) planted {
	n := 2 + random.IntN(9)
	p := planted{cost: make([]float64, n), solution: make([]float64, n)}
	for j := range p.solution {
		p.solution[j] = random.NormFloat64()
	}
	add := func(kind rowKind, count int, rowOf func(i int, a []float64)) {
		var rows []plantedRow
		for i := range count {
			a := make([]float64, n)
			rowOf(i, a)
			row, z := plantRow(random, kind, a, p.solution)
			floats.AddScaled(p.cost, -z, a)
			rows = append(rows, row)
		}
		p.terms = append(p.terms, rows)
	}
	for _, kind := range []rowKind{rowKind(random.IntN(2)), inequalities} {
		if random.IntN(3) > 0 {
			add(kind, n, func(i int, a []float64) { a[i] = 1 })
		}
	}
	for range 1 + random.IntN(2) {
		kind, count := rowKind(random.IntN(4)), n+random.IntN(n+2)
		if kind == equations {
			count = 1 + random.IntN(n-1)
		}
		add(kind, count, func(_ int, a []float64) {
			for j := range a {
				a[j] = random.NormFloat64()
			}
		})
	}
	return p
}

// measure returns the objective at x, and the most by which x breaks a row, over the row's length.
func (p planted) measure(x []float64) (objective, violation float64) {
	objective = floats.Dot(p.cost, x)
	for _, row := range slices.Concat(p.terms...) {
		at := floats.Dot(row.a, x)
		d := at - row.center
		objective += row.square*d*d/2 + row.abs*math.Abs(d)
		violation = max(violation, max(row.lower-at, at-row.upper)/floats.Norm(row.a, 2))
	}
	return objective, violation
}

// rewriting changes a problem in ways whose effect on the answer is known: the solver's
// unknown is (x + shift)·columns, and its objective is weight·(Φ + constant).
type rewriting struct {
	shift, columns   []float64
	rows             func() float64
	weight, constant float64
	noBound          float64 // stands for an infinite bound
}

func (r rewriting) undo(u []float64) []float64 {
	x := floats.DivTo(make([]float64, len(u)), u, r.columns)
	floats.Sub(x, r.shift)
	return x
}

func (p planted) rewritten(r rewriting) solve.Problem {
	n := len(p.cost)
	slopes := floats.DivTo(make([]float64, n), p.cost, r.columns)
	floats.Scale(r.weight, slopes)
	terms := []solve.Term{{G: prox.Piecewise{MinSlope: slopes, MaxSlope: slopes, Constant: r.weight * (r.constant - floats.Dot(p.cost, r.shift))}}}
	for _, rows := range p.terms {
		var g prox.Piecewise
		var entries, diagonal []float64
		for i, row := range rows {
			scale, offset := r.rows(), floats.Dot(row.a, r.shift)
			limit, smoothing := r.weight*row.abs/scale, 0.0
			if row.square > 0 {
				limit, smoothing = math.Inf(1), scale*scale/(r.weight*row.square)
			}
			g.Center, g.Smoothing = append(g.Center, scale*(row.center+offset)), append(g.Smoothing, smoothing)
			g.MinSlope, g.MaxSlope = append(g.MinSlope, -limit), append(g.MaxSlope, limit)
			if row.square+row.abs == 0 {
				g.Lower = append(g.Lower, scale*(max(row.lower, -r.noBound)+offset))
				g.Upper = append(g.Upper, scale*(min(row.upper, r.noBound)+offset))
			}
			for j, a := range row.a {
				entries = append(entries, scale*a/r.columns[j])
			}
			if i < n && row.a[i] == 1 {
				diagonal = append(diagonal, scale/r.columns[i])
			}
		}
		if len(diagonal) == len(rows) {
			terms = append(terms, solve.Term{G: g, A: linops.Diagonal(diagonal)})
		} else {
			terms = append(terms, solve.Term{G: g, A: must(linops.NewDense(len(rows), n, entries))})
		}
	}
	return sumOf(n, terms...)
}
