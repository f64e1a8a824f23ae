package solve

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"sync/atomic"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An eigenvalue under this fraction of the largest counts as zero.
const zeroEigenvalue = 1e-12

var errEigenvalues = errors.New("the eigenvalues could not be computed: try less extreme settings")

// Spectrum is the nonzero eigenvalues of M₂⁻¹AM₁⁻¹Aᵀ, rising. Each says what
// fraction of the longest safe step one direction gets. The zeros left out
// belong to the null space of Aᵀ, which no preconditioner changes.
type Spectrum []float64

// Slack returns 1 less the largest eigenvalue: the fraction by which M₂ could
// shrink and still be ⪰ AM₁⁻¹Aᵀ. It is negative if that condition fails.
func (s Spectrum) Slack() float64 {
	const tolerance = 1e-9
	if len(s) == 0 {
		return 1
	}
	return denoised(1-s[len(s)-1], tolerance)
}

// Condition returns the largest eigenvalue over the smallest.
func (s Spectrum) Condition() float64 {
	if len(s) == 0 {
		return 1
	}
	return s[len(s)-1] / s[0]
}

// Spectrum returns the spectrum of m's preconditioners, with a pseudo-inverse
// where M₂ is singular. For [AutoTau] it takes the τ that a run starts with.
func (s *Study) Spectrum(m Method) (Spectrum, error) {
	mt, err := s.metricOf(m)
	if err != nil {
		return nil, err
	}
	return s.spectrum(mt)
}

func (s *Study) metricOf(m Method) (*metric, error) {
	if err := m.Validate(s.problem); err != nil {
		return nil, err
	}
	m = m.Normalized()
	return newMetric(s.problem.A, m, newTuner(s.problem, m).tau), nil
}

// spectrum finds the same eigenvalues in the symmetric RᵀR, R = M₂^(−½)AM₁^(−½).
// In the rows of B, ΣVᵀ from BᵀB = VΣ²Vᵀ stands in for B, so that M₂ is diagonal.
func (s *Study) spectrum(mt *metric) (Spectrum, error) {
	g, err := s.gramFrom(mt.first)
	if err != nil {
		return nil, err
	}
	r := mat.NewDense(max(1, mt.first+len(g.values)), len(mt.step), nil)
	for j, step := range mt.step {
		for i := range mt.first {
			r.Set(i, j, s.a.At(i, j)*math.Sqrt(step/mt.diagonal[i]))
		}
		for k, value := range g.values {
			r.Set(mt.first+k, j, g.vectors.At(j, k)*math.Sqrt(step*value/(mt.scale*value+mt.ridge)))
		}
	}
	var product mat.SymDense
	product.SymOuterK(1, r.T())
	values, err := decompose(&product, nil)
	return nonzero(values), err
}

// SweptSpectrum is Spectrum with m's p inner iterations in place of M₂⁻¹, as
// they act when g* = 0. It shows how much of the preconditioner an inexact run
// gets. Complex eigenvalues are given by modulus. It returns nil if there is no
// inner iterator, or for FISTA and Exact, whose restarts are not linear.
func (s *Study) SweptSpectrum(ctx context.Context, m Method) (Spectrum, error) {
	mt, err := s.metricOf(m)
	if m = m.Normalized(); err != nil || m.Inner == "" || m.Inner == FISTA || m.Inner == Exact {
		return nil, err
	}
	exact, err := s.spectrum(mt)
	if err != nil {
		return nil, err
	}
	var interrupted atomic.Bool
	defer context.AfterFunc(ctx, func() { interrupted.Store(true) })()
	free := s.problem
	free.G = prox.Point{}
	inner := iteratorOn(free, m, mt, &interrupted)

	rows, cols := s.a.Dims()
	swept, z, pull := mat.NewDense(cols, cols, nil), make([]float64, rows), make([]float64, rows)
	for j, step := range mt.step {
		clear(z)
		inner.advance(z, mat.Col(pull, j, s.a))
		row := swept.RawRowView(j)
		s.problem.A.Adjoint(row, z)
		for i := range row {
			row[i] *= math.Sqrt(step * mt.step[i])
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return largestModuli(swept, len(exact))
}

func largestModuli(a *mat.Dense, count int) (Spectrum, error) {
	var eigen mat.Eigen
	if !finite(mat.Sum(a)) || !eigen.Factorize(a, mat.EigenNone) {
		return nil, errEigenvalues
	}
	var moduli []float64
	for _, v := range eigen.Values(nil) {
		moduli = append(moduli, cmplx.Abs(v))
	}
	slices.Sort(moduli)
	return nonzero(moduli[len(moduli)-count:]), nil
}

// gram is the nonzero eigenvalues of BᵀB, rising, and their vectors as columns.
type gram struct {
	values  []float64
	vectors mat.Matrix
}

// gramFrom decomposes the block B of A's rows from first on, which may be none.
func (s *Study) gramFrom(first int) (*gram, error) {
	rows, cols := s.a.Dims()
	if first == rows {
		return &gram{}, nil
	}
	if g, ok := s.grams[first]; ok {
		return g, nil
	}
	var product mat.SymDense
	product.SymOuterK(1, s.a.Slice(first, rows, 0, cols).T())
	var vectors mat.Dense
	values, err := decompose(&product, &vectors)
	if err != nil {
		return nil, err
	}
	g := &gram{values: nonzero(values)}
	if len(g.values) > 0 {
		g.vectors = vectors.Slice(0, cols, cols-len(g.values), cols)
	}
	s.grams[first] = g
	return g, nil
}

// decompose returns a's eigenvalues, rising, and fills vectors unless it is nil.
// It scales a in place first: gonum's own scaling of an extreme matrix panics.
func decompose(a *mat.SymDense, vectors *mat.Dense) ([]float64, error) {
	const tiny = 1e-300
	size := max(mat.Norm(a, 1), tiny)
	a.ScaleSym(1/size, a)
	var eigen mat.EigenSym
	if !finite(size) || !eigen.Factorize(a, vectors != nil) {
		return nil, errEigenvalues
	}
	if vectors != nil {
		eigen.VectorsTo(vectors)
	}
	values := eigen.Values(nil)
	floats.Scale(size, values)
	return values, nil
}

// nonzero drops the zeros from the front of rising eigenvalues.
func nonzero(values []float64) []float64 {
	for len(values) > 0 && values[0] <= zeroEigenvalue*values[len(values)-1] {
		values = values[1:]
	}
	return values
}
