package samples

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/saddle/saddle/linops"
)

// Regression is a generated input for Lasso: B = A·Truth, with few of Truth's
// entries other than 0.
type Regression struct {
	A        *linops.Sparse
	B, Truth []float64
}

// Sensors returns n unknowns read by 3n/4 sensors. Each mixes a few of them at
// random, and the sensors' gains spread over two decades, which makes A
// ill-conditioned.
func Sensors(n int, seed uint64) (Regression, error) {
	const mixed = 12
	return regression((3*n+3)/4, n, seed, func(_ int, random *rand.Rand, put func(int, float64)) {
		gain, count := math.Pow(10, 2*random.Float64()-0.5), min(mixed, n)
		// One unknown from each of count equal stretches, so none comes twice.
		for k := range count {
			start, end := k*n/count, (k+1)*n/count
			put(start+random.IntN(end-start), gain*(1+random.NormFloat64())/math.Sqrt(float64(count)))
		}
	})
}

// Spikes returns a train of n values seen through a Gaussian blur. Neighbouring
// columns of A are nearly equal, which makes it ill-conditioned.
func Spikes(n int, seed uint64) (Regression, error) {
	const height, width, reach = 4, 1.5, 6
	return regression(n, n, seed, func(row int, _ *rand.Rand, put func(int, float64)) {
		for col := max(row-reach, 0); col <= min(row+reach, n-1); col++ {
			d := float64(col-row) / width
			put(col, height*math.Exp(-d*d/2))
		}
	})
}

// regression builds a matrix row by row, and measures a sparse vector with it.
func regression(rows, cols int, seed uint64, fill func(row int, random *rand.Rand, put func(col int, v float64))) (Regression, error) {
	if cols < 1 {
		return Regression{}, fmt.Errorf("a regression needs at least one unknown, not %d", cols)
	}
	random := newRandom(seed, sceneStream)
	rowStart := make([]int, 1, rows+1)
	var columns []int32
	var values []float64
	put := func(col int, v float64) { columns, values = append(columns, int32(col)), append(values, v) }
	for row := range rows {
		fill(row, random, put)
		rowStart = append(rowStart, len(columns))
	}
	a, err := linops.NewSparse(rows, cols, rowStart, columns, values)
	if err != nil {
		return Regression{}, err
	}
	r := Regression{A: a, B: make([]float64, rows), Truth: sparseVector(cols, random)}
	a.Apply(r.B, r.Truth)
	return r, nil
}

// sparseVector has one entry of size ½ to 1½ in every stretch of 16.
func sparseVector(n int, random *rand.Rand) []float64 {
	const stretch = 16
	x := make([]float64, n)
	for start := 0; start < n; start += stretch {
		x[start+random.IntN(min(stretch, n-start))] = math.Copysign(0.5+random.Float64(), random.NormFloat64())
	}
	return x
}
