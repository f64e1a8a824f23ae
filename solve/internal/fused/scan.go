package fused

import (
	"math"
)

// Scan is the fused engine for a [ScanProblem]. One pass over R gives both Rx⁺
// and Rᵀp⁺: a ray's multiplier needs only that ray's sum.
type Scan struct {
	*ScanGrid
	smooth  *TV
	weights []float64 // the rays' part of M₂
	misfit  rowSums   // by shard
	pMark   []float64
	project func(int)
}

// NewScan returns an engine that steps g's iterate.
func NewScan(g *ScanGrid, steps Steps, tau float64) *Scan {
	rays := len(g.p)
	e := &Scan{
		ScanGrid: g, smooth: NewTV(g.tv, steps, tau), misfit: make(rowSums, len(g.shards)),
		weights: make([]float64, rays), pMark: make([]float64, rays),
	}
	e.project = e.projectShard
	for _, b := range g.Sinogram {
		e.misfit[0] += b * b
	}
	e.SetTau(tau)
	return e
}

// SetTau changes τ.
func (e *Scan) SetTau(tau float64) {
	e.smooth.SetTau(tau)
	steps := e.smooth.steps
	for i := range e.weights {
		weight := tau * steps.Flat
		if steps.Rows != nil {
			weight += steps.Rows[i]
		}
		e.weights[i] = weight / steps.Overstep
	}
}

// Step takes one outer iteration.
func (e *Scan) Step() {
	e.smooth.Step()
	e.scatter.Run()
	e.tv.team.Run(len(e.shards), e.project)
	e.gather.Run()
}

func (e *Scan) projectShard(k int) {
	sh, misfit := e.shards[k], 0.0
	for i := sh.first; i < sh.end; i++ {
		r := &e.rays[i]
		sum := e.tv.kernels.RayDot(r.slots, r.chords, e.x.cells)
		residual := sum - e.Sinogram[i]
		e.p[i] = (e.weights[i]*e.p[i] + residual + (sum - e.projected[i])) / (e.weights[i] + 1/e.Weight)
		e.projected[i] = sum
		misfit += residual * residual
		e.tv.kernels.RayAdd(sh.sum.cells, e.p[i], r.slots, r.chords)
	}
	e.misfit[k] = misfit
}

// Measure returns the objective, and the root mean square of M₁(x⁺ − x).
func (e *Scan) Measure() (objective, violation float64) {
	return e.Weight/2*e.misfit.total() + e.smooth.variation.total(), e.smooth.violation()
}

// Travel returns ‖Δx‖_M₁ and ‖Δz‖_M₂ since it was last called.
func (e *Scan) Travel() (primal, dual float64) {
	primal, dual = e.smooth.Travel()
	dual *= dual
	for i, p := range e.p {
		dual += e.weights[i] * (p - e.pMark[i]) * (p - e.pMark[i])
	}
	copy(e.pMark, e.p)
	return primal, math.Sqrt(dual)
}
