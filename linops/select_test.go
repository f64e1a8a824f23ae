package linops_test

import (
	"slices"
	"testing"

	"github.com/saddle/saddle/linops"
)

func TestSelectCopiesPiecesAndScatterAddsThemBack(t *testing.T) {
	x := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
	for _, c := range []struct {
		plane   linops.Shape
		starts  []int
		stencil bool
	}{{linops.Shape{2, 2}, []int{8, 0, 8}, true}, {linops.Shape{4}, []int{1, 3}, false}, {nil, []int{11, 5, 5}, false}, {linops.Shape{3}, []int{2}, false}} {
		var want []float64
		wantBack := make([]float64, len(x))
		for _, start := range c.starts {
			for _, v := range x[start:][:c.plane.Size()] {
				want = append(want, v)
				wantBack[int(v)] += v
			}
		}
		a := linops.Select(len(x), c.plane, c.starts)
		got, back := make([]float64, len(want)), make([]float64, len(x))
		a.Apply(got, x)
		linops.Scatter(len(x), c.plane, c.starts).Apply(back, got)
		if !slices.Equal(got, want) || !slices.Equal(back, wantBack) || (linops.StencilOf(a) != nil) != c.stencil {
			t.Errorf("%v: %T gives %v, and back %v", c, a, got, back)
		}
	}
}
