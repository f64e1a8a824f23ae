package fused

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// ct is the engine for a ctProblem. Its TV part has f = ⟨Rᵀp, x⟩, where p is the
// rays' multiplier. One pass over R gives both Rx⁺ and Rᵀp⁺, since a ray's
// multiplier needs only that ray's sum.
type ct struct {
	ctProblem
	smooth       *tv
	p, projected []float64 // projected is Rx
	rays         []ray
	x            tiles // a copy of the TV part's x
	shards       []shard
	misfit       rowSums // by shard
	state        [][]float64

	scatter, gather *grid.Wave
	project         func(int)
}

func newCT(p ctProblem, machine *compute.Machine, m *metric.Scaled, settings Settings) *ct {
	rays, _ := p.r.Dims()
	e := &ct{ctProblem: p, smooth: newTV(p.tv, machine, m, settings), p: make([]float64, rays), projected: make([]float64, rays)}
	tv := e.smooth
	tv.data = tv.newStatePlane()
	e.sinogram, e.x = terms.Expand(p.sinogram, rays), newTiles(tv.shape)
	e.state = append(slices.Clone(tv.State()), e.p, e.projected)
	e.rays, e.shards = tileRays(p.r, tv.shape)
	e.misfit, e.project = make(rowSums, len(e.shards)), e.projectShard
	e.scatter = tv.newRowPass(func(_, i int) { e.x.setRow(i, tv.x[i]) })
	e.gather = tv.newRowPass(func(_, i int) {
		clear(tv.data[i])
		for _, sh := range e.shards {
			sh.sum.drainRow(i, tv.data[i])
		}
	})
	return e
}

func (e *ct) State() [][]float64          { return e.state }
func (e *ct) SetSteps(steps metric.Steps) { e.smooth.SetSteps(steps) }

// weights returns the rays' part of M₂, which may be one value for all.
func (e *ct) weights() []float64 { return compute.Part(e.smooth.metric.Parts[0].Weights, 0, len(e.p)) }

func (e *ct) Step() float64 {
	passes := e.smooth.Step()
	e.scatter.Run()
	e.smooth.team.Run(len(e.shards), e.project)
	e.gather.Run()
	return passes
}

func (e *ct) projectShard(k int) {
	sh, kernels, weights, misfit := e.shards[k], e.smooth.kernels, e.weights(), 0.0
	for i := sh.first; i < sh.end; i++ {
		r, weight := &e.rays[i], weights[min(i, len(weights)-1)]
		sum := kernels.RayDot(r.slots, r.chords, e.x.cells)
		residual := sum - e.sinogram[i]
		e.p[i] = (weight*e.p[i] + residual + (sum - e.projected[i])) / (weight + 1/e.weight)
		e.projected[i] = sum
		misfit += residual * residual
		kernels.RayAdd(sh.sum.cells, e.p[i], r.slots, r.chords)
	}
	e.misfit[k] = misfit
}

func (e *ct) Measure() (objective, violation float64) {
	_, variation, violation := e.smooth.totals()
	return e.weight/2*e.misfit.total() + variation, violation
}

func (e *ct) Primal(x []float64) { e.smooth.Primal(x) }

func (e *ct) Dual(z []float64) {
	copy(z, e.p)
	e.smooth.Dual(z[len(e.p):])
}

func (e *ct) Set(x, z []float64) {
	copy(e.p, z)
	e.smooth.Set(x, z[len(e.p):])
	e.r.Apply(e.projected, x)
	for i, r := range e.rays {
		e.smooth.kernels.RayAdd(e.shards[0].sum.cells, e.p[i], r.slots, r.chords)
	}
	e.gather.Run()
}
