package blocks

import (
	"maps"
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/mat"
)

// footprint describes the rows that some planes of a stencil have at one point, which are
// one group.
type footprint struct {
	planes []int
	taps   [][]linops.Tap // by plane
	// Groups whose points differ by multiples of these, axis by axis, share no column.
	periods []int
	// bound is at least λmax(A_b·A_bᵀ), where no tap's Weights exceed 1.
	bound    float64
	weighted bool
}

// newFootprint fails if the planes read planes of x that overlap.
func newFootprint(s *linops.Stencil, planes []int) (f footprint, ok bool) {
	f = footprint{planes: planes, periods: slices.Repeat([]int{1}, len(s.Grid()))}
	var all []linops.Tap
	for _, plane := range planes {
		f.taps, all = append(f.taps, s.Taps(plane)), append(all, s.Taps(plane)...)
	}
	for _, a := range all {
		f.weighted = f.weighted || a.Weights != nil
		for _, b := range all {
			if apart := a.First - b.First; apart > 0 && apart < s.Grid().Size() {
				return f, false
			}
			for axis := range f.periods {
				if a.First == b.First {
					f.periods[axis] = max(f.periods[axis], a.Shift[axis]-b.Shift[axis]+1)
				}
			}
		}
	}
	f.bound = f.gramBound()
	return f, true
}

// gramBound is λmax(BBᵀ), where B has the largest size that each entry takes at any point.
func (f footprint) gramBound() float64 {
	sizes := make([]map[int]float64, len(f.taps))
	for k, taps := range f.taps {
		plain := map[int]float64{} // taps with no Weights and one offset have boxes apart
		sizes[k] = map[int]float64{}
		for _, t := range taps {
			if t.Weights == nil {
				plain[t.Offset] = max(plain[t.Offset], math.Abs(t.Weight))
			} else {
				sizes[k][t.Offset] += math.Abs(t.Weight)
			}
		}
		for offset, size := range plain {
			sizes[k][offset] += size
		}
	}
	gram := mat.NewSymDense(len(sizes), nil)
	for k, own := range sizes {
		for other := range k + 1 {
			for _, offset := range slices.Sorted(maps.Keys(own)) {
				gram.SetSym(k, other, gram.At(k, other)+own[offset]*sizes[other][offset])
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, false) {
		return mat.Trace(gram)
	}
	return slices.Max(eigen.Values(nil))
}

// heaviest returns the largest size of the taps' Weights at a point, where nil is 1.
func (f footprint) heaviest(point int) (most float64) {
	for _, taps := range f.taps {
		for k := range taps {
			weight := 1.0
			if taps[k].Weights != nil {
				weight = math.Abs(taps[k].Weights[point])
			}
			if weight > most {
				most = weight
			}
		}
	}
	return most
}
