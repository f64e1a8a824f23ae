package linops

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/fft"
)

// Fourier returns the centred, orthonormal transform of the last two axes of a complex
// array: NumPy's fftshift(fft2(ifftshift(x), norm="ortho")). A complex vector holds all
// its real parts, and then all its imaginary parts.
func Fourier(shape Shape) Operator {
	f := fourier{size: shape.Size()}
	if n := len(shape); n >= 2 && slices.Min(shape) > 0 {
		f.rows, f.cols = shape[n-2], shape[n-1]
		f.down, f.across = fft.Along(shape[n-2:], 0), fft.Along(shape[n-2:], 1)
	}
	return f
}

type fourier struct {
	size, rows, cols int
	down, across     *fft.Transform
}

func (f fourier) Check() error {
	if f.down == nil {
		return fmt.Errorf("the Fourier transform has %d entries, want two axes or more and at least one entry", f.size)
	}
	return nil
}

func (f fourier) Dims() (rows, cols int)   { return 2 * f.size, 2 * f.size }
func (f fourier) NormSquared() float64     { return roundingMargin }
func (f fourier) Apply(dst, x []float64)   { f.ApplyOn(nil, dst, x) }
func (f fourier) Adjoint(dst, y []float64) { f.AdjointOn(nil, dst, y) }

func (f fourier) ApplyOn(team Team, dst, x []float64) {
	f.transform(team, dst[:f.size], dst[f.size:], x[:f.size], x[f.size:])
}

// AdjointOn swaps the parts, which conjugates the matrix. It is symmetric already.
func (f fourier) AdjointOn(team Team, dst, y []float64) {
	f.transform(team, dst[f.size:], dst[:f.size], y[f.size:], y[:f.size])
}

func (f fourier) transform(team Team, toRe, toIm, re, im []float64) {
	points := f.rows * f.cols
	runTasks(team, f.size/points, func(plane int) {
		scratch := kernel.Borrow(2 * points)
		defer scratch.Return()
		first, a, b := plane*points, scratch.Values[:points], scratch.Values[points:]
		f.roll(a, re[first:], f.rows/2, f.cols/2, 1)
		f.roll(b, im[first:], f.rows/2, f.cols/2, 1)
		f.across.Forward(a, b)
		f.down.Forward(a, b)
		scale := 1 / math.Sqrt(float64(points))
		f.roll(toRe[first:], a, f.rows-f.rows/2, f.cols-f.cols/2, scale)
		f.roll(toIm[first:], b, f.rows-f.rows/2, f.cols-f.cols/2, scale)
	})
}

// roll sets dst[i, j] = scale·src[i + down, j + across], wrapping round.
func (f fourier) roll(dst, src []float64, down, across int, scale float64) {
	for i := range f.rows {
		to, from := dst[i*f.cols:][:f.cols], src[(i+down)%f.rows*f.cols:][:f.cols]
		floats.ScaleTo(to[:f.cols-across], scale, from[across:])
		floats.ScaleTo(to[f.cols-across:], scale, from[:across])
	}
}

// AbsoluteSums rests on |cos| + |sin| ≤ √2.
func (f fourier) AbsoluteSums() (byRow, byColumn []float64) {
	byRow = slices.Repeat([]float64{math.Sqrt(float64(2 * f.rows * f.cols))}, 2*f.size)
	return byRow, slices.Clone(byRow)
}

func runTasks(team Team, n int, task func(int)) {
	if team != nil {
		team.Run(n, task)
		return
	}
	for i := range n {
		task(i)
	}
}

// Chain returns the product A·B, applied in turn, and takes ‖A‖·‖B‖ for its norm. That
// costs no products, and is exact if a factor is orthogonal, as [Fourier] is.
func Chain(a, b Operator) Operator { return chain{product{a, b}} }

type chain struct{ product }

func (c chain) NormSquared() float64 { return NormSquared(c.a) * NormSquared(c.b) }

func (c chain) ApplyOn(team Team, dst, x []float64) {
	c.chain(dst, x, threaded(c.b, team).Apply, threaded(c.a, team).Apply)
}

func (c chain) AdjointOn(team Team, dst, y []float64) {
	c.chain(dst, y, threaded(c.a, team).Adjoint, threaded(c.b, team).Adjoint)
}

// threaded returns a with its products on the team, if it can use one.
func threaded(a Operator, team Team) Operator {
	if t, ok := a.(Threaded); ok {
		return teamed{a, t, team}
	}
	return a
}

type teamed struct {
	Operator
	threaded Threaded
	team     Team
}

func (t teamed) Apply(dst, x []float64)   { t.threaded.ApplyOn(t.team, dst, x) }
func (t teamed) Adjoint(dst, y []float64) { t.threaded.AdjointOn(t.team, dst, y) }
