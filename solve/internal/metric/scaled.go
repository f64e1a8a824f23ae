package metric

import (
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
)

// Scaled is a metric at the present τ, with the settings that modify M₂.
type Scaled struct {
	Metric
	Steps
	Ridge    float64 // is added to M₂
	Overstep float64 // divides M₂ before that

	// M1 is the diagonal of M₁, and Step its inverse. Each may be one value for all.
	M1, Step []float64
	Parts    []*Part

	machine *compute.Machine
	work    []float64 // as long as x, made on first need
}

// Part is a block of M₂ at the present τ: diag(Weights) + Scale·BBᵀ.
type Part struct {
	Block
	First, End int
	Weights    []float64 // may be one value for all
	Scale      float64
	B          *compute.Operator

	normSquared float64
}

// NewScaled returns m at the given τ.
func NewScaled(m Metric, ridge, overstep, tau float64, machine *compute.Machine) *Scaled {
	n := max(len(m.Columns), 1)
	s := &Scaled{Metric: m, Ridge: ridge, Overstep: overstep, M1: make([]float64, n), Step: make([]float64, n), machine: machine}
	first := 0
	for _, b := range m.Blocks {
		rows, _ := b.A.Dims()
		s.Parts = append(s.Parts, &Part{
			Block: b, First: first, End: first + rows, Weights: make([]float64, max(len(b.Diagonal), 1)), B: machine.Operator(b.A, false),
		})
		first += rows
	}
	s.Set(Plain(tau))
	return s
}

// Set changes τ.
func (s *Scaled) Set(steps Steps) {
	s.Steps = steps
	balance := Plain(1)
	if s.Balanced {
		balance = steps
	}
	for j := range s.M1 {
		s.M1[j] = entry(s.Columns, j)/balance.Primal + s.Identity/steps.Primal
		s.Step[j] = 1 / s.M1[j]
	}
	for _, p := range s.Parts {
		for i := range p.Weights {
			p.Weights[i] = s.Ridge + (balance.Dual*entry(p.Diagonal, i)+steps.Dual*p.Scalar)/s.Overstep
		}
		p.Scale = steps.Dual * p.Gram / s.Overstep
	}
}

func entry(values []float64, i int) float64 {
	if values == nil {
		return 0
	}
	return values[i]
}

// Of returns the block's part of a vector with an entry for each row of A.
func (p *Part) Of(z []float64) []float64 { return z[p.First:p.End] }

// Largest returns an upper bound on the block's largest eigenvalue.
func (p *Part) Largest() float64 {
	if p.Gram > 0 && p.normSquared == 0 {
		p.normSquared = linops.NormSquared(p.A)
	}
	return slices.Max(p.Weights) + p.Scale*p.normSquared
}

// Largest returns an upper bound on λmax(M₂).
func (s *Scaled) Largest() (largest float64) {
	for _, p := range s.Parts {
		largest = max(largest, p.Largest())
	}
	return OrOne(largest)
}

func (s *Scaled) adjoint(p *Part, v []float64) []float64 {
	if s.work == nil {
		_, cols := p.A.Dims()
		s.work = make([]float64, cols)
	}
	p.B.Adjoint(s.work, p.Of(v))
	return s.work
}

// ApplyM2 sets dst = M₂·v.
func (s *Scaled) ApplyM2(dst, v []float64) {
	for _, p := range s.Parts {
		base := compute.Zero
		if p.Gram > 0 {
			s.machine.Scale(p.Scale, s.adjoint(p, v))
			base = p.Of(dst)
			p.B.Apply(base, s.work)
		}
		s.machine.MulAdd(p.Of(dst), base, 1, p.Of(v), p.Weights)
	}
}

// NormM1 returns ‖v‖_M₁.
func (s *Scaled) NormM1(v []float64) float64 {
	return math.Sqrt(s.machine.Distance(v, compute.Zero, s.M1))
}

// NormM2 returns ‖v‖_M₂.
func (s *Scaled) NormM2(v []float64) float64 {
	sum := 0.0
	for _, p := range s.Parts {
		sum += s.machine.Distance(p.Of(v), compute.Zero, p.Weights)
		if p.Gram > 0 {
			sum += p.Scale * s.machine.Distance(s.adjoint(p, v), compute.Zero, compute.One)
		}
	}
	return math.Sqrt(sum)
}

// Passes returns the passes over A of a z-step that takes so many on each Gram block.
func (s *Scaled) Passes(rounds float64) float64 {
	var work, all float64
	for _, p := range s.Parts {
		entries := float64(p.B.Entries)
		if all += entries; p.Gram > 0 {
			entries *= rounds
		}
		work += entries
	}
	return work / all
}
