package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/metric"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// InnerBound is the paper's bound ‖ε‖ ≤ c(p)·‖Δz‖ on the error that p inner
// iterations leave, for proximal gradient or for cyclic proximal BCD.
//
// The paper's formulas for BCD change when M₂ is rescaled, though the iterates
// do not, and are false for a large M₂. They are applied here to M₂/λmax(M₂).
type InnerBound struct {
	Min, Max float64 // the extreme eigenvalues of M₂
	Blocks   int     // BCD's number of blocks, l; 0 for proximal gradient
	Step     float64 // the inner step size γ
}

// StepLimit returns the upper end of the steps for which c(p) is proved. It is
// 0 for a singular M₂: the range is then empty.
func (b InnerBound) StepLimit() float64 {
	if !(b.Min > 0) {
		return 0
	}
	limit := 2 * b.Min / b.Max
	if b.Blocks == 0 {
		return limit / b.Max
	}
	// BCD's range has γ on both sides. It is an interval, so bisect for its end.
	inside := 0.0
	for range 60 {
		if t := (inside + limit) / 2; b.suitsBCD(t) {
			inside = t
		} else {
			limit = t
		}
	}
	return inside / b.Max
}

// shrinkage returns 1 − θ at t = γ·λmax, without the cancellation, where
// θ = √(1 − γ(2λmin − γλmax²)) is the contraction of a proximal gradient step.
func (b InnerBound) shrinkage(t float64) float64 {
	d := min(1, t*(2*b.Min/b.Max-t))
	return d / (1 + math.Sqrt(1-d))
}

func (b InnerBound) suitsBCD(t float64) bool {
	l, mu := float64(b.Blocks), b.shrinkage(t)/t
	return t <= min(mu/(4*math.Sqrt2*l), 1/(4*l), 2*l/(17*l+2*mu*mu))
}

// C returns c(p) = (lλmax + 1/γ)(ρᵖ + ρᵖ⁻¹)/(1 − ρᵖ), or +Inf if Step is outside
// the range. Proximal gradient has l = 1 and ρ = θ; BCD has
// ρ = 1 − (1 − θ)²/(2γλmax).
func (b InnerBound) C(p int) float64 {
	if p < 1 || !(b.Step > 0 && b.Step <= b.StepLimit()) {
		return math.Inf(1)
	}
	t := b.Step * b.Max
	shrinkage := max(0, b.shrinkage(t))
	if b.Blocks > 0 {
		shrinkage *= shrinkage / (2 * t)
	}
	rho, n := 1-shrinkage, float64(p)
	lipschitz := float64(max(b.Blocks, 1))*b.Max + 1/b.Step
	return lipschitz * math.Pow(rho, n-1) * (1 + rho) / math.Abs(math.Expm1(n*math.Log1p(-shrinkage)))
}

// bestStep returns the step in the range that contracts most.
func (b InnerBound) bestStep() float64 {
	if b.Blocks == 0 {
		return b.StepLimit() / 2
	}
	return b.StepLimit()
}

// Constants are the numbers that the theorems ask about, for one run.
type Constants struct {
	Tau   float64 // where τ ended, or 0 if there is none; the rest are at this τ
	Slack float64 // see [Spectrum.Slack]
	// Inner describes M₂. Its Step is the run's own, which for BCD is the least
	// of 1/(M₂)ᵢᵢ. It is 0 unless the iterator is ProxGrad or BCD.
	Inner InnerBound
	C     float64 // c(p): 0 if M₂ is diagonal, +Inf if no theorem gives one
	// Modulus is μ, by which f is strongly convex; NaN for an f that does not say.
	Modulus float64
	C1      float64 // the least eigenvalue of C₁ = ½M₁⁻¹ − (‖M₁‖/μ²)·I
	// Room is the least eigenvalue of M₂ − ½AM₁⁻¹Aᵀ. That of C₂ is Room − c(p).
	Room float64
}

