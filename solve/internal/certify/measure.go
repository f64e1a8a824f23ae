package certify

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"gonum.org/v1/gonum/floats"
)

// epsilon is the spacing of float64s, as a share of their size.
const epsilon = 0x1p-52

// Measures describe a point. See the fields of the same names in package stopping.
type Measures struct{ Objective, Rounding, Allowance, Violation, Priced float64 }

// RoughRounding overestimates Rounding and Allowance from the scales and the largest entry
// of x, which takes no product. Under constraints it is +Inf.
func (c *Certifier) RoughRounding(at Iterate, objective float64) float64 {
	if c.Constrained() {
		return math.Inf(1)
	}
	if c.y == nil {
		c.y = c.NewPrimal()
	}
	at.Primal(c.y)
	largest := max(floats.Max(c.y), -floats.Min(c.y))
	return epsilon * (largest*c.Scales.Force + 4*math.Abs(objective))
}

// Measure evaluates x afresh, or the iterate's if x is nil, and prices it by the iterate's z.
func (c *Certifier) Measure(x []float64, at Iterate) (m Measures) {
	if c.prepare(); x == nil {
		at.Primal(c.x)
	} else {
		copy(c.x, x)
	}
	at.Dual(c.z)
	c.a.Apply(c.ax, c.x)
	f := c.FShards.Value(c.x)
	g, _ := c.TermValues(c.ax)
	m.Objective = f + g
	if c.Constrained() {
		m.Violation, m.Priced = c.violations()
	}

	// Rounding moves an entry of Ax by about ε·|A||x|, and its term by the slope times that.
	noise := c.spareZ
	absolute(c.y, c.x)
	c.absApply(noise, c.y)
	c.project(c.ax, c.ax)
	copy(c.spareX, c.x)
	m.Rounding = 2*(math.Abs(f)+math.Abs(g)) + c.sensitivity(c.FShards, c.slopes, c.Scales.F, c.spareX, c.y)
	for k, t := range c.Terms {
		m.Rounding += c.sensitivity(c.GShards[k], c.termSlopes[k], c.Scales.Terms[k].Sizes, t.Of(c.ax), t.Of(noise))
	}
	m.Rounding *= epsilon
	m.Allowance = m.Rounding + epsilon*c.Dot(absolute(c.z, c.z), noise)
	return m
}

func absolute(dst, v []float64) []float64 {
	for i, entry := range v {
		dst[i] = math.Abs(entry)
	}
	return dst
}

// sensitivity returns Σ|slopeᵢ|·sizeᵢ for the slopes of a function within rounding of a point
// in its domain. They are prox_σf*(σ·point), for a large σ. It overwrites the point.
func (c *Certifier) sensitivity(f *compute.Function, slopes prox.Set, sizes prox.Sizes, point, size []float64) float64 {
	mean := floats.Sum(size) / float64(len(size))
	sigma := cmp.Or(sizes.Slope/(epsilon*mean), 1e6*sizes.Curvature)
	if mean == 0 || !(sigma > 0 && sigma < 1e200) {
		return 0
	}
	floats.Scale(sigma, point)
	c.step[0] = sigma
	if f.ProxConjugate(point, c.step[:]); slopes != nil {
		slopes.Project(point, point)
	}
	return floats.Dot(absolute(point, point), size)
}

// violations measures how Ax breaks the constraints. A row's own size is its entries times
// the distances of x from its data, so neither an offset nor a far bound inflates it.
func (c *Certifier) violations() (worst, priced float64) {
	c.project(c.spareZ, c.ax)
	scratch := kernel.Borrow(c.Rows)
	defer scratch.Return()
	broken := floats.SubTo(scratch.Values, c.ax, c.spareZ)
	for _, t := range c.Terms {
		priced += math.Abs(c.Dot(t.Of(c.z), t.Of(broken)))
	}
	c.absApply(c.spareZ, absolute(c.y, c.x))
	for i, noise := range c.spareZ {
		broken[i] = math.Abs(broken[i]) - 2*repaired*noise
	}
	typical := c.distancesToData(c.y)
	for j, column := range c.columnSizes() {
		c.y[j] += typical / column
	}
	c.absApply(c.spareZ, c.y)
	for i, size := range c.spareZ {
		if broken[i] > 0 {
			worst = max(worst, broken[i]/size)
		}
	}
	return worst, priced
}

// distancesToData sets dst to the distance of each entry of x from the nearest of 0, the origin,
// and f's center and bounds. It returns their mean, in the units of an average column.
func (c *Certifier) distancesToData(dst []float64) (typical float64) {
	f, _ := c.F.(prox.Piecewise)
	for j, column := range c.columnSizes() {
		x, p := c.x[j], f.At(j)
		dst[j] = min(math.Abs(x), math.Abs(x-c.Scales.Level), math.Abs(x-p.Center), math.Abs(x-p.Lower), math.Abs(x-p.Upper))
		typical += dst[j] * column
	}
	return typical / float64(c.Cols)
}

// MeasureAt is [compute.Problem.MeasureAt] in room that is there.
func (c *Certifier) MeasureAt(x []float64) (objective, violation float64) {
	if x == nil {
		return c.Problem.MeasureAt(nil)
	}
	c.prepareDual()
	c.a.Apply(c.z, x)
	return c.Problem.Measure(c.FShards.Value(x), c.z, 0)
}
