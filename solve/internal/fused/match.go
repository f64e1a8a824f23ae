package fused

import (
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// fit is the kind of f in a tvProblem.
type fit int

// The fits, for data d.
const (
	fitL1        fit = iota // weight·‖x − d‖₁
	fitQuadratic            // (weight/2)·‖x − d‖²
	fitBox                  // ⟨d, x⟩ on [lower, upper], which holds 0
)

// tvProblem is: minimise f(x) + lambda·‖D·x‖₁, for lambda > 0, or the same with
// ‖D·x‖₂,₁ if D has no weights.
type tvProblem struct {
	d                    *linops.Gradient
	lambda               float64
	isotropic            bool
	fit                  fit
	values               []float64 // d, which may be one value for all
	weight, lower, upper float64
}

// matchTV reads none of the data.
func matchTV(p *terms.Problem) (tv tvProblem, ok bool) {
	tv, ok = matchTVTerm(p.F, p.Terms[0])
	// Without a box, a linear f has no finite dual.
	return tv, ok && len(p.Terms) == 1 && (tv.fit != fitBox || terms.Finite(tv.upper-tv.lower))
}

func matchTVTerm(function prox.Function, t terms.Term) (tv tvProblem, ok bool) {
	tv = tvProblem{d: t.Edges(), lambda: max(t.NormWeight(), t.PairWeight()), isotropic: t.PairWeight() > 0}
	f, ok := function.(prox.Piecewise)
	if !ok || tv.d == nil || tv.lambda == 0 || tv.isotropic && tv.d.Weights != nil || f.Constant != 0 || max(len(f.Smoothing), len(f.Lower), len(f.Upper)) > 1 {
		return tv, false
	}
	p := f.At(0)
	if p.Smoothing == 0 && slices.Equal(f.MinSlope, f.MaxSlope) && terms.AllZero(f.Center) {
		tv.fit, tv.values, tv.lower, tv.upper = fitBox, f.MinSlope, p.Lower, p.Upper
		return tv, p.Lower <= 0 && p.Upper >= 0
	}
	if _, uniform := terms.Uniform(f); !uniform || f.Domain() != nil || p.MinSlope != -p.MaxSlope {
		return tv, false
	}
	tv.values = f.Center
	if p.Smoothing == 0 {
		tv.fit, tv.weight = fitL1, p.MaxSlope
		return tv, true
	}
	tv.fit, tv.weight = fitQuadratic, 1/p.Smoothing
	return tv, !terms.Finite(p.MaxSlope)
}

// ctProblem is: minimise (weight/2)·‖Rx − sinogram‖² + λ‖Dx‖₁, with x in a box or free.
type ctProblem struct {
	tv       tvProblem
	r        linops.Matrix
	sinogram []float64 // may be one value for all
	weight   float64
}

func matchCT(p *terms.Problem) (ct ctProblem, ok bool) {
	if len(p.Terms) != 2 {
		return ct, false
	}
	tv, isTV := matchTVTerm(p.F, p.Terms[1])
	r, isMatrix := p.Terms[0].A.(linops.Matrix)
	g, isUniform := terms.Uniform(p.Terms[0].G)
	if !isTV || !isMatrix || !isUniform || tv.fit != fitBox || !terms.AllZero(tv.values) || tv.d.Weights != nil || tv.d.Layers > 1 {
		return ct, false
	}
	return ctProblem{tv, r, g.Center, g.Convexity()}, g.Convexity() > 0 && g.Domain() == nil && g.Constant == 0
}

// matchFlux matches λ‖m‖₂,₁ subject to div m = supply.
func matchFlux(p *terms.Problem) bool {
	g, _ := p.Terms[0].Poisson()
	f, paired := p.F.(prox.Paired)
	return len(p.Terms) == 1 && p.Terms[0].Cycles() && paired && f.PairWeight() > 0 && g.H >= terms.MinSetting && p.Rows > 1
}
