package solve

import (
	"math"

	"github.com/saddle/saddle/solve/internal/fused"
	"gonum.org/v1/gonum/floats"
)

// Best returns the fastest method known to be reliable for p's structure. It
// needs no tuning.
func Best(p Problem) Method {
	// On a general matrix a few epochs of BCD can diverge, which PDHG cannot.
	m := Method{Preconditioner: PDHG}
	_, isFlux := asFlux(p)
	_, isScan := asScan(p)
	switch tv, isTV := asTV(p); {
	case isTV && tv.Fit == fused.FitL1:
		m = Method{Preconditioner: ADMM, P: 3}
	case isTV && tv.Fit == fused.FitBox:
		// A large cut is decided by flow over long distances, which epochs carry.
		m = Method{Preconditioner: ADMM, P: 4}
	case isTV:
		m = Method{Preconditioner: ADMM, P: 2}
	case isFlux:
		m = Method{Preconditioner: ADMM, Inner: Multigrid}
	case isScan:
		m = Method{Preconditioner: CTBlock, P: 2}
	}
	return m.Normalized()
}

// tuning is the constants of the automatic τ. They were fitted to small problems
// of each structure. Starting high and coming down often beats any fixed τ: large τ
// settles the broad shapes, and small τ the details.
type tuning struct {
	start, balance, gain float64
	rise                 float64 // the factor by which τ may exceed its start
}

// tuningFor scales the start by the data, so that scaling a problem changes no
// iteration count.
func tuningFor(p Problem, m Method) tuning {
	// Each structure has one tuning for the coupled pairs, and one for PDHG.
	var unit float64
	var coupled, flat tuning
	tv, isTV := asTV(p)
	flux, isFlux := asFlux(p)
	_, isScan := asScan(p)
	switch {
	case isTV && tv.Fit == fused.FitL1:
		unit = floats.Norm(tv.Data, math.Inf(1)) / min(tv.Weight, 4*tv.Lambda)
		coupled, flat = tuning{0.4, 0.55, 0.45, 10}, tuning{0.8, 0.6, 0.18, 10}
	case isTV && tv.Fit == fused.FitQuadratic:
		unit = 1 / tv.Weight
		coupled, flat = tuning{0.6, 0.1, 0.25, 10}, tuning{0.4, 1, 0.2, 10}
	case isTV:
		unit = (tv.Upper - tv.Lower) * float64(len(tv.Data)) / floats.Norm(tv.Data, 1)
		coupled, flat = tuning{0.7, 0.5, 0.65, 1e4}, tuning{1, 0.5, 0.5, 1e4}
	case isFlux:
		unit = floats.Norm(flux.Mass, 1) / float64(flux.Shape.Pixels()) * float64(max(flux.Shape.Rows, flux.Shape.Cols)) / (4 * flux.H)
		coupled, flat = tuning{4, 0.25, 0.18, 10}, tuning{1, 1.5, 0.1, 10}
		if m.Inner == BCD {
			coupled.gain = 0.1
		}
	case isScan:
		unit = 1 / math.Sqrt(positiveNormSquared(p.A))
		coupled, flat = tuning{4, 0.6, 0.3, 5}, tuning{50, 0.85, 0.3, 5}
		if m.Preconditioner == CTDiagonal {
			coupled = tuning{0.8, 1, 0.5, 10}
		}
	default:
		unit = 1 / math.Sqrt(positiveNormSquared(p.A))
		coupled, flat = tuning{4, 0.4, 0.45, 1e3}, tuning{8, 0.7, 0.6, 1e3}
	}
	t := coupled
	if m.Preconditioner == PDHG {
		t = flat
	}
	if !inRange(unit) {
		unit = 1
	}
	t.start *= unit
	return t
}
