package tuning

import (
	"math"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Constants set the automatic τ. Starting high and coming down often beats any fixed
// τ: a large τ settles the broad shapes, and a small one the details.
type Constants struct {
	Start    float64 // the first τ; in the table, as a multiple of the problem's unit
	Balance  float64 // the ‖Δz‖_M₂/‖Δx‖_M₁ at which τ stays
	Gain     float64 // the power of the imbalance by which τ moves
	Rise     float64 // the factor by which τ may exceed Start
	Interval int     // the least iterations between updates
}

// Family is what the constants need to know of a method.
type Family string

// The families.
const (
	Scalar      Family = "scalar"      // M₂ is a multiple of I
	Gram        Family = "gram"        // M₂ has Gram blocks, solved roughly
	Relaxed     Family = "relaxed"     // and the steps relaxed
	Accelerated Family = "accelerated" // τ has its own schedule, and needs only a start
	Solved      Family = "solved"      // and solved closely, by multigrid or by lines
	Summed      Family = "summed"      // M₁ has column sums too
	Sweep       Family = "sweep"
	Stochastic  Family = "stochastic"
	Columns     Family = "columns"
)

// Key picks a row of the table.
type Key struct {
	Shape  Shape
	Family Family
}

// Table holds the fitted constants; TestFitTau in package solve fits them. A shape
// with no row for a family takes the row of General.
var Table = map[Key]Constants{
	{Kinked, Scalar}:       {0.8, 0.6, 0.18, 10, 5},
	{Kinked, Gram}:         {0.4, 0.55, 0.45, 10, 5},
	{Curved, Scalar}:       {0.4, 1, 0.2, 10, 5},
	{Curved, Gram}:         {0.2, 0.07, 0.12, 10, 5},
	{Linear, Scalar}:       {1, 0.5, 0.5, 1e4, 5},
	{Linear, Gram}:         {0.7, 0.5, 0.65, 1e4, 5},
	{Partial, Scalar}:      {0.8, 0.6, 0.18, 10, 5},
	{Partial, Gram}:        {1.2, 0.55, 0.35, 10, 5},
	{Partial, Relaxed}:     {1.3, 0.51, 0.46, 10, 5},
	{Equation, Scalar}:     {2, 2, 0.082, 10, 5},
	{Equation, Gram}:       {4, 0.25, 0.1, 10, 5},
	{Equation, Solved}:     {4, 0.25, 0.18, 10, 5},
	{Mixed, Scalar}:        {1.7, 0.85, 0.39, 1e3, 5},
	{Mixed, Gram}:          {2.8, 0.6, 0.34, 1e3, 5},
	{Curved, Relaxed}:      {0.5, 0.022, 0.12, 10, 5},
	{Coupled, Relaxed}:     {0.85, 0.074, 0.2, 100, 5},
	{General, Relaxed}:     {0.57, 0.16, 0.2, 100, 5},
	{Curved, Solved}:       {30, 0.11, 0.44, 1e4, 3},
	{Kinked, Solved}:       {0.51, 0.5, 0.87, 1e4, 3},
	{Viewed, Sweep}:        {30, 0.45, 0.4, 100, 2},
	{Viewed, Scalar}:       {1.7, 0.85, 0.39, 1e3, 5},
	{Viewed, Gram}:         {2.8, 0.6, 0.34, 1e3, 5},
	{Viewed, Stochastic}:   {7.4e-5, 0.084, 0.3, 1e5, 5},
	{General, Accelerated}: {10, 0, 0, 0, 0},
	{General, Scalar}:      {1.5, 0.7, 0.45, 1e3, 5},
	{General, Gram}:        {1.3, 0.86, 0.32, 1e3, 5},
	{General, Solved}:      {1, 0.5, 0.5, 1e4, 3},
	{General, Summed}:      {14, 0.83, 0.38, 100, 5},
	{General, Sweep}:       {4.5, 0.16, 0.13, 100, 2},
	{General, Stochastic}:  {0.1, 0.39, 0.3, 1e3, 5},
	{General, Columns}:     {1, 1, 0.5, 1e6, 5},
}

// KeyOf returns the row of the table for a problem.
func KeyOf(p *terms.Problem, family Family) Key {
	key := Key{ShapeOf(p), family}
	if _, ok := Table[key]; !ok {
		key.Shape = General
	}
	return key
}

// For returns the constants for a problem, with Start in its units.
func For(p *compute.Problem, family Family) Constants {
	shape, c := ShapeOf(p.Problem), Table[KeyOf(p.Problem, family)]
	unit := p.Scales.X / p.Scales.Slope
	switch {
	case family == Columns:
		// τ is a pure number there, and 1 is exact for least squares.
		if unit = 1; p.Quadratic() {
			c.Start, c.Gain = 1, 0
		}
	case shape == Curved:
		unit = 1 / prox.ConvexityOf(p.Fit())
	case p.Scales.Curvature > 0 && shape != Kinked && shape != Linear && shape != Partial && shape != Equation:
		// A curved term wants τ near 1/curvature, and one with kinks near X/Slope.
		unit = math.Sqrt(unit / p.Scales.Curvature)
	}
	if !terms.InRange(unit) {
		unit = 1
	}
	c.Start *= unit
	return c
}
