// Package engine holds the iterates of a method and takes its steps, for any terms.
package engine

import "github.com/saddle/saddle/solve/internal/metric"

// Engine takes one kind of step, w ← Tw, on w = (x, z). It starts at 0.
type Engine interface {
	// Step returns its work in passes over A.
	Step() (passes float64)
	// Measure returns the objective and the violation after a step.
	Measure() (objective, violation float64)
	Primal(dst []float64)
	Dual(dst []float64)
	Set(x, z []float64)
	// State returns the engine's own vectors. All are affine in w, so an affine
	// combination of states is a state.
	State() [][]float64
	SetSteps(steps metric.Steps)
	NewMeter() Meter
}

// Meter returns ‖Δx‖_M₁ and ‖Δz‖_M₂ since it was last called, or from 0.
type Meter func() (primal, dual float64)

// Reweigher is an engine that can give each coordinate its own share of τ.
type Reweigher interface {
	// Reweigh follows how each has moved since the last call. It is for a restart.
	Reweigh()
}
