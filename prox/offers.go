package prox

import (
	"math"
	"reflect"
	"slices"
)

// Canonical returns the same function as f, in the type that offers the most:
// a [Piecewise] for L1, SquaredL2, LinearBox, Point and Zero, a [Paired] for
// L21, and a [Concat] for Blocks. Those types do not offer the interfaces
// themselves, because a type that embeds one and overrides its Prox would
// inherit claims that are false.
func Canonical(f Function) Function {
	switch f := f.(type) {
	case Zero:
		return Piecewise{}
	case L1:
		return Piecewise{Center: f.Center, MinSlope: []float64{-f.Weight}, MaxSlope: []float64{f.Weight}}
	case SquaredL2:
		return Piecewise{Center: f.Center, Smoothing: []float64{1 / f.Weight}, MinSlope: minusInf, MaxSlope: plusInf}
	case LinearBox:
		return Piecewise{MinSlope: f.Slope, MaxSlope: f.Slope, Lower: []float64{f.Lower}, Upper: []float64{f.Upper}}
	case Point:
		return Piecewise{Lower: or(f.Center, zeros), Upper: or(f.Center, zeros)}
	case L21:
		return pairNorm{l21}
	case Blocks:
		return f.concat()
	}
	if value, ok := dereference(f); ok {
		return Canonical(value)
	}
	return f
}

func dereference(f Function) (value Function, ok bool) {
	switch f := f.(type) {
	case *Zero:
		return Zero{}, true
	case *L21:
		return L21{}, true
	case *L1:
		return *f, true
	case *SquaredL2:
		return *f, true
	case *LinearBox:
		return *f, true
	case *Point:
		return *f, true
	case *Blocks:
		return *f, true
	case *Concat:
		return *f, true
	case *Piecewise:
		return *f, true
	}
	return nil, false
}

// Sliceable is a separable function that threads can share.
type Sliceable interface {
	Separable
	// Slice returns the terms of the coordinates from ≤ i < to, or nil if it cannot.
	Slice(from, to int) Separable
}

// Paired is a sum of functions of the pairs (xᵢ, xᵢ₊ₙ), for x of size 2n: a
// [Grouped] of two planes.
type Paired interface {
	Function
	// ProxConjugatePair is Prox for f* on pair i, with one step for both.
	ProxConjugatePair(a, b, step float64, i int) (float64, float64)
	// PairWeight returns w if the function is w·L21, and otherwise 0.
	PairWeight() float64
}

// Bounded is a function that is +Inf outside a set. As g it is a constraint:
// the distance to the set counts in the violation, not in the objective.
type Bounded interface {
	// Domain returns that set, or nil for the whole space.
	Domain() Set
}

// Lipschitz is a function whose slopes are limited. A solver moves a multiplier
// into the set of slopes to get a finite lower bound.
type Lipschitz interface {
	// ConjugateDomain returns the set on which f* is finite, or nil for the whole space.
	ConjugateDomain() Set
}

// StronglyConvex is a function that knows its modulus.
type StronglyConvex interface {
	// Convexity returns the largest μ for which f − (μ/2)‖·‖² is convex, or 0.
	Convexity() float64
}

// Sized is a function that knows its units, from which τ is chosen.
type Sized interface {
	// Sizes describes the function on vectors of n entries.
	Sizes(n int) Sizes
}

// Sizes are typical magnitudes for one coordinate. Each is 0 if there is none.
type Sizes struct {
	Mean, Largest float64 // of the data that x is compared with
	Slope         float64 // of a subgradient, if those are bounded
	Curvature     float64 // of the second derivative
}

func sizesOf(data []float64) (s Sizes) {
	for _, v := range data {
		s = s.including(math.Abs(v))
	}
	s.Mean /= float64(max(len(data), 1))
	return s
}

// including adds a size to Mean, for the caller to divide. It avoids max, which is
// slow on floats.
func (s Sizes) including(size float64) Sizes {
	s.Mean += size
	if size > s.Largest {
		s.Largest = size
	}
	return s
}

// DomainOf returns f's Domain, or nil if it offers none.
func DomainOf(f Function) Set {
	if parts := partsOf(f); parts != nil {
		return parts.product(DomainOf)
	}
	if f, ok := f.(Bounded); ok {
		return f.Domain()
	}
	return nil
}

// ConjugateDomainOf returns f's ConjugateDomain, or nil if it offers none.
func ConjugateDomainOf(f Function) Set {
	if parts := partsOf(f); parts != nil {
		return parts.product(ConjugateDomainOf)
	}
	if f, ok := f.(Lipschitz); ok {
		return f.ConjugateDomain()
	}
	return nil
}

// ConvexityOf returns f's Convexity, or NaN if it offers none.
func ConvexityOf(f Function) float64 {
	if f, ok := f.(StronglyConvex); ok {
		return f.Convexity()
	}
	return math.NaN()
}

// SizesOf returns f's Sizes, or zeros if it offers none.
func SizesOf(f Function, n int) Sizes {
	if parts := partsOf(f); parts != nil {
		return parts.sizes(n)
	}
	if f, ok := f.(Sized); ok {
		return f.Sizes(n)
	}
	return Sizes{}
}

// CenterOf returns the data that f compares its argument with: one value, or one for each
// coordinate. It is nil if there is none, or f is from another package.
func CenterOf(f Function) []float64 {
	switch f := Canonical(f).(type) {
	case Piecewise:
		return f.Center
	case groupNorm:
		return f.center
	case pairNorm:
		return f.center
	case Ball:
		return f.Center
	case Poisson:
		return f.Counts
	case wrappedSeparable:
		return CenterOf(f.wrapped)
	case wrapped:
		if own := CenterOf(f.f); own != nil {
			return zip(own, f.center, plus)
		}
		return f.center
	}
	return nil
}

// BuiltIn reports whether f is made only of this package's functions, which need no checking.
func BuiltIn(f Function) bool {
	switch f := Canonical(f).(type) {
	case Concat:
		return !slices.ContainsFunc(f, func(part Part) bool { return !BuiltIn(part.Function) })
	case wrapped:
		return BuiltIn(f.f)
	case wrappedSeparable:
		return BuiltIn(f.f)
	}
	return reflect.Indirect(reflect.ValueOf(f)).Type().PkgPath() == reflect.TypeFor[Zero]().PkgPath()
}
