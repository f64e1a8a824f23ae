package terms

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// Scales are the typical sizes of a problem's quantities, for one coordinate.
// Each follows a change of units exactly, so what is built on them is scale-free.
type Scales struct {
	Level float64 // of the data: see [Problem.Origin]
	X     float64 // of x, from the origin
	Slope float64 // of Aᵀz
	// Curvature is the largest second derivative of the terms, or 0.
	Curvature float64
	// Force is about the most that the objective moves when every entry of x moves by 1.
	Force float64
	F     prox.Sizes
	Terms []TermScales
}

// TermScales are the scales of one term.
type TermScales struct {
	prox.Sizes         // with the data taken from the origin
	Distance   float64 // from the origin's image to the term's set
	Norm       float64 // an estimate of ‖Aₖ‖
	Gain       float64 // the size of an entry of Aₖx over that of x
	Z          float64 // of the multiplier
}

// Scales reads the data once. It takes a product only with an operator that offers neither
// its entries nor its norm, or where the data has an offset.
func (p *Problem) Scales() Scales {
	s := Scales{F: prox.SizesOf(p.F, p.Cols)}
	s.Level, s.F.Largest = p.level()
	return p.scalesFrom(s, p.Origin(s.Level))
}

// ScalesAt is Scales with x as the origin, for data whose offset is not one number.
func (p *Problem) ScalesAt(x []float64) Scales {
	s := Scales{F: prox.SizesOf(p.F, p.Cols)}
	s.F.Largest, _ = Term{G: p.F, End: p.Cols}.offsets(x)
	// That x nearly meets a constraint, or fits one term, says nothing of its size.
	for _, t := range p.Terms {
		if image := make([]float64, t.Rows()); !t.Constraint() {
			t.A.Apply(image, x)
			mean, _ := t.offsets(image)
			s.F.Largest = max(s.F.Largest, mean*math.Sqrt(float64(t.Rows())/float64(p.Cols))/firstInRange(EstimateNorm(t.A), 1))
		}
	}
	s.F.Largest = firstInRange(s.F.Largest, reach(p.F, x, p.Cols), p.Scales().X)
	return p.scalesFrom(s, x)
}

func (p *Problem) scalesFrom(s Scales, origin []float64) Scales {
	var fromData, curvature float64
	// A bound that the origin meets may be far beyond the solution, so the nearest is only a last resort.
	least, nearestBound := cmp.Or(s.F.Slope, math.Inf(1)), reach(p.F, origin, p.Cols)
	clearances := make([]float64, len(p.Terms))
	for index, t := range p.Terms {
		k, image := TermScales{Sizes: prox.SizesOf(t.G, t.Rows()), Norm: EstimateNorm(t.A)}, t.imageOf(origin)
		k.Gain = k.Norm * math.Sqrt(float64(p.Cols)/float64(t.Rows()))
		if t.Constraint() || origin != nil && Data(t.G) != nil {
			k.Mean, k.Distance = t.offsets(image)
		}
		if k.Norm > 0 {
			fromData, curvature = max(fromData, k.Mean/t.dataGain(k.Gain)), curvature+k.Curvature*k.Norm*k.Norm
			least = min(least, cmp.Or(k.Slope*k.Norm*k.Norm/k.Gain, math.Inf(1)))
			nearestBound = min(nearestBound, reach(t.G, image, t.Rows())/k.Gain)
		}
		s.Terms, clearances[index] = append(s.Terms, k), clearance(t.G, image, t.Rows())
	}
	s.Curvature, curvature = curvature, cmp.Or(s.F.Curvature, curvature)
	s.X = firstInRange(s.F.Largest, fromData, min(least/curvature, nearestBound), nearestBound, math.Abs(s.Level), 1)
	s.Slope = firstInRange(s.balancedSlope(), curvature*s.X, 1)
	s.Force = float64(p.Cols) * max(s.F.Slope, s.F.Curvature*s.X)
	for k := range s.Terms {
		t := &s.Terms[k]
		t.Z = firstInRange(t.Slope, s.Slope*t.Gain/(t.Norm*t.Norm), 1)
		t.Gain = firstInRange(t.Gain, t.Mean/s.X, 1)
		if _, isEquation := p.Terms[k].Target(); p.Terms[k].Constraint() && !isEquation {
			// A bound that is barely broken says little of Ax, and one that is far off matters only if Ax gets there.
			t.Mean = max(t.Mean, t.Gain*s.X, min(clearances[k], 1e4*t.Gain*s.X))
		}
		s.Force += float64(p.Terms[k].Rows()) * max(t.Z, t.Curvature*t.Gain*s.X) * max(t.Gain, t.Norm)
	}
	return s
}

