package solve

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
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
	_, mt, err := s.metricOf(s.problem, m)
	if err != nil {
		return nil, err
	}
	return s.spectrum(mt)
}

// metricOf returns m's metric on the study's problem, and prepares one with the same A.
func (s *Study) metricOf(p Problem, m Method) (*compute.Problem, *metric.Scaled, error) {
	if err := m.Validate(s.problem); err != nil {
		return nil, nil, err
	}
	machine := compute.NewMachine(kernel.Fastest, 1)
	m = m.Normalized()
	own := machine.Prepare(s.terms)
	mt, err := m.newMetric(own, m.constants(own).Start)
	return machine.Prepare(terms.Split(p.F, p.G, p.A)), mt, err
}

// spectrum finds the same eigenvalues in the symmetric RᵀR, R = M₂^(−½)AM₁^(−½).
// In a Gram block B, ΣVᵀ from BᵀB = VΣ²Vᵀ stands in for B, so that M₂ is diagonal.
func (s *Study) spectrum(mt *metric.Scaled) (Spectrum, error) {
	rows, cols := s.a.Dims()
	r := mat.NewDense(rows, cols, nil)
	for _, part := range mt.Parts {
		g := &gram{}
		if part.Gram > 0 {
			var err error
			if g, err = s.gramOf(part.First, part.End); err != nil {
				return nil, err
			}
		}
		for j := range cols {
			for i := 0; part.Gram == 0 && i < part.End-part.First; i++ {
				r.Set(part.First+i, j, s.a.At(part.First+i, j)*math.Sqrt(m1Step(mt, j)/compute.Part(part.Weights, i, i+1)[0]))
			}
			for k, value := range g.values {
				r.Set(part.First+k, j, g.vectors.At(j, k)*math.Sqrt(m1Step(mt, j)*value/(part.Scale*value+part.Weights[0])))
			}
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
// inner iterator, or it is not one of the linear ones: BCD in a fixed order,
// ProxGrad and Multigrid.
func (s *Study) SweptSpectrum(ctx context.Context, m Method) (Spectrum, error) {
	free, mt, err := s.metricOf(Problem{s.problem.F, prox.Point{}, s.problem.A}, m)
	m = m.Normalized()
	if err != nil || !m.iterator().linear || m.Order == Shuffled || m.ownEngine() != nil {
		return nil, err
	}
	exact, err := s.spectrum(mt)
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { free.Interrupted.Store(true) })()
	iterator := m.newIterator(m.newSubproblem(free, mt))

	rows, cols := s.a.Dims()
	swept, z, unit, column := mat.NewDense(cols, cols, nil), make([]float64, rows), make([]float64, cols), make([]float64, rows)
	for j := range cols {
		clear(z)
		clear(unit)
		unit[j] = 1
		iterator.Advance(z, inner.Point{X: unit, Now: mat.Col(column, j, s.a), Before: column})
		row := swept.RawRowView(j)
		s.problem.A.Adjoint(row, z)
		for i := range row {
			row[i] *= math.Sqrt(m1Step(mt, j) * m1Step(mt, i))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return largestModuli(swept, len(exact))
}

func largestModuli(a *mat.Dense, count int) (Spectrum, error) {
	var eigen mat.Eigen
	if !terms.Finite(mat.Sum(a)) || !eigen.Factorize(a, mat.EigenNone) {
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

// gramOf decomposes the block B of A's rows from first to end.
func (s *Study) gramOf(first, end int) (*gram, error) {
	_, cols := s.a.Dims()
	if g, ok := s.grams[[2]int{first, end}]; ok {
		return g, nil
	}
	var product mat.SymDense
	product.SymOuterK(1, s.a.Slice(first, end, 0, cols).T())
	var vectors mat.Dense
	values, err := decompose(&product, &vectors)
	if err != nil {
		return nil, err
	}
	g := &gram{values: nonzero(values)}
	if len(g.values) > 0 {
		g.vectors = vectors.Slice(0, cols, cols-len(g.values), cols)
	}
	s.grams[[2]int{first, end}] = g
	return g, nil
}

// decompose returns a's eigenvalues, rising, and fills vectors unless it is nil.
// It scales a in place first: gonum's own scaling of an extreme matrix panics.
func decompose(a *mat.SymDense, vectors *mat.Dense) ([]float64, error) {
	const tiny = 1e-300
	size := max(mat.Norm(a, 1), tiny)
	a.ScaleSym(1/size, a)
	var eigen mat.EigenSym
	if !terms.Finite(size) || !eigen.Factorize(a, vectors != nil) {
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
