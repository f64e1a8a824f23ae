package certify

import (
	"math"
	"slices"

	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Differences that fall into more parts than this are not used for repairs.
const mostParts = 16

// pivot returns a term of differences whose multiplier has room to move, or −1.
func pivot(p *terms.Problem) int {
	return slices.IndexFunc(p.Terms, func(t terms.Term) bool { return t.Differences() && absorbing(t.G, t.Rows()) })
}

// balancesMean reports whether a term's multiplier can take up what that of differences cannot.
func balancesMean(t terms.Term) bool { return !t.Differences() && absorbing(t.G, t.Rows()) }

// flowSolver finds a q with Aᵀq = r, for the differences A. It overwrites r, and also returns
// the most that no flow could balance.
type flowSolver interface {
	solve(r []float64) (q []float64, left float64)
}

// poissonRepair moves the other terms' multipliers along Aₖ·1, on each connected part, so
// that what is left for the differences to balance adds up to 0 there.
type poissonRepair struct {
	pivot   terms.Term
	norm    float64 // of its operator
	flows   flowSolver
	weights []float64 // that the flows leave out, or nil

	labels     []int32     // the part of each entry of x
	directions [][]float64 // in z; nil if they cannot do it
	adjoints   [][]float64 // Aᵀ times those
	inverse    mat.Dense   // of the adjoints' totals by part
	totals     []float64
}

// newPoissonRepair returns nil if the differences offer no Poisson solve.
func (c *Certifier) newPoissonRepair() *poissonRepair {
	index := pivot(c.Problem.Problem)
	t, parts := c.Terms[index], 0
	s := &poissonRepair{pivot: t, norm: c.Scales.Terms[index].Norm}
	if d := t.Edges(); d != nil && (d.Weights == nil || floats.Min(d.Weights) > 0) {
		s.flows, s.weights, s.labels, parts = newFlows(c.Machine, d), d.Weights, make([]int32, c.Cols), max(d.Layers, 1)
		for j := range s.labels {
			s.labels[j] = int32(j / (d.Rows * d.Cols))
		}
	} else if flows := newGraphFlows(c.Machine, t); flows != nil {
		s.flows = flows
		s.labels, parts = components(terms.MatrixOf(t.A))
	}
	if s.flows == nil || parts > mostParts {
		return nil
	}
	s.totals = make([]float64, parts)
	totals := mat.NewDense(parts, parts, nil)
	for part := range parts {
		direction, adjoint := c.NewDual(), c.NewPrimal()
		for j, label := range s.labels {
			if int(label) == part {
				adjoint[j] = 1
			}
		}
		c.a.Apply(direction, adjoint)
		for k, t := range c.Terms {
			weight := c.Scales.Terms[k].Z / c.Scales.Terms[k].Gain
			if t.Constraint() && len(c.Terms) > 2 || !absorbing(t.G, t.Rows()) {
				weight = 0 // a bound that is far off would make any multiplier dear
			}
			floats.Scale(weight, t.Of(direction))
		}
		c.a.Adjoint(adjoint, direction)
		totals.SetCol(part, s.sumByPart(adjoint))
		s.directions, s.adjoints = append(s.directions, direction), append(s.adjoints, adjoint)
	}
	if s.inverse.Inverse(totals) != nil {
		s.directions = nil
	}
	return s
}

func (s *poissonRepair) sumByPart(v []float64) []float64 {
	if clear(s.totals); len(s.totals) == 1 {
		s.totals[0] = floats.Sum(v)
		return s.totals
	}
	for j, label := range s.labels {
		s.totals[label] += v[j]
	}
	return s.totals
}

// repairByPoisson moves y = −Aᵀz to the nearest slope of f, and z with it.
func (c *Certifier) repairByPoisson() bool {
	s, r := c.poisson, c.x
	c.Copy(r, c.y)
	c.slopes.Project(c.y, c.y)
	c.Combine(r, 1, r, -1, c.y)
	size := c.Norm(r) + c.Norm(c.y) + c.Norm(s.pivot.Of(c.z))*s.norm
	s.sumByPart(r)
	for part, direction := range s.directions {
		along := floats.Dot(s.inverse.RawRowView(part), s.totals)
		c.Combine(c.z, 1, c.z, along, direction)
		c.Combine(r, 1, r, -along, s.adjoints[part])
	}
	q, left := s.flows.solve(r)
	if s.weights != nil {
		floats.Div(q, s.weights)
	}
	c.Combine(s.pivot.Of(c.z), 1, s.pivot.Of(c.z), 1, q)
	return left <= 1e-13*size*math.Sqrt(float64(c.Cols))
}
