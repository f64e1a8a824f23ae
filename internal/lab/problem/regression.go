package problem

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

// regression is a person's data for b ≈ Ax. The matrix may be shared with other
// instances, so a change to it is made in a copy.
type regression struct {
	a format.Matrix
	b []float64
}

// readTable takes b from the column that --target names, and A from the others.
func (b *builder) readTable() (regression, error) {
	path := b.Spec.Files[0]
	table, err := b.readMatrix(path, format.Options{DropMissing: b.Spec.isOn(dropMissingSetting.Key)})
	if err != nil {
		return regression{}, err
	}
	target, err := table.Column(b.Spec.Value(targetSetting.Key))
	if err != nil {
		return regression{}, fmt.Errorf("%s: --target: %w", path, err)
	}
	if table.Cols == 1 {
		return regression{}, fmt.Errorf("%s has no column of numbers but the target: add those that explain it", path)
	}
	a := format.Matrix{Rows: table.Rows, Cols: table.Cols - 1, Names: slices.Delete(slices.Clone(table.Names), target, target+1)}
	a.Values = make([]float64, 0, a.Rows*a.Cols)
	for row := range slices.Chunk(table.Values, table.Cols) {
		a.Values = append(append(a.Values, row[:target]...), row[target+1:]...)
	}
	b.note("%s: %s is fitted to %s, over %d rows", path, text.List(table.Names[target:target+1]), text.List(a.Names), a.Rows)
	return regression{a, table.ColumnValues(target)}, nil
}

func (b *builder) readMatrixAndVector() (regression, error) {
	matrix, vector := b.Spec.Files[0], b.Spec.Files[1]
	holes := format.Options{NaN: b.Spec.isOn(dropMissingSetting.Key)}
	a, err := b.readMatrix(matrix, holes)
	if err != nil {
		return regression{}, err
	}
	values, err := b.readVector(vector, a.Rows, holes)
	if err != nil {
		return regression{}, err
	}
	if a.Rows != len(values) {
		return regression{}, fmt.Errorf("%s has %d values but %s is %d×%d: %s",
			vector, len(values), matrix, a.Rows, a.Cols, rowAdvice(len(values), a.Cols))
	}
	if holes.NaN {
		rows := a.Rows
		if a, values, _ = format.DropMissing(a, values); a.Rows == 0 {
			return regression{}, fmt.Errorf("every row of %s or %s has a hole", matrix, vector)
		}
		b.note("--drop-missing leaves out %d of %d rows", rows-a.Rows, rows)
	}
	for col := 0; a.IsDense() && a.Cols > 1 && a.Rows > a.Cols && col < a.Cols; col++ {
		if a.Values[col] == values[0] && slices.Equal(a.ColumnValues(col), values) {
			b.note("%s is one of the columns of %s, which alone fits it; give one table with --target NAME", vector, matrix)
		}
	}
	return regression{a, values}, nil
}

// model turns a solution back into coefficients of the data as it was given.
type model struct {
	scales      []float64 // what each column was divided by, if it was
	columnMeans []float64 // what was taken from each column, if there is an intercept
	targetMean  float64
}

// prepare centres the data for an intercept, which eliminates it since it has no
// penalty, and divides each column by its standard deviation to standardize.
func (r regression) prepare(intercept, standardize bool) (regression, *model, error) {
	m := &model{}
	if !intercept && !standardize {
		return r, m, nil
	}
	means, deviations := columnMoments(r.a)
	if intercept && !r.a.IsDense() {
		if err := limits.Dense(r.a.Rows, r.a.Cols); err != nil {
			return r, nil, fmt.Errorf("--intercept centres the columns, which makes a sparse matrix dense, and %w", err)
		}
		r.a = r.a.Dense()
	} else {
		r.a.Values = slices.Clone(r.a.Values)
	}
	if intercept {
		m.columnMeans, m.targetMean = means, stat.Mean(r.b, nil)
		r.b = slices.Clone(r.b)
		floats.AddConst(-m.targetMean, r.b)
		eachEntry(r.a, func(col int, v *float64) { *v -= means[col] })
	}
	if standardize {
		m.scales = deviations
		for col, deviation := range deviations {
			if deviation == 0 {
				m.scales[col] = 1
			}
		}
		eachEntry(r.a, func(col int, v *float64) { *v /= m.scales[col] })
	}
	return r, m, nil
}

// eachEntry visits the stored entries.
func eachEntry(a format.Matrix, visit func(col int, v *float64)) {
	for at := range a.Values {
		if a.IsDense() {
			visit(at%a.Cols, &a.Values[at])
		} else {
			visit(int(a.Columns[at]), &a.Values[at])
		}
	}
}

// columnMoments returns each column's mean and its standard deviation over n,
// not n − 1. The mean is a running one, so a constant column's deviation is exactly 0.
func columnMoments(a format.Matrix) (means, deviations []float64) {
	means, deviations = make([]float64, a.Cols), make([]float64, a.Cols)
	stored := make([]float64, a.Cols)
	eachEntry(a, func(col int, v *float64) {
		stored[col]++
		before := *v - means[col]
		means[col] += before / stored[col]
		deviations[col] += before * (*v - means[col])
	})
	n := float64(a.Rows)
	for col, mean := range means {
		share := stored[col] / n // the other entries are 0
		means[col] = mean * share
		deviations[col] = math.Sqrt(deviations[col]/n + mean*mean*share*(1-share))
	}
	return means, deviations
}

// coefficients returns one for each column, and then the intercept if there is one.
func (m *model) coefficients(x []float64) []float64 {
	x = slices.Clone(x)
	if m.scales != nil {
		floats.Div(x, m.scales)
	}
	if m.columnMeans != nil {
		x = append(x, m.targetMean-floats.Dot(x, m.columnMeans))
	}
	return x
}

// Coefficient is one number of a fitted regression.
type Coefficient struct {
	Name  string // as the person's file has it
	Value float64
}

// HasCoefficients reports a regression with a target or an intercept.
func (in *Instance) HasCoefficients() bool { return in.model != nil && in.saved.Names != nil }

// Coefficients returns the regression that x stands for, in the units of the
// data, with any intercept last. It is nil unless HasCoefficients.
func (in *Instance) Coefficients(x []float64) []Coefficient {
	if !in.HasCoefficients() {
		return nil
	}
	return in.Path(x)
}

// IsRegression reports whether x is a vector with an entry for each column of a matrix.
func (in *Instance) IsRegression() bool {
	return len(in.drawnAs.Shape) == 1 && in.drawnAs.Reals() == in.Cols && in.Cols > 1
}

// Path is Coefficients for any instance that IsRegression.
func (in *Instance) Path(x []float64) (list []Coefficient) {
	values := in.solution(x, nil).Unknowns[0].Values
	for i, name := range in.coefficientNames(in.unknowns[0].Reals()) {
		list = append(list, Coefficient{name, values[i] + 0}) // the sum turns −0 into 0
	}
	return list
}

// coefficientNames names so many columns, and then any intercept.
func (in *Instance) coefficientNames(columns int) []string {
	names := slices.Clone(in.columnNames)
	if len(names) != columns {
		names = make([]string, columns)
		for i := range names {
			names[i] = "x" + strconv.Itoa(i+1)
		}
	}
	if in.model != nil && in.model.columnMeans != nil {
		names = append(names, "(intercept)")
	}
	return names
}
