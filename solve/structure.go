package solve

import (
	"fmt"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/fused"
)

// The functions here recognise the problems that have fused kernels and bounds
// of their own. They read none of the data.

// asTV recognises f(x) + λ‖D_w x‖₁, for three kinds of f.
func asTV(p Problem) (tv fused.TVProblem, ok bool) {
	d, isGradient := p.A.(*linops.Gradient)
	lambda, isNorm := normWeight(p.G)
	if !isGradient || !isNorm {
		return tv, false
	}
	tv = fused.TVProblem{Shape: grid.NewShape(d.Rows, d.Cols, d.Layers), Lambda: lambda, EdgeWeights: d.Weights}
	switch f := p.F.(type) {
	case prox.L1:
		tv.Fit, tv.Data, tv.Weight = fused.FitL1, f.Center, f.Weight
	case prox.SquaredL2:
		tv.Fit, tv.Data, tv.Weight = fused.FitQuadratic, f.Center, f.Weight
	case prox.LinearBox:
		tv.Fit, tv.Data, tv.Lower, tv.Upper = fused.FitBox, f.Slope, f.Lower, f.Upper
		return tv, f.Lower <= 0 && f.Upper >= 0
	default:
		return tv, false
	}
	return tv, true
}

// asFlux recognises ‖m‖₂,₁ subject to div m = c.
func asFlux(p Problem) (fused.FluxProblem, bool) {
	div, isDivergence := p.A.(*linops.Divergence)
	_, isLength := p.F.(prox.L21)
	mass, isPoint := p.G.(prox.Point)
	if !isDivergence || !isLength || !isPoint || div.H < minSetting || div.Rows*div.Cols == 1 {
		return fused.FluxProblem{}, false
	}
	return fused.FluxProblem{Shape: grid.NewShape(div.Rows, div.Cols, 1), H: div.H, Mass: mass.Center}, true
}

// asScan recognises (w/2)‖Rx − b‖² + λ‖Dx‖₁.
func asScan(p Problem) (scan fused.ScanProblem, ok bool) {
	_, isZero := p.F.(prox.Zero)
	g, _ := p.G.(prox.Blocks)
	a, _ := p.A.(linops.Stack)
	if !isZero || len(g) != 2 || len(a) != 2 {
		return scan, false
	}
	r, isSparse := a[0].(*linops.Sparse)
	d, isGradient := a[1].(*linops.Gradient)
	fit, isFit := g[0].Function.(prox.SquaredL2)
	lambda, isNorm := normWeight(g[1].Function)
	if !isSparse || !isGradient || !isFit || !isNorm || d.Weights != nil || d.Layers > 1 {
		return scan, false
	}
	rays, _ := r.Dims()
	scan = fused.ScanProblem{Shape: grid.NewShape(d.Rows, d.Cols, 1), R: r, Sinogram: fit.Center, Weight: fit.Weight, Lambda: lambda}
	return scan, g[0].Size == rays && len(fit.Center) == rays
}

// checkPadding refuses a grid so tall that the padding and bookkeeping of its
// rows, which must then be short, would take gigabytes.
func checkPadding(a linops.Operator) error {
	var s grid.Shape
	switch a := a.(type) {
	case *linops.Gradient:
		s = grid.NewShape(a.Rows, a.Cols, a.Layers)
	case *linops.Divergence:
		s = grid.NewShape(a.Rows, a.Cols, 1)
	case linops.Stack:
		return checkPadding(a[len(a)-1])
	}
	const mostRows = 1 << 21
	if s.Height() > mostRows {
		return fmt.Errorf("the grid has %d rows, over the limit of %d: transpose it", s.Height(), mostRows)
	}
	return nil
}

// normWeight recognises λ‖·‖₁.
func normWeight(f prox.Function) (lambda float64, ok bool) {
	norm, ok := f.(prox.L1)
	return norm.Weight, ok && norm.Center == nil && inRange(norm.Weight)
}
