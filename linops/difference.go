package linops

import (
	"math"
	"slices"
)

// Difference returns the forward differences of an array along some of its axes, 0 at
// the far end, stacked in a new first axis. With no axes it takes them all. Along the last
// two it is a [Gradient], and otherwise a [Stencil].
func Difference(shape Shape, axes ...int) Operator {
	if len(axes) == 0 {
		for axis := range shape {
			axes = append(axes, axis)
		}
	}
	if n := len(shape); slices.Equal(axes, []int{n - 2, n - 1}) {
		d := &Gradient{Rows: shape[n-2], Cols: shape[n-1]}
		if layers := shape[:n-2].Size(); layers > 1 {
			d.Layers = layers
		}
		return d
	}
	return gradientStencil(shape, axes, nil)
}

func gradientStencil(shape Shape, axes []int, weights []float64) *Stencil {
	var taps []Tap
	points := shape.Size()
	for plane, axis := range axes {
		for _, t := range differenceTaps(shape, plane, 0, axis, 1) {
			if weights != nil {
				t.Weights = weights[plane*points:][:points]
			}
			taps = append(taps, t)
		}
	}
	s := newStencil(shape, len(axes), points, taps)
	s.axes = slices.Clone(axes)
	return s
}

// differenceTaps adds weight·∂ along an axis, of the plane of x that starts at first.
func differenceTaps(grid Shape, plane, first, axis int, weight float64) []Tap {
	here, ahead := wholeTap(grid, plane, first, -weight), wholeTap(grid, plane, first, weight)
	here.To[axis]--
	ahead.To[axis]--
	ahead.Shift[axis] = 1
	return []Tap{here, ahead}
}

// wholeTap adds weight times the plane of x that starts at first.
func wholeTap(grid Shape, plane, first int, weight float64) Tap {
	return Tap{Plane: plane, First: first, Shift: make([]int, len(grid)), From: make([]int, len(grid)), To: slices.Clone(grid), Weight: weight}
}

// SymmetricGradient takes a field w, with a component of the given shape for each of the
// d axes, to its d(d+1)/2 strains: each ∂ᵢwᵢ, and then (∂ⱼwᵢ + ∂ᵢwⱼ)/√2 for i < j. ∂ is that of
// [Difference], and no axes again mean all.
func SymmetricGradient(shape Shape, axes ...int) Operator {
	if len(axes) == 0 {
		for axis := range shape {
			axes = append(axes, axis)
		}
	}
	var taps []Tap
	points, plane := shape.Size(), len(axes)
	for i, axis := range axes {
		taps = append(taps, differenceTaps(shape, i, i*points, axis, 1)...)
		for j := i + 1; j < len(axes); j, plane = j+1, plane+1 {
			taps = append(taps, differenceTaps(shape, plane, i*points, axes[j], 1/math.Sqrt2)...)
			taps = append(taps, differenceTaps(shape, plane, j*points, axis, 1/math.Sqrt2)...)
		}
	}
	return newStencil(shape, plane, len(axes)*points, taps)
}
