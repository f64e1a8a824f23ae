package problem

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/samples"
)

// workedFormula is a sample of the formula problem: an objective, with data that suits it.
type workedFormula struct {
	objective string
	generate  func(*builder) error
	rows      float64 // of its matrix, for each unknown
	picture   bool
}

func (w workedFormula) footprint() footprint {
	f := formulaFootprint
	if f.linear = !w.picture; w.rows > 0 {
		f.entries, f.factor = func(s Spec) int { return w.rowCount(s.Size()) * s.Size() }, 1024
	}
	return f
}

func (w workedFormula) rowCount(unknowns int) int { return int(math.Ceil(w.rows * float64(unknowns))) }

func workedNames() []string {
	return []string{"svm", "logistic", "poisson", "nnls", "robust", "basis-pursuit", "trend"}
}

var worked = map[string]workedFormula{
	"poisson":       {objective: "poisson(x, b) + lambda/4*norm21(grad(x))", generate: photonCounts, picture: true},
	"nnls":          regressionOf("sum_squares(A @ x - b) + nonneg(x)", 2, 1, "b", withNoise),
	"robust":        regressionOf("huber(A @ x - b, lambda/10)", 3, 1, "b", withOutliers),
	"svm":           regressionOf("hinge(y * (A @ x)) + lambda/2*sum_squares(x)", 4, 1, "y", asLabel),
	"logistic":      regressionOf("logistic(y * (A @ x)) + 4*lambda*norm1(x)", 4, 1, "y", asLabel),
	"basis-pursuit": regressionOf("norm1(x) + zero(A @ x - b)", 0.5, 0, "b", func(v float64, _ *rand.Rand) float64 { return v }),
	"trend":         {objective: "sum_squares(x - b)/2 + 3*lambda*norm1(grad(grad(x)))", generate: brokenLine},
}

func (b *builder) random() *rand.Rand { return rand.New(rand.NewPCG(b.seed(), 0)) }

// photonCounts is a picture taken in so little light that white is 40 photons.
func photonCounts(b *builder) error {
	const white = 40
	size, random := b.Spec.Size(), b.random()
	scene, err := samples.Lighthouse.Draw(size, b.seed())
	for i, v := range scene.Pix {
		scene.Pix[i] = distuv.Poisson{Lambda: max(white*v, 1e-9), Src: random}.Rand()
	}
	g := grid{Image: scene, name: "poisson", fullRows: size, fullCols: size, depth: 8, span: span{0, white}}
	b.provide("b", g.array())
	b.pictures, b.firstPicture = []grid{g}, &g
	return err
}

// regressionOf measures a sparse, positive x with a dense A, whose columns' scales spread over so many decades.
func regressionOf(objective string, rows, decades float64, name string, observe func(exact float64, random *rand.Rand) float64) workedFormula {
	w := workedFormula{objective: objective, rows: rows}
	w.generate = func(b *builder) error {
		const stretch = 12 // of x, with one non-zero
		n, random := b.Spec.Size(), b.random()
		m := format.Matrix{Rows: w.rowCount(n), Cols: n}
		scales, observed := make([]float64, n), make([]float64, m.Rows)
		b.planted, m.Values = make([]float64, n), make([]float64, m.Rows*n)
		for j := range scales {
			scales[j] = math.Pow(10, decades*(random.Float64()-0.5)) / math.Sqrt(stretch)
		}
		for start := 0; start < n; start += stretch {
			b.planted[start+random.IntN(min(stretch, n-start))] = 0.5 + random.Float64()
		}
		for i := range observed {
			row := m.Values[i*n:][:n]
			for j := range row {
				row[j] = scales[j] * random.NormFloat64()
			}
			observed[i] = observe(floats.Dot(row, b.planted), random)
		}
		a, err := matrixData(m)
		b.provide("A", a)
		b.provide(name, formula.Vector(observed))
		return err
	}
	return w
}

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
func brokenLine(b *builder) error {
	corners := []float64{0, 1.5, 0.4, 0.7, 2.4, 1, 1.3}
	signal, random := make([]float64, max(b.Spec.Size(), 3)), b.random()
	for i := range signal {
		piece, along := math.Modf(float64(i*(len(corners)-1)) / float64(len(signal)))
		signal[i] = corners[int(piece)]*(1-along) + corners[int(piece)+1]*along + 0.2*random.NormFloat64()
	}
	b.provide("b", formula.Vector(signal))
	return nil
}
