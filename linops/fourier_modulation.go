package linops

import (
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
)

// Modulation returns the operator that multiplies a complex x of n entries by the weights
// re + i·im, entry by entry, and gives a complex result of the given size. x and the weights
// each repeat to that size, as a picture does for MRI's coils and a mask for their samples.
// im is nil for real weights. Vectors are laid out as for [Fourier].
func Modulation(size, n int, re, im []float64) Operator { return modulation{size, n, re, im} }

type modulation struct {
	size, n int
	re, im  []float64
}

func (m modulation) Check() error {
	if w := len(m.re); m.n < 1 || w < 1 || m.size < 1 || m.size%m.n != 0 || m.size%w != 0 || m.im != nil && len(m.im) != w {
		return fmt.Errorf("the modulation has %d inputs, and weights of %d and %d parts, want each to repeat to %d", m.n, w, len(m.im), m.size)
	}
	return nil
}

func (m modulation) Dims() (rows, cols int)   { return 2 * m.size, 2 * m.n }
func (m modulation) Apply(dst, x []float64)   { m.ApplyOn(nil, dst, x) }
func (m modulation) Adjoint(dst, y []float64) { m.AdjointOn(nil, dst, y) }

// visit calls piece for runs of results, inputs and weights that start at i, j and w.
// The runs of one input are visited in order, by one task.
func (m modulation) visit(team Team, piece func(i, j, w, length int)) {
	const chunk = 4096
	runTasks(team, (m.n+chunk-1)/chunk, func(task int) {
		from, to := task*chunk, min(task*chunk+chunk, m.n)
		for base := 0; base < m.size; base += m.n {
			for i, end := range segments(base+from, base+to, len(m.re)) {
				piece(i, i-base, i%len(m.re), end-i)
			}
		}
	})
}

// addProduct adds (re + sign·i·im)·src to dst, for the weights from w on.
func (m modulation) addProduct(dstRe, dstIm, srcRe, srcIm []float64, w int, sign float64) {
	k, n := kernel.Fastest, len(dstRe)
	k.MulAdd(dstRe, dstRe, srcRe[:n], m.re[w:w+n], 1)
	k.MulAdd(dstIm, dstIm, srcIm[:n], m.re[w:w+n], 1)
	if m.im != nil {
		k.MulAdd(dstRe, dstRe, srcIm[:n], m.im[w:w+n], -sign)
		k.MulAdd(dstIm, dstIm, srcRe[:n], m.im[w:w+n], sign)
	}
}

func (m modulation) ApplyOn(team Team, dst, x []float64) {
	m.visit(team, func(i, j, w, length int) {
		re, im := dst[i:][:length], dst[m.size+i:][:length]
		clear(re)
		clear(im)
		m.addProduct(re, im, x[j:], x[m.n+j:], w, 1)
	})
}

func (m modulation) AdjointOn(team Team, dst, y []float64) {
	clear(dst)
	m.visit(team, func(i, j, w, length int) {
		m.addProduct(dst[j:][:length], dst[m.n+j:][:length], y[i:], y[m.size+i:], w, -1)
	})
}

func (m modulation) weight(i int) (re, im float64) {
	if i %= len(m.re); m.im != nil {
		im = m.im[i]
	}
	return m.re[i], im
}

// NormSquared is exact, since the columns are orthogonal.
func (m modulation) NormSquared() float64 {
	squares := make([]float64, m.n)
	for i := range m.size {
		re, im := m.weight(i)
		squares[i%m.n] += re*re + im*im
	}
	return slices.Max(squares) * roundingMargin
}

func (m modulation) AbsoluteSums() (byRow, byColumn []float64) {
	byRow, byColumn = make([]float64, m.size), make([]float64, m.n)
	for i := range m.size {
		re, im := m.weight(i)
		byRow[i] = math.Abs(re) + math.Abs(im)
		byColumn[i%m.n] += byRow[i]
	}
	return slices.Repeat(byRow, 2), slices.Repeat(byColumn, 2)
}
