package blocks

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
)

// segmentPlan lays out a stretch of a bundle's lines in its scratch: first the lines of v
// that the taps reach, then z, and then y, the multipliers under way.
type segmentPlan struct {
	ofV, ofZ   []linePlaces
	remainders []remainderPlan
	y, cells   int
}

// linePlaces says where the scratch holds the entries from a line's start + first on.
type linePlaces struct {
	first  int
	places []int32
}

// remainderPlan is the groups of one colour: their z, member by member, and a run for each tap.
type remainderPlan struct {
	z, cells         int
	inY, inV, counts []int32
	weights          []float64
}

// bundleSegment is the most points of a line at once, so that the scratch stays in the L1 cache.
const bundleSegment = 64

func (v *stencil) planSegments(f footprint, taps [][]*linops.Tap) []segmentPlan {
	plans := make([]segmentPlan, (v.length+bundleSegment-1)/bundleSegment)
	for k := range plans {
		plans[k] = v.planSegment(f, taps, k*v.length/len(plans), (k+1)*v.length/len(plans))
	}
	return plans
}

// planSegment is for the points [first, end) of a line.
func (v *stencil) planSegment(f footprint, taps [][]*linops.Tap, first, end int) (p segmentPlan) {
	last := len(v.grid) - 1
	period := f.periods[last]
	// next is the first point from i on with a remainder, and count how many there are up to end.
	next := func(i, remainder int) int { return i + ((remainder-i)%period+period)%period }
	count := func(i, end int) int32 { return int32(max(end-i+period-1, 0) / period * kernel.Lanes) }
	// lay gives the next cells to those of a line's entries from i on, a period apart.
	lay := func(line linePlaces, i int) {
		for ; i < len(line.places); i += period {
			line.places[i], p.cells = int32(p.cells), p.cells+kernel.Lanes
		}
	}

	for _, span := range reached(slices.Concat(taps...), last, first, end) {
		line := linePlaces{span.from, make([]int32, span.to-span.from)}
		for i := range period {
			lay(line, i)
		}
		p.ofV = append(p.ofV, line)
	}
	placeInV := func(entry int) int32 {
		k := slices.IndexFunc(p.ofV, func(l linePlaces) bool { return entry >= l.first && entry < l.first+len(l.places) })
		return p.ofV[k].places[entry-p.ofV[k].first]
	}
	for _, plane := range f.planes {
		p.ofZ = append(p.ofZ, linePlaces{plane*v.grid.Size() + first, make([]int32, end-first)})
	}
	most := 0
	for remainder := range period {
		r, start := remainderPlan{z: p.cells}, next(first, remainder)
		for member, line := range p.ofZ {
			for _, t := range taps[member] {
				if from, to := next(max(first, t.From[last]), remainder), min(end, t.To[last]); from < to {
					r.inY, r.inV = append(r.inY, int32(p.cells-r.z)+count(start, from)), append(r.inV, placeInV(t.Offset+from))
					r.counts, r.weights = append(r.counts, count(from, to)), append(r.weights, t.Weight)
				}
			}
			lay(line, start-first)
		}
		r.cells = p.cells - r.z
		p.remainders, most = append(p.remainders, r), max(most, r.cells)
	}
	p.y, p.cells = p.cells, p.cells+most
	return p
}

// span is the entries [from, to) of v, counted from the start of the line that is visited.
type span struct{ line, from, to int }

// reached returns what the points [first, end) read of each line of v.
func reached(taps []*linops.Tap, last, first, end int) (spans []span) {
	for _, t := range taps {
		s := span{t.Offset - t.Shift[last], t.Offset + max(first, t.From[last]), t.Offset + min(end, t.To[last])}
		switch k := slices.IndexFunc(spans, func(other span) bool { return other.line == s.line }); {
		case s.from >= s.to:
		case k < 0:
			spans = append(spans, s)
		default:
			spans[k].from, spans[k].to = min(spans[k].from, s.from), max(spans[k].to, s.to)
		}
	}
	return spans
}
