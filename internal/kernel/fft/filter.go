package fft

import "github.com/saddle/saddle/internal/kernel"

// Filter is a cyclic convolution along some axes of an array. It is safe for concurrent use.
//
// It transforms one axis after another, and then back. The last is transformed, multiplied
// by the spectrum and transformed back while its panel is in the cache.
type Filter struct {
	transforms []*Transform
	spectrum   []float64 // in the last transform's panels
	reversed   []int32   // its order after a second forward transform, which stands for the inverse
}

// NewFilter returns the filter with the given response to an impulse at the origin, which
// it overwrites. The axes must have lengths that [FastLength] returns.
func NewFilter(shape, axes []int, response []float64) *Filter {
	f, re, im, scale := &Filter{}, response, make([]float64, len(response)), 1.0
	stride := len(response)
	for axis, n := range shape {
		if stride /= n; len(f.transforms) < len(axes) && axes[len(f.transforms)] == axis {
			f.transforms, scale = append(f.transforms, Along(shape, axis)), scale/float64(n)
			continue
		}
		// Every slice across this axis has the same spectrum.
		for i := range re {
			re[i] = re[i-i/stride%n*stride]
		}
	}
	kernel.Fastest.Combine(re, re, im, scale, 0)
	for _, t := range f.transforms {
		t.Forward(re, im)
	}
	last := f.transforms[len(axes)-1]
	n := last.plan.n
	f.spectrum = make([]float64, last.Panels()*n*point)
	for panel := range last.Panels() {
		at := last.panelAt(panel)
		at.gather(f.spectrum[panel*n*point:], re, im)
	}
	for k := range n {
		f.reversed = append(f.reversed, last.plan.order[(n-k)%n])
	}
	return f
}

// Phases counts the steps of the filter, which must be run in order.
func (f *Filter) Phases() int { return 2*len(f.transforms) - 1 }

// Run takes one of the given number of parts of a phase. Threads may take a part each.
func (f *Filter) Run(phase int, re, im []float64, part, parts int) {
	middle := len(f.transforms) - 1
	t := f.transforms[min(phase, 2*middle-phase)]
	from, to := part*t.Panels()/parts, (part+1)*t.Panels()/parts
	switch {
	case phase < middle:
		t.ForwardRange(re, im, from, to)
	case phase > middle:
		t.ForwardRange(im, re, from, to)
	default:
		f.multiply(t, re, im, from, to)
	}
}

func (f *Filter) multiply(t *Transform, re, im []float64, from, to int) {
	size := t.plan.scratch()
	scratch := kernel.Borrow(2 * size)
	defer scratch.Return()
	lines, product := scratch.Values[:size], scratch.Values[size:]
	for panel := from; panel < to; panel++ {
		at := t.panelAt(panel)
		at.gather(lines, re, im)
		kernel.Fastest.MultiplyPoints(product, t.plan.transform(lines), f.spectrum[panel*size:], t.plan.order)
		at.scatter(re, im, t.plan.transform(product), f.reversed)
	}
}
