package prox

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// partsOf returns the canonical parts of a function that is cut into some, and otherwise nil.
func partsOf(f Function) Concat {
	if blocks, ok := f.(Blocks); ok {
		f = blocks.concat()
	}
	parts, _ := f.(Concat)
	parts = slices.Clone(parts)
	for k := range parts {
		parts[k].Function = Canonical(parts[k].Function)
	}
	return parts
}

// productSet has a set for each part of a vector. nil is the whole space.
type productSet struct {
	sizes []int
	sets  []Set
}

// product returns the set that is each part's own, or nil if none has one.
func (f Concat) product(setOf func(Function) Set) Set {
	var p productSet
	for _, part := range f {
		p.sizes, p.sets = append(p.sizes, part.Size), append(p.sets, setOf(part.Function))
	}
	if !slices.ContainsFunc(p.sets, func(s Set) bool { return s != nil }) {
		return nil
	}
	return p
}

func (p productSet) Project(dst, x []float64) {
	for k, n := range p.sizes {
		if copy(dst[:n], x); p.sets[k] != nil {
			p.sets[k].Project(dst[:n], dst[:n])
		}
		dst, x = dst[n:], x[n:]
	}
}

func (p productSet) Gauge(x []float64) (gauge float64) {
	for k, n := range p.sizes {
		if p.sets[k] != nil {
			gauge = max(gauge, p.sets[k].Gauge(x[:n]))
		}
		x = x[n:]
	}
	return gauge
}

func (p productSet) Support(y []float64) (value, rest float64) {
	for k, n := range p.sizes {
		own, beyond := 0.0, floats.Norm(y[:n], 2)
		if p.sets[k] != nil {
			own, beyond = p.sets[k].Support(y[:n])
		}
		value, rest, y = value+own, math.Hypot(rest, beyond), y[n:]
	}
	return value, rest
}

// sizes are the parts' means.
func (f Concat) sizes(n int) (all Sizes) {
	for _, part := range f {
		s, share := SizesOf(part.Function, part.Size), float64(part.Size)/float64(n)
		all = Sizes{all.Mean + share*s.Mean, max(all.Largest, s.Largest), all.Slope + share*s.Slope, all.Curvature + share*s.Curvature}
	}
	return all
}
