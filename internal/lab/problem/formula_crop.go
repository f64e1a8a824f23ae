package problem

import (
	"errors"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/linops"
)

// Cropped returns the instance's formula on a corner of its data, with at most so
// many unknowns, and rows in a matrix. It is for a formula that --size cannot reduce.
func (in *Instance) Cropped(unknowns, rows int) (*Instance, error) {
	f, err := formula.Parse(in.Spec.Objective())
	if err != nil {
		return nil, err
	}
	x, roles := in.layout.shape(), f.Roles()
	corner := x
	if corner.Rows = min(x.Rows, unknowns); x.Cols > 0 {
		for corner = x; corner.Size() > unknowns; {
			side := max(corner.Rows, corner.Cols) * 7 / 8
			corner.Rows, corner.Cols = min(corner.Rows, side), min(corner.Cols, side)
		}
	}
	length := func(n int) int {
		if n == x.Size() || n == x.Size()-1 { // x, or its differences
			return max(n-x.Size()+corner.Size(), 1)
		}
		return min(n, rows)
	}
	b := &builder{Instance: &Instance{Spec: in.Spec, Label: in.Label, Fingerprint: in.Fingerprint + " cropped"}}
	b.env = formula.Env{X: corner, Data: map[string]formula.Array{}}
	for name, a := range in.env.Data {
		switch {
		case roles[name] == formula.Unused, roles[name] == formula.Kernel, a.Size() == 1:
		case a.Operator != nil && x.Cols > 0:
			return nil, errors.New("a matrix on a picture has no corner")
		case a.Operator != nil:
			a = cropMatrix(a.Operator, length(a.Rows), length(a.Cols))
		case a.Cols == 0:
			a.Shape, a.Values = formula.VectorOf(length(a.Rows)), a.Values[:length(a.Rows)]
		default:
			a = cropGrid(a, min(a.Rows, corner.Rows), min(a.Cols, max(corner.Cols, 1)))
		}
		b.provide(name, a)
	}
	sum, err := f.Compile(b.env)
	if err != nil {
		return nil, err
	}
	b.drawByShape(corner)
	b.unknowns = []variable{{Name: "x", Layout: b.layout.array()}}
	b.Problem, b.Split = sum.Problem()
	return b.Instance, nil
}

func cropMatrix(a linops.Operator, rows, cols int) formula.Array {
	matrix, stored := linops.Canonical(a).(linops.Matrix)
	if !stored {
		matrix, _ = linops.Canonical(linops.Entries(a)).(linops.Matrix)
	}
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
	return formula.MatrixOf(corner)
}

func cropGrid(a formula.Array, rows, cols int) formula.Array {
	var values []float64
	for plane := range a.Planes() {
		for row := range rows {
			values = append(values, a.Values[(plane*a.Rows+row)*a.Cols:][:cols]...)
		}
	}
	a.Rows, a.Cols, a.Values = rows, cols, values
	return a
}
