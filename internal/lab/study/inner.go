package study

import (
	"context"
	"math"
	"slices"

	"github.com/saddle/saddle/solve"
)

// InnerErrors is the worst ‖ε‖/‖Δz‖ of a run's first steps, for each of several p.
// It is empty if M₂ is diagonal, or there is no such z-step.
type InnerErrors struct {
	Tau    float64 // the fixed τ of every curve
	P      []float64
	Curves []InnerCurve // the selected run's iterator comes last; FISTA stands for Exact

	// Proved is c(p) for the selected iterator, or nil if no step of it has one.
	Proved []float64
	// InRange is the error at the step that Proved is for. It is nil if that is
	// the run's own step.
	InRange []float64
}

// InnerCurve is the error of one iterator, at its own step size.
type InnerCurve struct {
	Inner solve.Inner
	Error []float64
}

// runsToTolerance is true of a normalized method whose inner iterator takes no p.
func runsToTolerance(m solve.Method) bool { return m.Value("innertol") != "" }

func (b *bench) innerErrors(ctx context.Context, m solve.Method, tau float64) (*InnerErrors, error) {
	e := &InnerErrors{Tau: tau}
	if m.Inner == "" || !m.HasZStep() {
		return e, nil
	}
	e.P = []float64{1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30}
	if m.Tau = tau; runsToTolerance(m) {
		m.Inner = solve.FISTA
	}
	for _, choice := range solve.Inners() {
		other := m
		other.Inner = solve.Inner(choice.Name)
		if !choice.HasP || other == m || !other.HasZStep() || other.Validate(b.reduced) != nil {
			continue
		}
		measured, _, err := b.curve(ctx, other, e.P, false)
		if err != nil {
			return nil, err
		}
		e.Curves = append(e.Curves, InnerCurve{other.Inner, measured})
	}
	own, proved, err := b.curve(ctx, m, e.P, false)
	e.Curves = append(e.Curves, InnerCurve{m.Inner, own})
	if err == nil && math.IsInf(proved[0], 1) && m.Inner != solve.FISTA {
		e.InRange, proved, err = b.curve(ctx, m, e.P, true)
	}
	if err != nil {
		return nil, err
	}
	if e.Proved = proved; slices.Contains(proved, math.Inf(1)) {
		e.Proved, e.InRange = nil, nil
	}
	return e, nil
}

func (b *bench) curve(ctx context.Context, m solve.Method, ps []float64, inRange bool) (measured, proved []float64, err error) {
	const outerSteps = 30
	measured, proved = make([]float64, len(ps)), make([]float64, len(ps))
	err = b.do(ctx, func(ctx context.Context) (err error) {
		for i := 0; i < len(ps) && err == nil; i++ {
			m.P = int(ps[i])
			measured[i], proved[i], err = b.study.InnerErrorAt(ctx, m, outerSteps, inRange)
		}
		return err
	})
	return measured, proved, err
}