func (s *Study) constants(w *watcher) (Constants, error) {
	mt, m := w.metric, w.solver.method
	k := Constants{Tau: w.solver.Tau(), Modulus: prox.ConvexityOf(s.terms.F)}
	k.C1 = slices.Min(mt.Step)/2 - c1Shift(mt, k.Modulus)
	spectrum, err := s.spectrum(mt)
	if err != nil {
		return k, err
	}
	k.Slack = spectrum.Slack()
	if k.Inner, err = s.innerBound(w); err != nil {
		return k, err
	}
	if m.Inner != "" || !w.standard {
		k.C = k.Inner.C(m.P)
	}
	k.Room, err = s.room(mt)
	k.Room = denoised(k.Room, zeroEigenvalue*k.Inner.Max)
	return k, err
}

// c1Shift returns ‖M₁‖/μ².
func c1Shift(mt *metric.Scaled, modulus float64) float64 {
	return 1 / (slices.Min(mt.Step) * modulus * modulus)
}

func (s *Study) innerBound(w *watcher) (InnerBound, error) {
	m := w.solver.method
	b, diagonal := InnerBound{Min: math.Inf(1)}, 0.0 // the largest (M₂)ᵢᵢ that BCD visits
	for _, part := range w.metric.Parts {
		least, most := slices.Min(part.Weights), slices.Max(part.Weights)
		if part.Gram > 0 {
			g, err := s.gramOf(part.First, part.End)
			if err != nil {
				return b, err
			}
			if rank := len(g.values); rank == part.End-part.First {
				least += part.Scale * g.values[0]
			}
			longest := 0.0
			for i := part.First; i < part.End; i++ {
				longest = max(longest, floats.Dot(s.a.RawRowView(i), s.a.RawRowView(i)))
			}
			diagonal = max(diagonal, most+part.Scale*metric.OrOne(longest))
			most += part.Scale * slices.Max(append([]float64{0}, g.values...))
			colours := Colours(part.A)
			if cmp.Or(m.Order, ByColour) != ByColour {
				colours = nil
			}
			b.Blocks += cmp.Or(len(colours), part.End-part.First)
		}
		b.Min, b.Max = min(b.Min, least), max(b.Max, most)
	}
	switch {
	case m.Inner == BCD && w.standard && diagonal > 0:
		b.Step = 1 / diagonal
		return b, nil
	case m.Inner == ProxGrad && w.standard:
		b.Step = 1 / w.metric.Largest()
	}
	b.Blocks = 0
	return b, nil
}

// StepCondition returns the two sides of M₂ ⪰ AM₁⁻¹Aᵀ for m, as dense matrices.
func (s *Study) StepCondition(m Method) (m2, least *mat.Dense, err error) {
	_, mt, err := s.metricOf(s.problem, m)
	if err != nil {
		return nil, nil, err
	}
	m2, least = s.sides(mt)
	return m2, least, nil
}

func (s *Study) sides(mt *metric.Scaled) (m2, least *mat.Dense) {
	rows, cols := s.a.Dims()
	m2, least = mat.NewDense(rows, rows, nil), mat.NewDense(rows, rows, nil)
	unit, x := make([]float64, rows), make([]float64, cols)
	for i := range rows {
		unit[i] = 1
		mt.ApplyM2(m2.RawRowView(i), unit)
		unit[i] = 0
		for j := range x {
			x[j] = m1Step(mt, j) * s.a.At(i, j)
		}
		s.problem.A.Apply(least.RawRowView(i), x)
	}
	return m2, least
}

func (s *Study) room(mt *metric.Scaled) (float64, error) {
	m2, least := s.sides(mt)
	margin := m2.RawMatrix()
	floats.AddScaled(margin.Data, -0.5, least.RawMatrix().Data)
	values, err := decompose(mat.NewSymDense(margin.Rows, margin.Data), nil)
	if err != nil {
		return 0, err
	}
	return values[0], nil
}
