package prox

import (
	"cmp"
	"fmt"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// wrapped is weight·f(x − center), for an f with no such settings of its own.
type wrapped struct {
	f      Function
	weight float64
	center []float64
}

// wrappedSeparable is wrapped, for a separable f.
type wrappedSeparable struct{ wrapped }

func wrap(f Function, weight float64, center []float64) Function {
	w := wrapped{f, weight, center}
	if _, ok := f.(Separable); ok {
		return wrappedSeparable{w}
	}
	return w
}

func checkWeight(weight float64) error {
	if !(weight > 0) || !finite(weight) {
		return fmt.Errorf("the weight is %g, want a finite number of 0 or more", weight)
	}
	return nil
}

func (w wrapped) Check(size int) error {
	return cmp.Or(checkWeight(w.weight), checkVector("the center", w.center, size), Check(w.f, size))
}

func (w wrapped) Value(x []float64) float64 {
	if w.center == nil {
		return w.weight * w.f.Value(x)
	}
	offset := kernel.Borrow(len(x))
	defer offset.Return()
	return w.weight * w.f.Value(floats.SubTo(offset.Values, x, w.center))
}

// Conjugate is weight·f*(y/weight) + ⟨center, y⟩.
func (w wrapped) Conjugate(y []float64) float64 {
	scaled := kernel.Borrow(len(y))
	defer scaled.Return()
	for i, v := range y {
		scaled.Values[i] = v / w.weight
	}
	return w.weight*w.f.Conjugate(scaled.Values) + dot(w.center, y)
}

func (w wrapped) Prox(dst, x, step []float64) {
	steps := kernel.Borrow(len(x))
	defer steps.Return()
	for i, v := range x {
		dst[i], steps.Values[i] = v-at(w.center, i), w.weight*step[i]
	}
	w.f.Prox(dst, dst, steps.Values)
	if w.center != nil {
		floats.Add(dst, w.center)
	}
}

func (w wrapped) Domain() Set          { return moved(DomainOf(w.f), 1, w.center) }
func (w wrapped) ConjugateDomain() Set { return moved(ConjugateDomainOf(w.f), w.weight, nil) }
func (w wrapped) Convexity() float64   { return w.weight * ConvexityOf(w.f) }

func (w wrapped) Sizes(n int) Sizes {
	s, center := SizesOf(w.f, n), sizesOf(w.center)
	return Sizes{s.Mean + center.Mean, s.Largest + center.Largest, w.weight * s.Slope, w.weight * s.Curvature}
}

func (w wrappedSeparable) ProxConjugate(dst, y, step []float64, first int) {
	steps := kernel.Borrow(len(y))
	defer steps.Return()
	for i, v := range y {
		dst[i], steps.Values[i] = (v-step[i]*at(w.center, first+i))/w.weight, step[i]/w.weight
	}
	w.f.(Separable).ProxConjugate(dst, dst, steps.Values, first)
	floats.Scale(w.weight, dst)
}

func (w wrappedSeparable) Slice(from, to int) Separable {
	f, ok := w.f.(Sliceable)
	if !ok {
		return nil
	}
	part := f.Slice(from, to)
	if part == nil {
		return nil
	}
	if w.f = part; w.center != nil {
		w.center = w.center[from:to]
	}
	return w
}
