package worked

import (
	"math"
	"math/cmplx"
	"strconv"

	"github.com/saddle/saddle/internal/files/format/mps"
)

// Planted returns a sparse linear program in n variables, with 10 non-zeros for
// each, and a solution. Its rows' scales spread over two decades. The costs and
// the sides are made from the solution and its multipliers, so that they meet the KKT conditions.
func Planted(n int, seed uint64) (*mps.Program, []float64) {
	const perRow = 20
	random, x := newRandom(seed), make([]float64, n)
	p := newProgram(n, "x")
	for j := range x {
		switch p.Upper[j] = 2; random.IntN(8) {
		case 0, 1:
			x[j] = 0.2 + 1.6*random.Float64()
		case 2:
			x[j], p.Cost[j] = p.Upper[j], -0.1-random.Float64()
		default:
			p.Cost[j] = 0.1 + random.Float64()
		}
	}
	for row := range (n + 1) / 2 {
		gain, count := math.Pow(10, 2*random.Float64()-1), min(perRow, n)
		multiplier, slack := (0.1+random.Float64())/gain/perRow, 0.0
		if row%4 == 3 {
			multiplier, slack = 0, gain*random.Float64()
		}
		activity := 0.0
		for k := range count { // one from each of count equal stretches, so that none comes twice
			start, end := k*n/count, (k+1)*n/count
			j, v := start+random.IntN(end-start), gain*random.NormFloat64()
			p.A.Columns, p.A.Values = append(p.A.Columns, int32(j)), append(p.A.Values, v)
			activity += v * x[j]
			p.Cost[j] -= multiplier * v
		}
		lower := math.Inf(-1)
		if row%2 == 0 {
			lower = activity
		}
		endRow(p, lower, activity+slack)
	}
	return p, x
}

// Transport returns the cheapest way to supply shops from depots at random places,
// with about n routes: one from each depot to each shop.
func Transport(n int, seed uint64) *mps.Program {
	random, side := newRandom(seed), int(math.Round(math.Sqrt(float64(n))))
	p, places := newProgram(side*side, "route"), make([]complex128, 2*side)
	for i := range places {
		places[i] = complex(random.Float64(), random.Float64())
	}
	for route := range p.Cost {
		p.Cost[route], p.Upper[route] = cmplx.Abs(places[route/side]-places[side+route%side]), math.Inf(1)
	}
	addRow := func(first, stride int, lower, upper float64) {
		for k := range side {
			p.A.Columns, p.A.Values = append(p.A.Columns, int32(first+k*stride)), append(p.A.Values, 1)
		}
		endRow(p, lower, upper)
	}
	for depot := range side {
		addRow(depot*side, 1, math.Inf(-1), 1.5+random.Float64())
	}
	for shop := range side {
		demand := 1 + random.Float64()/2
		addRow(shop, side, demand, demand)
	}
	return p
}

func newProgram(n int, name string) *mps.Program {
	p := &mps.Program{Cost: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n), ColumnNames: make([]string, n)}
	p.A.Cols, p.A.RowStart = n, []int{0}
	for j := range n {
		p.ColumnNames[j] = name + strconv.Itoa(j+1)
	}
	return p
}

func endRow(p *mps.Program, lower, upper float64) {
	p.A.Rows, p.A.RowStart = p.A.Rows+1, append(p.A.RowStart, len(p.A.Values))
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
}
