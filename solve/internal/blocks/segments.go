package blocks

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
)

// bundled visits a stencil under a plain norm, [kernel.Lanes] lines at a time.
//
// Along a line only one point in a period has the colour, so a vector of neighbours wastes
// the others. A bundle's lines are therefore copied side by side, one to a lane, with their
// points sorted by remainder. Each tap of a colour is then one dense run.
type bundled struct {
	*stencil
	radius  float64
	bundles [][]bundle   // by colour of lines
	rest    []lineColour // the lines that are in no bundle
	scratch [][]float64  // for each range of bundles

	under      []bundle // those under way
	rangeSize  int
	bundleBody compute.Body
}

// bundle is lines of one colour that lie in the same taps' boxes. It may repeat one.
type bundle struct {
	starts   []int32
	segments []segmentPlan
}

// A bundle pays for so many lines.
const leastBundle = 3

// withBundles returns v itself if bundles would not help it.
func withBundles(v *stencil) Visitor {
	b := &bundled{stencil: v, radius: max(v.NormWeight(), v.GroupWeight()), rest: slices.Clone(v.colours)}
	if b.radius == 0 {
		return v
	}
	b.bundles, b.bundleBody = make([][]bundle, len(v.colours)), b.visitBundles
	cells := 0
	for k, c := range v.colours {
		if c.weighted || c.periods[len(v.grid)-1] == 1 {
			continue
		}
		b.rest[k].lines = nil
		for _, class := range v.classify(c) {
			var segments []segmentPlan
			for lines := range slices.Chunk(class.lines, kernel.Lanes) {
				if len(lines) < leastBundle {
					b.rest[k].lines = append(b.rest[k].lines, lines...)
					continue
				}
				if segments == nil {
					segments = v.planSegments(c.footprint, class.taps)
				}
				starts := make([]int32, kernel.Lanes)
				for lane := range starts {
					starts[lane] = lines[min(lane, len(lines)-1)] * int32(v.length)
				}
				b.bundles[k] = append(b.bundles[k], bundle{starts, segments})
			}
			for _, s := range segments {
				cells = max(cells, s.cells)
			}
		}
	}
	for range bundleShares {
		b.scratch = append(b.scratch, make([]float64, cells))
	}
	return b
}

// lineClass is lines that lie in the boxes of the same taps, which it lists by member.
type lineClass struct {
	taps  [][]*linops.Tap
	lines []int32
}

func (v *stencil) classify(c lineColour) (classes []lineClass) {
	w, taps := &v.work[0], make([][]*linops.Tap, len(c.taps))
	for _, line := range c.lines {
		v.locate(w.index, int(line))
		for member, all := range c.taps {
			taps[member] = taps[member][:0]
			for e := range all {
				if from, to := w.within(&all[e], 0, v.length); from < to {
					taps[member] = append(taps[member], &all[e])
				}
			}
		}
		k := slices.IndexFunc(classes, func(class lineClass) bool { return slices.EqualFunc(class.taps, taps, slices.Equal) })
		if k < 0 {
			k, classes, taps = len(classes), append(classes, lineClass{taps: taps}), make([][]*linops.Tap, len(c.taps))
		}
		classes[k].lines = append(classes[k].lines, line)
	}
	return classes
}

func (b *bundled) Visit(block int, s *State) {
	colour, remainder := b.blocks[block][0], b.blocks[block][1]
	b.runColour(colour, remainder, remainder+1, s)
}

func (b *bundled) Epoch(s *State) {
	for k := range b.colours {
		b.runColour(k, 0, b.colours[k].periods[len(b.grid)-1], s)
	}
}

const bundleShares = 8

func (b *bundled) runColour(k, from, to int, s *State) {
	if s.Ridge > 0 {
		b.run(&b.colours[k], from, to, s)
		return
	}
	if len(b.rest[k].lines) > 0 {
		b.run(&b.rest[k], from, to, s)
	}
	if b.under = b.bundles[k]; b.under != nil {
		b.state, b.colour, b.from, b.to = s, &b.colours[k], from, to
		b.rangeSize = (len(b.under) + bundleShares - 1) / bundleShares
		b.m.Ranges(len(b.under), b.rangeSize, 4*kernel.Lanes*len(b.colour.planes)*len(b.under)*b.length, b.bundleBody)
	}
}

func (b *bundled) visitBundles(from, to int) (none compute.Sums) {
	k, s, cells := b.m.Kernels, b.state, b.scratch[from/b.rangeSize]
	z, step := b.Of(s.Z), 1/(s.Tau*metric.OrOne(b.colour.bound))
	for at := from; at < to; at++ {
		bundle := b.under[at]
		for i := range bundle.segments {
			plan, next := &bundle.segments[i], b.length/len(bundle.segments)
			if i == len(bundle.segments)-1 {
				next += int(b.under[min(at+1, to-1)].starts[0]-bundle.starts[0]) - b.length
			}
			for _, line := range plan.ofV {
				k.GatherLines(cells, s.V, bundle.starts, line.places, line.first)
			}
			for _, line := range plan.ofZ {
				k.GatherLines(cells, z, bundle.starts, line.places, line.first)
			}
			for _, r := range plan.remainders[b.from:b.to] {
				y, old := cells[plan.y:][:r.cells], cells[r.z:][:r.cells]
				copy(y, old)
				k.AddRuns(y, cells, r.weights, r.inY, r.inV, r.counts, step)
				b.project(y)
				k.Exchange(y, old)
				k.AddRuns(cells, y, r.weights, r.inV, r.inY, r.counts, -s.Tau)
			}
			for _, line := range plan.ofV {
				k.ScatterLines(s.V, cells, bundle.starts, line.places, line.first, next)
			}
			for _, line := range plan.ofZ {
				k.ScatterLines(z, cells, bundle.starts, line.places, line.first, next)
			}
		}
	}
	return none
}

func (b *bundled) project(y []float64) {
	if size := len(b.colour.planes); size > 1 {
		b.m.Kernels.ProjectGroups(y, len(y)/size, len(y)/size, size, b.radius)
	} else {
		b.m.Kernels.ClipAll(y, b.radius)
	}
}
