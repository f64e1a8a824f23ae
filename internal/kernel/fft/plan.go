package fft

import (
	"math"
	"math/cmplx"

	"github.com/saddle/saddle/internal/kernel"
)

// plan transforms a panel of n points.
type plan struct {
	n      int
	stages []stage
	// Where a panel holds each entry at first, and each frequency in the end.
	natural, order []int32

	// Bluestein's algorithm takes a length with larger factors as a convolution
	// with a chirp, at a fast length.
	padded          *plan
	chirp, spectrum []complex128
}

type stage struct {
	butterflies     func(panel, roots, twiddles []float64, stride int)
	roots, twiddles []float64
	stride          int
}

// factor returns the radices that divide n, and what they leave.
func factor(n int) (radices []int, rest int) {
	for _, radix := range []int{5, 3, 4, 2} {
		for ; n > 1 && n%radix == 0; n /= radix {
			radices = append(radices, radix)
		}
	}
	return radices, n
}

// root returns exp(−2πi·k/n).
func root(k, n int) complex128 { return cmplx.Rect(1, -2*math.Pi*float64(k%n)/float64(n)) }

func inTurn(n int) []int32 {
	places := make([]int32, n)
	for k := range places {
		places[k] = int32(k * point)
	}
	return places
}

func newPlan(n int) *plan {
	radices, rest := factor(n)
	if rest > 1 {
		return newBluestein(n)
	}
	p, k, m := &plan{n: n, natural: inTurn(n), order: make([]int32, n)}, kernel.Fastest, n
	byRadix := [...]func(panel, roots, twiddles []float64, stride int){2: k.Radix2, 3: k.Radix3, 4: k.Radix4, 5: k.Radix5}
	for _, radix := range radices {
		for frequency := range p.order {
			p.order[frequency] += int32(frequency / (n / m) % radix * (m / radix) * point)
		}
		m /= radix
		s := stage{butterflies: byRadix[radix], stride: m * point}
		for j := range radix {
			w := root(j, radix)
			s.roots = append(s.roots, real(w), imag(w))
		}
		for i := range m {
			for j := 1; j < radix; j++ {
				w := root(i*j, radix*m)
				s.twiddles = append(s.twiddles, real(w), imag(w))
			}
		}
		p.stages = append(p.stages, s)
	}
	return p
}

func newBluestein(n int) *plan {
	p := &plan{n: n, natural: inTurn(n), padded: newPlan(FastLength(2*n - 1))}
	m := p.padded.n
	panel := make([]float64, m*point)
	for k := range n {
		w := root(int(int64(k)*int64(k)%int64(2*n)), 2*n)
		p.chirp = append(p.chirp, w)
		// A second forward transform stands for the inverse, and reverses the order.
		p.order = append(p.order, p.padded.order[(m-k)%m])
		for _, i := range []int{k, (m - k) % m} {
			panel[i*point], panel[i*point+lanes] = real(w)/float64(m), -imag(w)/float64(m)
		}
	}
	p.padded.transform(panel)
	for _, place := range p.padded.order {
		p.spectrum = append(p.spectrum, complex(panel[place], panel[place+lanes]))
	}
	return p
}

// scratch counts the cells that transform needs.
func (p *plan) scratch() int {
	if p.padded != nil {
		return 2 * p.padded.scratch()
	}
	return p.n * point
}

// transform takes the panel at the start of scratch, and returns where it left the result.
func (p *plan) transform(scratch []float64) []float64 {
	if p.padded == nil {
		for _, s := range p.stages {
			s.butterflies(scratch[:p.n*point], s.roots, s.twiddles, s.stride)
		}
		return scratch
	}
	at := func(panel []float64, k int) *[point]float64 { return (*[point]float64)(panel[k*point:]) }
	panel, product := scratch[:p.padded.scratch()], scratch[p.padded.scratch():]
	for k, w := range p.chirp {
		kernel.ScalePoint(at(panel, k), at(panel, k), w)
	}
	clear(panel[p.n*point:])
	p.padded.transform(panel)
	for k, place := range p.padded.order {
		kernel.ScalePoint(at(product, k), at(panel, int(place)/point), p.spectrum[k])
	}
	p.padded.transform(product)
	for k, place := range p.order {
		kernel.ScalePoint(at(product, int(place)/point), at(product, int(place)/point), p.chirp[k])
	}
	return product
}
