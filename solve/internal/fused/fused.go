// Package fused takes the steps of Algorithm 1 on grids, a whole iteration in one
// pass over the rows. It changes only speed: the general engine has the same iterates.
//
// Sums are kept per row and added in order, so threads change no result.
package fused

import (
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Settings say how the z-step is taken.
type Settings struct {
	// Rounds counts BCD's epochs, or Multigrid's cycles, on the grid's block of M₂.
	Rounds    int
	Multigrid bool
	// Diagonal says that the metric is the absolute row and column sums.
	Diagonal bool
}

// Covers reports whether there is a fused engine for a problem, under a metric
// that has so many blocks, of which the first has a Gram matrix or not.
func Covers(p *terms.Problem, blocks int, firstIsGram bool) bool {
	_, isTV := matchTV(p)
	_, isCT := matchCT(p)
	return (isTV || matchFlux(p)) && blocks == 1 || isCT && !firstIsGram
}

// New returns the engine for a problem that is covered.
func New(p *compute.Problem, m *metric.Scaled, s Settings) engine.Engine {
	if tv, ok := matchTV(p.Problem); ok {
		return newTV(tv, p.Machine, m, s)
	}
	if ct, ok := matchCT(p.Problem); ok {
		return newCT(ct, p.Machine, m, s)
	}
	return newFlux(p, m, s)
}
