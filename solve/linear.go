package solve

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// startingWeight returns the first τ on the equilibrated problem. As in PDLP it is the
// size of the right-hand sides over that of the costs. The sizes are geometric means,
// which one loose bound does not decide.
func startingWeight(p *compute.Problem) float64 {
	r, c := metric.Equilibrate(terms.MatrixOf(p.A))
	var data, slopes, columns geometricMean
	include := func(f prox.Function, units []float64, power float64) {
		g, _ := f.(prox.Piecewise)
		for i, unit := range units {
			piece, unit := g.At(i), math.Pow(unit, power)
			// A bound that is far beyond the problem's own sizes stands for none.
			if size := cmp.Or(piece.Center, nearer(piece.Lower, piece.Upper)); math.Abs(size) < 1e6*p.Scales.X {
				data.include(unit * size)
			}
			slopes.include(nearer(piece.MinSlope, piece.MaxSlope) / unit)
		}
	}
	include(p.F, c, -1)
	for _, t := range p.Terms {
		include(t.G, t.Of(r), 1)
	}
	for _, unit := range c {
		columns.include(unit)
	}
	unit := columns.or(1)
	if tau := data.or(p.Scales.X/unit) / slopes.or(p.Scales.Slope*unit); terms.InRange(tau) {
		return tau
	}
	return 1
}

// nearer returns the smaller size of two ends, of those that are not 0.
func nearer(a, b float64) float64 {
	return min(cmp.Or(math.Abs(a), math.Inf(1)), cmp.Or(math.Abs(b), math.Inf(1)))
}

// geometricMean is that of the sizes that are neither 0 nor infinite.
type geometricMean struct{ logs, count float64 }

func (m *geometricMean) include(v float64) {
	if v = math.Abs(v); terms.InRange(v) {
		m.logs, m.count = m.logs+math.Log(v), m.count+1
	}
}

func (m geometricMean) or(otherwise float64) float64 {
	if m.count == 0 {
		return otherwise
	}
	return math.Exp(m.logs / m.count)
}