// balancedSlope is the size of Aᵀz where the terms balance: that of the second strongest, since
// no other can match the strongest. A curved term or a broken constraint matches any,
// unless it is negligible.
func (s Scales) balancedSlope() float64 {
	slopes, curved := []float64{0, s.F.Slope}, 0.0
	if s.F.Slope == 0 {
		curved = s.F.Curvature * s.X
	}
	for _, t := range s.Terms {
		switch {
		case t.Norm == 0:
		case t.Slope > 0:
			slopes = append(slopes, t.Slope*t.Norm*t.Norm/t.Gain)
		case t.Distance > 0:
			curved = math.Inf(1)
		default:
			curved = max(curved, t.Curvature*t.Norm*t.Norm*s.X)
		}
	}
	slices.Sort(slopes)
	strongest, second := slopes[len(slopes)-1], slopes[len(slopes)-2]
	if second == 0 || curved > second {
		return strongest
	}
	return second
}

// dataGain is the size of the term's data over that of an x that fits it. Solving a Poisson
// equation sums the data along about a quarter of the grid's side.
func (t Term) dataGain(gain float64) float64 {
	if g, _ := t.Poisson(); t.Cycles() {
		return 4 * g.H / float64(max(g.Rows, g.Cols))
	}
	return gain
}

func firstInRange(values ...float64) float64 { return values[slices.IndexFunc(values, InRange)] }

// EstimateNorm returns about ‖A‖. It takes products only with an operator that offers neither
// its entries nor its norm.
func EstimateNorm(a linops.Operator) float64 {
	squared := 0.0
	for _, part := range Parts(a) {
		switch part := part.(type) {
		case linops.OnGrid:
			squared += gridNormSquared(part.Grid())
		case *linops.Stencil:
			squared += stencilNormSquared(part)
		case linops.Matrix:
			squared += matrixNormSquared(part)
		default:
			squared += linops.NormSquared(part)
		}
	}
	return math.Sqrt(squared)
}

// gridNormSquared takes every edge to have the mean weight.
func gridNormSquared(g linops.Grid) float64 {
	weight := 1.0
	if g.Transposed {
		weight = g.H
	} else if g.Weights != nil {
		weight = floats.Sum(g.Weights) / float64(len(g.Weights))
	}
	return 8 * weight * weight
}

// matrixNormSquared is the larger of two lower bounds on ‖A‖²: ‖A·1‖²/n, which is
// close for a matrix with no negative entry, and the mean squared singular value.
func matrixNormSquared(a linops.Matrix) float64 {
	rows, cols := a.Dims()
	ones := slices.Repeat([]float64{1}, cols)
	var onOnes, squares float64
	for i := range rows {
		_, values := a.Row(i)
		sum := kernel.Fastest.Dot(values, ones[:len(values)])
		onOnes, squares = onOnes+sum*sum, squares+kernel.Fastest.Dot(values, values)
	}
	return max(onOnes/float64(cols), squares/float64(min(rows, cols)))
}

// stencilNormSquared is ‖A‖₁‖A‖∞ away from the borders, with each tap at its mean weight.
func stencilNormSquared(s *linops.Stencil) float64 {
	rows, _ := s.Dims()
	points := s.Grid().Size()
	columns, most := map[int]float64{}, 0.0
	for plane := range rows / points {
		sizes, row := make([]float64, len(s.Taps(plane))), 0.0
		for k, t := range s.Taps(plane) {
			if sizes[k] = math.Abs(t.Weight); t.Weights != nil {
				sizes[k] *= floats.Norm(t.Weights, 1) / float64(points)
			}
			for axis, length := range s.Grid() {
				sizes[k] *= min(1, float64(t.To[axis]-t.From[axis])/float64(max(length-2, 1)))
			}
			row += sizes[k]
		}
		for k, t := range s.Taps(plane) {
			columns[t.First] += sizes[k] * row
			most = max(most, columns[t.First])
		}
	}
	return most
}
