package lab

import (
	"math"
	"slices"
	"sort"
)

// Levels of detail for a trace. With detail d it holds every iteration below
// 2d, and about d stretches for each factor of e after that.
const (
	ScreenDetail = 256
	FileDetail   = 4096
)

// A run has levelled off when doubling its iterations gained under a tenth.
const (
	levelAfter = 500
	levelRatio = 0.9
)

// Point is the state of a run after one iteration.
type Point struct {
	Iteration int
	Seconds   float64
	Passes    float64 // over A, so far; NaN in a saved run that did not count them
	Objective float64
	Gap       float64
	Violation float64
	Tau       float64
	Error     float64 // of x against the truth, relative; 0 where it was not measured, and in a saved run
}

// Trace is a run's history in rising order of iteration. It is shared with the
// run, which only appends, so it must not be written to.
type Trace []Point

// recorder thins a run's points geometrically. Of each stretch of iterations it
// keeps the last, and the extremes that a line through the ends would hide.
type recorder struct {
	detail int
	kept   Trace

	open     bool // a stretch has begun
	end      int  // its last iteration
	last     Point
	extremes [4]Point // least and greatest gap, least and greatest violation
}

func (r *recorder) add(p Point) {
	e := &r.extremes
	if !r.open {
		r.open, r.end = true, p.Iteration+max(1, p.Iteration/r.detail)-1
		*e = [4]Point{p, p, p, p}
	}
	if p.Gap < e[0].Gap {
		e[0] = p
	} else if p.Gap > e[1].Gap {
		e[1] = p
	}
	if p.Violation < e[2].Violation {
		e[2] = p
	} else if p.Violation > e[3].Violation {
		e[3] = p
	}
	r.last = p
	if p.Iteration >= r.end {
		r.flush()
	}
}

// flush closes the open stretch.
func (r *recorder) flush() {
	if !r.open {
		return
	}
	r.open = false
	start := len(r.kept)
	if start > 0 {
		r.keepExtremes(r.kept[start-1], r.last)
	}
	r.kept = append(r.kept, r.last)
	added := r.kept[start:]
	slices.SortFunc(added, func(a, b Point) int { return a.Iteration - b.Iteration })
	added = slices.CompactFunc(added, func(a, b Point) bool { return a.Iteration == b.Iteration })
	r.kept = r.kept[:start+len(added)]
}

func (r *recorder) keepExtremes(from, to Point) {
	for _, p := range r.extremes[:2] {
		if !between(p.Gap, from.Gap, to.Gap) {
			r.kept = append(r.kept, p)
		}
	}
	for _, p := range r.extremes[2:] {
		if !between(p.Violation, from.Violation, to.Violation) {
			r.kept = append(r.kept, p)
		}
	}
}

func between(v, a, b float64) bool { return math.IsNaN(v) || min(a, b) <= v && v <= max(a, b) }

// rescale multiplies the seconds after origin by factor. Such points belong to
// the slice that just ended, so nobody else has seen them.
func (r *recorder) rescale(origin, factor float64) {
	scale := func(p *Point) {
		if p.Seconds > origin {
			p.Seconds = origin + (p.Seconds-origin)*factor
		}
	}
	for i := len(r.kept) - 1; i >= 0 && r.kept[i].Seconds > origin; i-- {
		scale(&r.kept[i])
	}
	for i := range r.extremes {
		scale(&r.extremes[i])
	}
	scale(&r.last)
}

func (r *recorder) trace() Trace { return slices.Clip(r.kept) }

// Thinned returns the points that a run with that level of detail would have kept.
func (t Trace) Thinned(detail int) Trace {
	r := recorder{detail: detail}
	for _, p := range t {
		r.add(p)
	}
	r.flush()
	return r.trace()
}

// levelled reports whether the second half of the run improved little on the
// first. A constrained run must bring down its violation as well as its gap.
func (t Trace) levelled(constrained bool) bool {
	if len(t) == 0 || t[len(t)-1].Iteration < levelAfter {
		return false
	}
	after := func(iteration int) int {
		return sort.Search(len(t), func(i int) bool { return t[i].Iteration > iteration })
	}
	// The worst of each stretch is compared: a gap that changes sign passes
	// through zero, which says nothing about progress.
	worst := func(part Trace) float64 {
		most := math.Inf(-1)
		for _, p := range part {
			most = max(most, distance(p.Gap, p.Violation, constrained))
		}
		return most
	}
	end := t[len(t)-1].Iteration
	before, since := worst(t[after(end*3/8):after(end/2)]), worst(t[after(end*3/4):])
	return !math.IsInf(since, 0) && since > levelRatio*before && since < before/levelRatio
}
