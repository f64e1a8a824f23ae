package solve_test

import (
	"math"
	"math/rand/v2"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
	"gonum.org/v1/gonum/floats"
)

// The problems here are generated from a seed, for fitting τ and for property tests.

func scene(name string, side int, seed uint64) samples.Image {
	return must(samples.Scene(name).Draw(side, seed)).Gray()
}

func gradientOf(m samples.Image) *linops.Gradient {
	return &linops.Gradient{Rows: m.Rows, Cols: m.Cols}
}

func tvTerm(m samples.Image, isotropic bool, weight float64) solve.Term {
	if isotropic {
		return solve.Term{G: prox.Scale(prox.L21{}, weight), A: gradientOf(m)}
	}
	return solve.Term{G: prox.L1{Weight: weight}, A: gradientOf(m)}
}

func sumOf(n int, terms ...solve.Term) solve.Problem {
	p, _ := solve.Sum(n, terms...)
	return p
}

func measured(a linops.Operator, x []float64, noise float64, seed uint64) []float64 {
	rows, _ := a.Dims()
	b := make([]float64, rows)
	a.Apply(b, x)
	samples.AddGaussian(b, noise*floats.Norm(b, 2)/math.Sqrt(float64(rows)), seed)
	return b
}

func noisyScan(m samples.Image, noise, lambda float64, isotropic bool, more ...solve.Term) solve.Problem {
	return scanBy(samples.PaperScanner(m.Rows), m, noise, lambda, isotropic, more...)
}

func scanBy(scanner linops.Scanner, m samples.Image, noise, lambda float64, isotropic bool, more ...solve.Term) solve.Problem {
	r := must(scanner.Projector())
	fit := solve.Term{G: prox.SquaredL2{Weight: 1, Center: measured(r, m.Pix, noise, 3)}, A: r}
	return sumOf(len(m.Pix), append([]solve.Term{fit, tvTerm(m, isotropic, lambda)}, more...)...)
}

func deblurring(m, psf samples.Image, lambda float64, isotropic bool) solve.Problem {
	k := &linops.Convolution{Rows: m.Rows, Cols: m.Cols, KernelRows: psf.Rows, KernelCols: psf.Cols, Kernel: psf.Pix}
	fit := solve.Term{G: prox.SquaredL2{Weight: lambda, Center: measured(k, m.Pix, 0.01, 4)}, A: k}
	return sumOf(len(m.Pix), fit, tvTerm(m, isotropic, 1))
}

// inpainting keeps the known pixels exactly if lambda is 0.
func inpainting(m, mask samples.Image, lambda float64, isotropic bool) solve.Problem {
	known := floats.MulTo(make([]float64, len(m.Pix)), m.Pix, mask.Pix)
	fit := solve.Term{G: prox.SquaredL2{Weight: lambda, Center: known}, A: linops.Diagonal(mask.Pix)}
	if lambda == 0 {
		fit.G = prox.Point{Center: known}
	}
	return sumOf(len(m.Pix), fit, tvTerm(m, isotropic, 1))
}

func denoising(m samples.Image, noise, lambda float64, isotropic bool) solve.Problem {
	samples.AddGaussian(m.Pix, noise, 5)
	return sumOf(len(m.Pix), solve.Term{G: prox.SquaredL2{Weight: lambda, Center: m.Pix}}, tvTerm(m, isotropic, 1))
}

func despeckling(m samples.Image, noise, lambda float64, isotropic bool) solve.Problem {
	samples.AddSaltAndPepper(m.Pix, noise, 0, 1, 6)
	return sumOf(len(m.Pix), solve.Term{G: prox.L1{Weight: lambda, Center: m.Pix}}, tvTerm(m, isotropic, 1))
}

// table has correlated columns whose scales spread over so many decades, and a target.
func table(rows, cols int, decades float64, seed uint64) (a *linops.Dense, b []float64) {
	random := rand.New(rand.NewPCG(seed, 7))
	values, scales, truth := make([]float64, rows*cols), make([]float64, cols), make([]float64, cols)
	for j := range scales {
		if scales[j] = math.Pow(10, decades*(random.Float64()-0.5)); j%3 == 0 && j < rows {
			truth[j] = random.NormFloat64() / scales[j]
		}
	}
	for i := range rows {
		v := random.NormFloat64()
		for j := range cols {
			v = 0.8*v + 0.6*random.NormFloat64()
			values[i*cols+j] = v * scales[j]
		}
	}
	a = must(linops.NewDense(rows, cols, values))
	return a, measured(a, truth, 0.2, seed)
}

// regressions returns the usual problems on one table.
func regressions(rows, cols int, decades float64, seed uint64) map[string]solve.Problem {
	a, b := table(rows, cols, decades, seed)
	labels := make([]float64, rows)
	for i, v := range b {
		labels[i] = math.Copysign(1, v)
	}
	margins, squares := linops.Multiply(linops.Diagonal(labels), a), solve.Term{G: prox.SquaredL2{Weight: 1, Center: b}, A: a}
	sparse, small := solve.Term{G: prox.L1{Weight: 1}}, solve.Term{G: prox.SquaredL2{Weight: 1}}
	problems := map[string]solve.Problem{
		"lasso":       sumOf(cols, sparse, squares),
		"elastic net": sumOf(cols, sparse, small, squares),
		"svm":         sumOf(cols, small, solve.Term{G: prox.Hinge(), A: margins}),
		"logistic":    sumOf(cols, sparse, solve.Term{G: prox.Logistic{}, A: margins}),
		"root lasso":  sumOf(cols, sparse, solve.Term{G: prox.Shift(prox.Norm2{}, b), A: a}),
	}
	if rows < cols {
		problems["basis pursuit"] = sumOf(cols, sparse, solve.Term{G: prox.Point{Center: b}, A: a})
		problems["in a ball"] = sumOf(cols, sparse, solve.Term{G: prox.Ball{Radius: 0.2 * floats.Norm(b, 2), Center: b}, A: a})
		return problems
	}
	problems["least squares"] = sumOf(cols, squares)
	problems["non-negative"] = sumOf(cols, squares, solve.Term{G: prox.Box(0, math.Inf(1))})
	problems["absolute"] = sumOf(cols, solve.Term{G: prox.L1{Weight: 1, Center: b}, A: a})
	problems["huber"] = sumOf(cols, solve.Term{G: prox.Shift(prox.Huber(0.1), b), A: a})
	return problems
}
