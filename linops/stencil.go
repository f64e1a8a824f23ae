package linops

import (
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/kernel"
)

// Stencil is an operator on a grid of any dimension whose rows are alike but for a
// shift, as those of a gradient are. Its output is planes, each with an entry for every
// point of the grid, and each the sum of some taps. It stores no entries.
//
// [Difference] and [SymmetricGradient] make one. [Multiply], [Add], [Scale] and [Join]
// keep it one beside another, a [Gradient], a [Diagonal] or a [Window].
type Stencil struct {
	grid                 Shape
	strides              []int
	points, planes, cols int
	taps                 []Tap // by plane
	starts               []int // of each plane's taps

	axes     []int // if this is a gradient along those axes, perhaps weighted
	normOnce sync.Once
	norm     float64
}

// Tap adds Weight·Weights[p]·x[Offset + p] to an output plane, at each point p of a box.
type Tap struct {
	Plane    int
	First    int   // where the plane that it reads starts in x
	Shift    []int // from the point to the one that it reads
	Offset   int   // First, plus Shift as a distance in x
	From, To []int // the box, by axis
	Weight   float64
	Weights  []float64 // nil, or one for each point

	cut int // the last axis that the box does not cover, or 0
}

// At returns the tap's entry at a point of its box.
func (t *Tap) At(point int) float64 {
	if t.Weights == nil {
		return t.Weight
	}
	return t.Weight * t.Weights[point]
}

// Grid returns the shape of a plane.
func (s *Stencil) Grid() Shape { return s.grid }

// Taps returns those of an output plane. They must not be changed.
func (s *Stencil) Taps(plane int) []Tap { return s.taps[s.starts[plane]:s.starts[plane+1]] }

// Axes returns the axes that are differenced, if the stencil is a [Difference] or a multiple
// of its rows, and otherwise nil.
func (s *Stencil) Axes() []int { return s.axes }

// Differences reports whether each row is a multiple of the difference of two entries of x.
func (s *Stencil) Differences() bool {
	for plane := range s.planes {
		taps := s.Taps(plane)
		if len(taps) == 0 {
			continue
		}
		a, b := taps[0], taps[len(taps)-1]
		if len(taps) != 2 || a.Weight != -b.Weight || !slices.Equal(a.From, b.From) || !slices.Equal(a.To, b.To) || !sameWeights(a.Weights, b.Weights) {
			return false
		}
	}
	return true
}

func sameWeights(a, b []float64) bool { return len(a) == len(b) && (a == nil || &a[0] == &b[0]) }

// Dims returns the shape of the matrix.
func (s *Stencil) Dims() (rows, cols int) { return s.planes * s.points, s.cols }

// Entries counts the matrix's entries.
func (s *Stencil) Entries() (count int) {
	for _, t := range s.taps {
		size := 1
		for axis := range s.grid {
			size *= t.To[axis] - t.From[axis]
		}
		count += size
	}
	return count
}

// holds reports whether a point is within a tap's box on the first so many axes.
func (s *Stencil) holds(t *Tap, point, axes int) bool {
	for axis, length := range s.grid[:axes] {
		if t.To[axis]-t.From[axis] < length {
			if i := point / s.strides[axis] % length; i < t.From[axis] || i >= t.To[axis] {
				return false
			}
		}
	}
	return true
}

// runs yields the ranges of consecutive points of a tap's box within [from, to).
func (s *Stencil) runs(t *Tap, from, to int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		from, to := max(from, 0), min(to, s.points)
		stride := s.strides[t.cut]
		period := stride * s.grid[t.cut]
		for base := from / period * period; base < to; base += period {
			first, end := max(from, base+t.From[t.cut]*stride), min(to, base+t.To[t.cut]*stride)
			if first < end && s.holds(t, base, t.cut) && !yield(first, end) {
				return
			}
		}
	}
}

// AddTo adds scale times the tap's entries, from a point on, times src to dst.
func (t *Tap) AddTo(k *kernel.Set, dst, src []float64, point int, scale float64) {
	if t.Weights == nil {
		k.Combine(dst, dst, src, 1, scale*t.Weight)
	} else {
		k.MulAdd(dst, dst, src, t.Weights[point:point+len(dst)], scale*t.Weight)
	}
}

// stencilChunk is how many entries get all their taps before the next do.
const stencilChunk = 2048

// Apply sets dst = A·x.
func (s *Stencil) Apply(dst, x []float64) { s.ApplyRange(dst, x, 0, s.planes*s.points) }

// Adjoint sets dst = Aᵀ·y.
func (s *Stencil) Adjoint(dst, y []float64) { s.AdjointRange(dst, y, 0, s.cols) }

// ApplyRange is Apply, but sets only dst[from:to].
func (s *Stencil) ApplyRange(dst, x []float64, from, to int) {
	for from, to := range segments(from, to, stencilChunk) {
		clear(dst[from:to])
		for k := s.starts[from/s.points]; k < s.starts[(to-1)/s.points+1]; k++ {
			t := &s.taps[k]
			base := t.Plane * s.points
			for first, end := range s.runs(t, from-base, to-base) {
				t.AddTo(kernel.Fastest, dst[base+first:base+end], x[t.Offset+first:], first, 1)
			}
		}
	}
}

// AdjointRange is Adjoint, but sets only dst[from:to].
func (s *Stencil) AdjointRange(dst, y []float64, from, to int) {
	for from, to := range segments(from, to, stencilChunk) {
		clear(dst[from:to])
		for k := range s.taps {
			t := &s.taps[k]
			for first, end := range s.runs(t, from-t.Offset, to-t.Offset) {
				t.AddTo(kernel.Fastest, dst[t.Offset+first:t.Offset+end], y[t.Plane*s.points+first:], first, 1)
			}
		}
	}
}

// Abs returns the stencil of the sizes of the taps' entries.
func (s *Stencil) Abs() *Stencil {
	taps := slices.Clone(s.taps)
	for k := range taps {
		t := &taps[k]
		if t.Weight = math.Abs(t.Weight); t.Weights != nil && slices.Min(t.Weights) < 0 {
			t.Weights = slices.Clone(t.Weights)
			for i, w := range t.Weights {
				t.Weights[i] = math.Abs(w)
			}
		}
	}
	return newStencil(s.grid, s.planes, s.cols, taps)
}

// AbsoluteSums returns Σⱼ|Aᵢⱼ| and Σᵢ|Aᵢⱼ|.
func (s *Stencil) AbsoluteSums() (byRow, byColumn []float64) {
	rows, cols := s.Dims()
	abs, ones := s.Abs(), slices.Repeat([]float64{1}, max(rows, cols))
	byRow, byColumn = make([]float64, rows), make([]float64, cols)
	abs.Apply(byRow, ones)
	abs.Adjoint(byColumn, ones)
	return byRow, byColumn
}

// NormSquared is exact for a plain gradient, and otherwise that of any signed matrix.
func (s *Stencil) NormSquared() float64 {
	s.normOnce.Do(func() {
		if s.axes == nil || slices.ContainsFunc(s.taps, func(t Tap) bool { return t.Weights != nil }) {
			s.norm = spectralBound(s)
			return
		}
		for _, axis := range s.axes {
			s.norm += pathNormSquared(s.grid[axis]) * roundingMargin
		}
		if len(s.taps) > 0 {
			s.norm *= s.taps[0].Weight * s.taps[0].Weight
		}
	})
	return s.norm
}
