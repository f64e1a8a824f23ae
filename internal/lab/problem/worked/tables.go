package worked

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// regression measures a sparse, positive x with a dense A, which has so many rows
// for each column. The columns' scales spread over so many decades.
func regression(name, about, objective string, rows, decades float64, measured string, observe func(exact float64, random *rand.Rand) float64) Formula {
	rowCount := func(n int) int { return int(math.Ceil(rows * float64(n))) }
	generate := func(n int, seed uint64) Data {
		const stretch = 12 // of x, with one non-zero
		random, scales, truth := newRandom(seed), make([]float64, n), make([]float64, n)
		for j := range scales {
			scales[j] = math.Pow(10, decades*(random.Float64()-0.5)) / math.Sqrt(stretch)
		}
		for start := 0; start < n; start += stretch {
			truth[start+random.IntN(min(stretch, n-start))] = 0.5 + random.Float64()
		}
		a, observed := measure(truth, scales, rowCount(n), random, observe)
		return Data{Names: names{"A": a, measured: observed}, Truth: truth}
	}
	return Formula{Name: name, About: about, Objective: objective, Size: 128, Dense: true, Generate: generate, axes: 1, entries: func(n int) int { return rowCount(n) * n }}
}

// measure returns a Gaussian matrix whose columns have these scales, and what is observed of A·truth.
func measure(truth, scales []float64, rows int, random *rand.Rand, observe func(float64, *rand.Rand) float64) (a, observed array.Array) {
	n := len(truth)
	a, observed = array.Array{Layout: array.Of(rows, n), Values: make([]float64, rows*n)}, array.Vector(make([]float64, rows))
	for i := range rows {
		row := a.Values[i*n:][:n]
		for j := range row {
			row[j] = scales[j] * random.NormFloat64()
		}
		observed.Values[i] = observe(floats.Dot(row, truth), random)
	}
	a.Operator, _ = linops.NewDense(rows, n, a.Values) // the sizes agree
	return a, observed
}

// groupedColumns has columns in groups of eight, numbered by g. One group in four counts, and b is offset by 3.
func groupedColumns(n int, seed uint64) Data {
	const group, offset = 8, 3
	random, truth, groups := newRandom(seed), make([]float64, n), make([]float64, n)
	for j := range truth {
		if groups[j] = float64(j / group); j/group%4 == 1 || n <= group {
			truth[j] = math.Copysign(0.5+random.Float64(), random.NormFloat64())
		}
	}
	a, b := measure(truth, slices.Repeat([]float64{0.5}, n), 2*n, random, withNoise)
	floats.AddConst(offset, b.Values)
	return Data{Names: names{"A": a, "b": b, "g": array.Vector(groups)}, X: array.Of(n), Truth: truth}
}

func exactly(v float64, _ *rand.Rand) float64 { return v }

func withNoise(v float64, random *rand.Rand) float64 { return v + 0.1*random.NormFloat64() }

func withOutliers(v float64, random *rand.Rand) float64 {
	if random.Float64() < 0.1 {
		return v + 10*random.NormFloat64()
	}
	return withNoise(v, random)
}

// asLabel draws ±1 with the odds of logistic regression.
func asLabel(v float64, random *rand.Rand) float64 {
	return math.Copysign(1, 1/(1+math.Exp(-v))-random.Float64())
}

// brokenLine is a piecewise linear signal under noise.
func brokenLine(size int, seed uint64) Data {
	corners, n, random := []float64{0, 1.5, 0.4, 0.7, 2.4, 1, 1.3}, max(size, 3), newRandom(seed)
	truth, signal := make([]float64, n), make([]float64, n)
	for i := range signal {
		piece, along := math.Modf(float64(i*(len(corners)-1)) / float64(n))
		truth[i] = corners[int(piece)]*(1-along) + corners[int(piece)+1]*along
		signal[i] = truth[i] + 0.2*random.NormFloat64()
	}
	return Data{Names: names{"b": array.Vector(signal)}, Truth: truth}
}
