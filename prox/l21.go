package prox

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

// L21 is f(x) = Σ ‖(xᵢ, xᵢ₊ₙ)‖₂ for x of size 2n: the total length of a field
// of plane vectors whose first components come first. It is the [GroupNorm] of two planes.
type L21 struct{}

var l21 = groupNorm{groups: Planes(2), weight: 1}

// Check wants an even size.
func (L21) Check(size int) error {
	if size%2 != 0 {
		return fmt.Errorf("the ℓ₂,₁ norm pairs its entries, but there are %d", size)
	}
	return nil
}

// Value returns f(x).
func (L21) Value(x []float64) float64 { return l21.Value(x) }

// Conjugate is the indicator of the fields with no vector longer than 1.
func (L21) Conjugate(y []float64) float64 { return l21.Conjugate(y) }

// Prox shortens each vector by its step.
func (L21) Prox(dst, x, step []float64) { l21.Prox(dst, x, step) }

// GroupNorm returns the sum of the groups' lengths, ‖x‖₂,₁. It is a [Grouped].
func GroupNorm(groups Groups) Function { return groupNorm{groups: groups, weight: 1}.offered() }

// groupNorm is weight·Σ ‖(x − center) on a group‖₂.
type groupNorm struct {
	groups Groups
	weight float64
	center []float64
}

// pairNorm is a groupNorm of two planes, which is also a Paired.
type pairNorm struct{ groupNorm }

// offered returns f in the type that offers the most.
func (f groupNorm) offered() Function {
	if f.groups.Planes() == 2 {
		return pairNorm{f}
	}
	return f
}

func (f groupNorm) scaled(weight float64) Function {
	f.weight *= weight
	return f.offered()
}

func (f groupNorm) shifted(add func(center []float64) []float64) Function {
	f.center = add(f.center)
	return f.offered()
}

// movableNorm is a groupNorm or a pairNorm.
type movableNorm interface {
	scaled(weight float64) Function
	shifted(add func(center []float64) []float64) Function
}

func (f groupNorm) Check(size int) error {
	return cmp.Or(f.groups.Check(size), checkWeight(f.weight), checkVector("the center", f.center, size))
}

// squaredLength is that of one group of x − center.
func (g Groups) squaredLength(x, center []float64, group, count int) (sum float64) {
	for k := range g.Size(group) {
		i := g.Member(group, k, count)
		d := x[i] - at(center, i)
		sum += d * d
	}
	return sum
}

func (f groupNorm) Value(x []float64) float64 {
	count := f.groups.Count(len(x))
	if planes := f.groups.Planes(); planes > 0 && f.center == nil {
		return f.weight * kernel.Fastest.GroupLengths(x, count, count, planes)
	}
	sum := 0.0
	for group := range count {
		sum += math.Sqrt(f.groups.squaredLength(x, f.center, group, count))
	}
	return f.weight * sum
}

func (f groupNorm) Conjugate(y []float64) float64 {
	if f.ConjugateDomain().Gauge(y) > 1+slack {
		return math.Inf(1)
	}
	return dot(f.center, y)
}

// Prox gives a group the length r ≥ 0 with Σ (xᵢ/(r + stepᵢ))² = 1, or 0 if there is none.
func (f groupNorm) Prox(dst, x, step []float64) {
	g, count := f.groups, f.groups.Count(len(x))
	for group := range count {
		member := func(k int) (offset, shrink float64) {
			i := g.Member(group, k, count)
			return x[i] - at(f.center, i), f.weight * step[i]
		}
		squares, least, most := 0.0, math.Inf(1), 0.0
		for k := range g.Size(group) {
			offset, shrink := member(k)
			squares, least, most = squares+offset*offset, min(least, shrink), max(most, shrink)
		}
		r := max(0, math.Sqrt(squares)-most)
		if least < most {
			r = secularRoot(g.Size(group), r, member)
		}
		for k := range g.Size(group) {
			i := g.Member(group, k, count)
			offset, shrink := member(k)
			dst[i] = at(f.center, i) + offset*r/(r+shrink)
		}
	}
}

func (f groupNorm) Groups() Groups { return f.groups }

func (f groupNorm) ProxConjugateGroup(y []float64, step float64, group int) {
	squares := 0.0
	for k := range y {
		if f.center != nil {
			y[k] -= step * f.center[f.groups.Member(group, k, f.groups.Count(len(f.center)))]
		}
		squares += y[k] * y[k]
	}
	if length := math.Sqrt(squares); length > f.weight {
		for k := range y {
			y[k] *= f.weight / length
		}
	}
}

func (f groupNorm) GroupWeight() float64 {
	if f.center != nil {
		return 0
	}
	return f.weight
}

func (f groupNorm) ConjugateDomain() Set { return groupBalls{f.groups, f.weight} }
func (groupNorm) Convexity() float64     { return 0 }

func (f groupNorm) Sizes(int) Sizes {
	sizes := sizesOf(f.center)
	sizes.Slope = f.weight
	return sizes
}

func (f pairNorm) ProxConjugatePair(a, b, step float64, i int) (float64, float64) {
	y := [2]float64{a, b}
	f.ProxConjugateGroup(y[:], step, i)
	return y[0], y[1]
}

func (f pairNorm) PairWeight() float64 { return f.GroupWeight() }

// groupBalls is the vectors with no group longer than the radius.
type groupBalls struct {
	groups Groups
	radius float64
}

func (s groupBalls) Project(dst, x []float64) {
	count := s.groups.Count(len(x))
	if copy(dst, x); s.groups.Planes() > 0 {
		kernel.Fastest.ProjectGroups(dst, count, count, s.groups.Planes(), s.radius)
		return
	}
	for group := range count {
		share := s.radius / max(s.radius, math.Sqrt(s.groups.squaredLength(dst, nil, group, count)))
		for k := range s.groups.Size(group) {
			dst[s.groups.Member(group, k, count)] *= share
		}
	}
}

func (s groupBalls) Gauge(x []float64) float64 {
	count, planes, longest := s.groups.Count(len(x)), s.groups.Planes(), 0.0
	for group := range count {
		squares := 0.0
		for i := group; planes > 0 && i < len(x); i += count {
			squares += x[i] * x[i]
		}
		if planes == 0 {
			squares = s.groups.squaredLength(x, nil, group, count)
		}
		if squares > longest {
			longest = squares
		}
	}
	return math.Sqrt(longest) / s.radius
}

func (s groupBalls) Support(y []float64) (value, rest float64) {
	return groupNorm{groups: s.groups, weight: s.radius}.Value(y), 0
}
