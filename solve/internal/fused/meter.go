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

func (e *tv) NewMeter() engine.Meter {
	s := e.shape
	x := s.NewPlane()
	if e.Rounds > 0 {
		adjoint := s.NewPlane() // Dᵀz
		return e.newMeter(func(i int) (primal, dual float64) {
			for parity := range 2 {
				up, down, left, right := e.around(e.z, i, parity)
				dual += e.kernels.Track(s.Part(adjoint[i], parity), s.Part(e.ones, parity), up, down, left, right)
			}
			return e.moved(x[i], e.x[i], e.m1[i]), e.block.Scale * dual
		})
	}
	// The engine holds w·z. An edge's entry of M₂ is 2w if Diagonal, and else a constant.
	weigh := func(bound grid.Plane) grid.Plane {
		return s.Map(s.Like(bound), bound, func(b float64) float64 {
			if e.Diagonal {
				return min(2*e.lambda/(b*e.metric.Overstep), math.MaxFloat64)
			}
			return min(e.lambda*e.lambda/(b*b), math.MaxFloat64)
		})
	}
	z, weight := edges{s.NewPlane(), s.NewPlane()}, edges{weigh(e.bound.down), weigh(e.bound.right)}
	return e.newMeter(func(i int) (primal, dual float64) {
		dual = e.moved(z.down[i], e.z.down[i], weight.down[i]) + e.moved(z.right[i], e.z.right[i], weight.right[i])
		if !e.Diagonal {
			dual *= e.block.Weights[0]
		}
		return e.moved(x[i], e.x[i], e.m1[i]), dual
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
