package problem

import (
	"errors"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// Cropped returns the instance's formula on a corner of its data, with at most so
// many unknowns, and rows in a matrix. It is for a formula that --size cannot reduce.
func (in *Instance) Cropped(unknowns, rows int) (*Instance, error) {
	f, err := formula.Parse(in.Spec.Objective())
	if err != nil {
		return nil, err
	}
	x, roles := in.unknowns[0].Layout, f.Roles()
	corner := x
	for side := min(slices.Max(append(slices.Clone(x.Grid()), 1)), unknowns); side > 0 && corner.Reals() > unknowns; side = side * 7 / 8 {
		corner = cornerOf(x, side)
	}
	length := func(n int) int {
		if n == x.Size() || n == x.Size()-1 { // x, or its differences
			return max(n-x.Size()+corner.Size(), 1)
		}
		return min(n, rows)
	}
	b := &builder{Instance: &Instance{Spec: in.Spec, Label: in.Label, Fingerprint: in.Fingerprint + " cropped"}}
	b.scope = formula.Scope{X: corner, Data: map[string]array.Array{}}
	for name, a := range in.scope.Data {
		matrix, stored := linops.Canonical(a.Operator).(linops.Matrix)
		switch {
		case roles[name] == formula.Unused, roles[name] == formula.Kernel, a.Size() == 1:
		case a.Operator != nil && (draw.OnGrid(x) || !stored):
			return nil, errors.New("a matrix on a picture has no corner")
		case a.Operator != nil:
			a = cropMatrix(matrix, length(a.Shape[0]), length(a.Shape[1]))
		case len(a.Shape) == 1:
			a = crop(a, cornerOf(a.Layout, length(a.Size())))
		default:
			a = crop(a, cornerOf(a.Layout, slices.Max(append(slices.Clone(corner.Grid()), 1))))
		}
		b.provide(name, a)
	}
	if err := in.withModel(f, b.scope, b.adopt); err != nil {
		return nil, err
	}
	return b.Instance, nil
}

// cornerOf returns a layout with no axis of its grid longer than side.
func cornerOf(l array.Layout, side int) array.Layout {
	l.Shape = slices.Clone(l.Shape)
	for axis, length := range l.Grid() {
		l.Shape[l.Components+axis] = min(length, side)
	}
	return l
}

func crop(a array.Array, to array.Layout) array.Array {
	values := make([]float64, to.Reals())
	for i, place := range (array.View{Shape: to.Stored(), Strides: a.Stored().Strides()}).Repeated(a.Parts(), a.Size()).Places() {
		values[i] = a.Values[place]
	}
	a.Layout, a.Values = to, values
	return a
}

func cropMatrix(matrix linops.Matrix, rows, cols int) array.Array {
	values := make([]float64, rows*cols)
	for i := range rows {
		columns, entries := matrix.Row(i)
		for j, v := range entries {
			if columns != nil {
				j = int(columns[j])
			}
			if j < cols {
				values[i*cols+j] = v
			}
		}
	}
	corner, _ := linops.NewDense(rows, cols, values) // the sizes agree
	return array.Matrix(corner)
}
