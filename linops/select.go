package linops

import "slices"

// mostCopies is how many planes a selection may have and still be a [Stencil].
const mostCopies = 64

// Select returns the operator that copies pieces out of an x of cols entries, one after
// another. Each has the shape of plane, which with no axes is one entry, and piece k starts
// at starts[k]. It is a [Window], a [Stencil] if the pieces are a few whole planes of x, or else [Sparse].
func Select(cols int, plane Shape, starts []int) Operator {
	points := plane.Size()
	if len(starts) == 1 {
		return Window(cols, starts[0], points)
	}
	if !wholePlanes(cols, plane, starts) {
		return selection(cols, points, starts)
	}
	taps := make([]Tap, len(starts))
	for k, start := range starts {
		taps[k] = wholeTap(plane, k, start, 1)
	}
	return newStencil(plane, len(starts), cols, taps)
}

// Scatter returns the transpose of [Select]: it adds piece k of its input to the result, from starts[k] on.
func Scatter(rows int, plane Shape, starts []int) Operator {
	points := plane.Size()
	if !wholePlanes(rows, plane, starts) {
		t := selection(rows, points, starts).transposed()
		return &Sparse{rows: t.rows, cols: t.cols, rowStart: t.rowStart, columns: t.columns, values: t.values}
	}
	taps := make([]Tap, len(starts))
	for k, start := range starts {
		taps[k] = wholeTap(plane, start/points, k*points, 1)
	}
	return newStencil(plane, rows/points, len(starts)*points, taps)
}

// CopiesPlanes reports whether so many whole planes are few and large enough for [Select] to make a [Stencil].
func CopiesPlanes(planes int, plane Shape) bool {
	return len(plane) > 0 && planes <= min(mostCopies, plane.Size())
}

func wholePlanes(size int, plane Shape, starts []int) bool {
	points := plane.Size()
	return CopiesPlanes(len(starts), plane) && size%points == 0 && !slices.ContainsFunc(starts, func(start int) bool { return start%points != 0 })
}

func selection(cols, points int, starts []int) *Sparse {
	s := Identity(len(starts) * points)
	s.cols = cols
	for i := range s.columns {
		s.columns[i] = int32(starts[i/points] + i%points)
	}
	return s
}
