package metric

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
)

// ruizRounds is PDLP's number.
const ruizRounds = 10

// Equilibrate returns the r and c for which the rows and the columns of
// diag(r)·A·diag(c) are of one size, and its norm is at most 1. As in PDLP, rounds of
// Ruiz's scaling by the largest entries end with Pock and Chambolle's by the sums.
func Equilibrate(a linops.Matrix) (r, c []float64) {
	rows, cols := a.Dims()
	r, c = slices.Repeat([]float64{1}, rows), slices.Repeat([]float64{1}, cols)
	byColumn := make([]float64, cols)
	for round := range ruizRounds + 1 {
		clear(byColumn)
		for i := range r {
			byRow := 0.0
			columns, values := a.Row(i)
			for k, value := range values {
				j := kernel.Column(columns, k)
				if size := math.Abs(r[i] * value * c[j]); round < ruizRounds {
					byRow, byColumn[j] = max(byRow, size), max(byColumn[j], size)
				} else {
					byRow, byColumn[j] = byRow+size, byColumn[j]+size
				}
			}
			r[i] /= math.Sqrt(OrOne(byRow))
		}
		for j, size := range byColumn {
			c[j] /= math.Sqrt(OrOne(size))
		}
	}
	return r, c
}

// PowerSums returns Σⱼ|Aᵢⱼ|^α for each row and Σᵢ|Aᵢⱼ|^(2−α) for each column, over the
// entries that are not 0.
func PowerSums(a linops.Matrix, alpha float64) (byRow, byColumn []float64) {
	rows, cols := a.Dims()
	byRow, byColumn = make([]float64, rows), make([]float64, cols)
	for i := range byRow {
		columns, values := a.Row(i)
		for k, value := range values {
			if size := math.Abs(value); size > 0 {
				byRow[i] += math.Pow(size, alpha)
				byColumn[kernel.Column(columns, k)] += math.Pow(size, 2-alpha)
			}
		}
	}
	return byRow, byColumn
}
