package fused

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/engine"
)

// newMeter measures row by row. row returns the squares of ‖Δx‖_M₁ and ‖Δz‖_M₂.
func (l *storage) newMeter(row func(i int) (primal, dual float64)) engine.Meter {
	primal, dual := make(rowSums, l.shape.Height()), make(rowSums, l.shape.Height())
	pass := l.newRowPass(func(_, i int) { primal[i], dual[i] = row(i) })
	return func() (float64, float64) {
		pass.Run()
		return math.Sqrt(primal.total()), math.Sqrt(dual.total())
	}
}

// newTileMeter is newMeter on the stretches that were stepped since it last measured.
func (e *tv) newTileMeter(dual func(i, parity int, s stretch) float64) engine.Meter {
	x, unseen := e.shape.NewPlane(), e.activity.observe()
	meter := e.newMeter(func(i int) (primalSum, dualSum float64) {
		for s := range e.activity.stretches(unseen[e.pairOf(i)]) {
			for parity := range 2 {
				primalSum += e.movedIn(x[i], e.x[i], e.m1[i], parity, s)
				dualSum += dual(i, parity, s)
			}
		}
		return primalSum, dualSum
	})
	return func() (float64, float64) {
		defer e.activity.seen(unseen)
		return meter()
	}
}

func (e *tv) movedIn(mark, row, weight []float64, parity int, s stretch) float64 {
	first := parity * s.half
	return e.moved(s.in(mark[first:]), s.in(row[first:]), s.in(weight[first:]))
}

func (e *tv) NewMeter() engine.Meter {
	g := e.shape
	if e.Rounds > 0 {
		adjoint := g.NewPlane() // Dᵀz
		return e.newTileMeter(func(i, parity int, s stretch) float64 {
			up, down, left, right := e.around(e.z, i, parity)
			return e.block.Scale * e.kernels.Track(s.in(g.Part(adjoint[i], parity)), s.in(g.Part(e.ones, parity)), s.in(up), s.in(down), s.in(left), s.in(right))
		})
	}
	// The engine holds w·z. An edge's entry of M₂ is 2w if Diagonal, and else a constant.
	weigh := func(bound grid.Plane) grid.Plane {
		return g.Map(g.Like(bound), bound, func(b float64) float64 {
			if e.Diagonal {
				return min(2*e.lambda/(b*e.metric.Overstep), math.MaxFloat64)
			}
			return min(e.lambda*e.lambda/(b*b), math.MaxFloat64)
		})
	}
	z, weight := edges{g.NewPlane(), g.NewPlane()}, edges{weigh(e.bound.down), weigh(e.bound.right)}
	return e.newTileMeter(func(i, parity int, s stretch) float64 {
		dual := e.movedIn(z.down[i], e.z.down[i], weight.down[i], parity, s) + e.movedIn(z.right[i], e.z.right[i], weight.right[i], parity, s)
		if !e.Diagonal {
			dual *= e.block.Weights[0]
		}
		return dual
	})
}

func (e *ct) NewMeter() engine.Meter {
	smooth, p := e.smooth.NewMeter(), make([]float64, len(e.p))
	return func() (primal, dual float64) {
		primal, dual = smooth()
		dual = math.Sqrt(dual*dual + e.smooth.kernels.Distance(e.p, p, e.weights()))
		copy(p, e.p)
		return primal, dual
	}
}

func (e *flux) NewMeter() engine.Meter {
	s, k := e.shape, e.kernels
	m := edges{s.NewPlane(), s.NewPlane()}
	moved := func(i int) float64 {
		return (e.moved(m.down[i], e.m.down[i], e.ones) + e.moved(m.right[i], e.m.right[i], e.ones)) / e.tau
	}
	if e.Rounds == 0 {
		z, weight := s.NewPlane(), s.Repeat(e.ones)
		if e.Diagonal {
			weight = s.Degrees()
		}
		return e.newMeter(func(i int) (primal, dual float64) { return moved(i), e.moved(z[i], e.z[i], weight[i]) / e.gain })
	}
	slope := edges{s.NewPlane(), s.NewPlane()} // Dz
	return e.newMeter(func(i int) (primal, dual float64) {
		z := e.z[i]
		dual = k.Track(slope.down[i], e.has.down[i], e.z[min(i+1, s.Rows-1)], z, e.zero, e.zero)
		for parity := range 2 {
			dual += k.Track(s.Part(slope.right[i], parity), s.Part(e.has.right[i], parity), s.Right(z, parity), s.Part(z, parity), e.zero, e.zero)
		}
		return moved(i), dual / e.gain
	})
}
