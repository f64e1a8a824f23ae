package blocks

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

func TestBundlesStepAsLinesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func(n int) (v []float64) {
		for range n {
			v = append(v, random.NormFloat64())
		}
		return v
	}
	for _, grid := range []linops.Shape{{23, 9}, {37, 64}, {30, 131}, {9, 14, 21}} {
		gradient := linops.Difference(grid)
		second := linops.Multiply(linops.Difference(append(linops.Shape{len(grid)}, grid...), []int{1, 2, 3}[:len(grid)]...), gradient)
		for _, a := range []linops.Operator{gradient, second, linops.SymmetricGradient(grid)} {
			if _, ok := a.(*linops.Stencil); !ok {
				continue // a picture's gradient has its own visitor
			}
			rows, cols := a.Dims()
			for _, g := range []prox.Function{prox.L1{Weight: 0.7}, prox.Scale(prox.GroupNorm(prox.Planes(rows/grid.Size())), 1.3)} {
				m := compute.NewMachine(kernel.Fastest, 3)
				b, ok := newStencil(m, terms.Term{A: a, G: prox.Canonical(g), End: rows}).(*bundled)
				if !ok || len(slices.Concat(b.bundles...)) == 0 {
					t.Fatalf("%T of %d planes on %v has no bundles", g, rows/grid.Size(), grid)
				}
				got := &State{Z: vector(rows), V: vector(cols), Tau: 0.3}
				want := &State{Z: slices.Clone(got.Z), V: slices.Clone(got.V), Tau: got.Tau}
				for block := range b.Blocks() {
					b.Visit(block, got)
					b.stencil.Visit(block, want)
				}
				if b.length <= bundleSegment { // an epoch takes a longer line in parts
					b.Epoch(got)
					b.stencil.Epoch(want)
				}
				if !floats.EqualApprox(got.Z, want.Z, 1e-12) || !floats.EqualApprox(got.V, want.V, 1e-12) {
					t.Errorf("%T of %d planes on %v differs", g, rows/grid.Size(), grid)
				}
			}
		}
	}
}
