package blocks

import (
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// stencil visits a stencil's groups by colours, which are the remainders of a point's
// coordinates over its footprint's periods. It steps a whole line of the last axis with
// vector kernels, and keeps the steps of those points that have the colour.
type stencil struct {
	terms.Term
	m         *compute.Machine
	grid      linops.Shape
	length    int // of a line
	separable prox.Separable
	grouped   prox.Grouped
	colours   []lineColour
	blocks    [][2]int // a colour of lines, and a remainder along them
	work      []stencilWork
	body      compute.Body

	state      *State
	colour     *lineColour
	from, to   int // the remainders under way
	rangeLines int
}

// lineColour is lines whose groups share no column with those of another of its lines.
type lineColour struct {
	footprint
	lines []int32
	mask  []float64 // 1 at each multiple of the period, and otherwise 0
}

// stencilWork is the scratch of one range of lines.
type stencilWork struct {
	y, step, group []float64
	index          []int // of the line, by axis
	runs           tapRuns
}

const (
	segment    = 512 // points of a line that are stepped at once
	lineShares = 32
	// A stencil on shorter lines than this is visited row by row.
	shortestLine = 8
)

// newStencil returns nil unless the term is a stencil whose groups each lie at one point.
func newStencil(m *compute.Machine, t terms.Term) Visitor {
	s, isStencil := t.A.(*linops.Stencil)
	groups, _ := t.Groups()
	if !isStencil || !t.Grouped() || groups.Planes() == 0 {
		return nil
	}
	grid, size := s.Grid(), groups.Planes()
	sets := t.Rows() / grid.Size() / size
	if sets*size*grid.Size() != t.Rows() || grid[len(grid)-1] < shortestLine {
		return nil
	}
	v := &stencil{Term: t, m: m, grid: grid, length: grid[len(grid)-1], work: make([]stencilWork, lineShares)}
	if v.separable, _ = t.G.(prox.Separable); v.separable == nil {
		v.grouped, _ = prox.GroupedOf(t.G)
	}
	for set := range sets {
		planes := make([]int, size)
		for k := range planes {
			planes[k] = set + k*sets
		}
		f, ok := newFootprint(s, planes)
		if !ok {
			return nil
		}
		v.addColours(f)
	}
	for k := range v.work {
		n := min(segment, v.length)
		v.work[k] = stencilWork{make([]float64, size*n), make([]float64, n), make([]float64, size), make([]int, len(grid)-1), tapRuns{}}
	}
	v.body = v.visitLines
	return withBundles(v)
}

func (v *stencil) addColours(f footprint) {
	last := len(v.grid) - 1
	colours, index := make([]lineColour, linops.Shape(f.periods[:last]).Size()), make([]int, last)
	for line := range v.grid[:last].Size() {
		colour := 0
		for axis, i := range v.locate(index, line) {
			colour = colour*f.periods[axis] + i%f.periods[axis]
		}
		colours[colour].lines = append(colours[colour].lines, int32(line))
	}
	mask := make([]float64, segment+f.periods[last])
	for i := 0; i < len(mask); i += f.periods[last] {
		mask[i] = 1
	}
	for _, c := range colours {
		for remainder := 0; c.lines != nil && remainder < f.periods[last]; remainder++ {
			v.blocks = append(v.blocks, [2]int{len(v.colours), remainder})
		}
		if c.lines != nil {
			v.colours = append(v.colours, lineColour{f, c.lines, mask})
		}
	}
}

// locate sets index to the coordinates of a line.
func (v *stencil) locate(index []int, line int) []int {
	for axis := len(index) - 1; axis >= 0; axis-- {
		index[axis], line = line%v.grid[axis], line/v.grid[axis]
	}
	return index
}

func (v *stencil) Blocks() int { return len(v.blocks) }

func (v *stencil) Visit(block int, s *State) {
	b := v.blocks[block]
	v.run(&v.colours[b[0]], b[1], b[1]+1, s)
}

// Epoch takes all the remainders along a line while it is in the cache.
func (v *stencil) Epoch(s *State) {
	for k := range v.colours {
		v.run(&v.colours[k], 0, v.colours[k].periods[len(v.grid)-1], s)
	}
}

func (v *stencil) run(c *lineColour, from, to int, s *State) {
	v.state, v.colour, v.from, v.to = s, c, from, to
	v.rangeLines = (len(c.lines) + lineShares - 1) / lineShares
	v.m.Ranges(len(c.lines), v.rangeLines, 8*len(c.planes)*len(c.lines)*v.length, v.body)
}

func (v *stencil) visitLines(from, to int) (none compute.Sums) {
	w, c, s := &v.work[from/v.rangeLines], v.colour, v.state
	for i := 0; !c.weighted && i < len(w.step); i++ {
		w.step[i] = 1 / (s.Tau*metric.OrOne(c.bound) + s.Ridge)
	}
	for _, line := range c.lines[from:to] {
		v.locate(w.index, int(line))
		start := int(line) * v.length
		for first := 0; first < v.length; first += segment {
			n := min(segment, v.length-first)
			for i := 0; c.weighted && i < n; i++ {
				weight := c.heaviest(start + first + i)
				w.step[i] = 1 / (s.Tau*metric.OrOne(c.bound*weight*weight) + s.Ridge)
			}
			w.findRuns(c, start, first, n)
			for remainder := v.from; remainder < v.to; remainder++ {
				v.visitSegment(w, start, first, n, remainder)
			}
		}
	}
	return none
}

// within returns the part of a segment of a line that lies in a tap's box.
func (w *stencilWork) within(t *linops.Tap, first, n int) (from, to int) {
	for axis, i := range w.index {
		if i < t.From[axis] || i >= t.To[axis] {
			return 0, 0
		}
	}
	return max(t.From[len(w.index)]-first, 0), min(t.To[len(w.index)]-first, n)
}

// tapRuns are the parts of a colour's taps that lie in one segment.
type tapRuns struct {
	inY, inV, counts []int32 // of the taps with one weight, which one kernel takes
	weights          []float64
	varying          []varyingRun
}

type varyingRun struct {
	*linops.Tap
	inY, point, count int
}

// findRuns lists the runs of the n points from first on, in the line at start.
func (w *stencilWork) findRuns(c *lineColour, start, first, n int) {
	r := &w.runs
	*r = tapRuns{r.inY[:0], r.inV[:0], r.counts[:0], r.weights[:0], r.varying[:0]}
	for member, taps := range c.taps {
		for e := range taps {
			t := &taps[e]
			from, to := w.within(t, first, n)
			switch point := start + first + from; {
			case from >= to:
			case t.Weights != nil:
				r.varying = append(r.varying, varyingRun{t, member*n + from, point, to - from})
			default:
				r.inY, r.inV = append(r.inY, int32(member*n+from)), append(r.inV, int32(t.Offset+point))
				r.counts, r.weights = append(r.counts, int32(to-from)), append(r.weights, t.Weight)
			}
		}
	}
}

// visitSegment steps the points of one remainder among n from first on, in the line at start.
func (v *stencil) visitSegment(w *stencilWork, start, first, n, remainder int) {
	k, c, s, r := v.m.Kernels, v.colour, v.state, &w.runs
	point, points, y, z := start+first, v.grid.Size(), w.y[:len(c.planes)*n], v.Of(s.Z)
	clear(y)
	for member := 0; s.Ridge > 0 && member < len(c.planes); member++ {
		row := c.planes[member]*points + point
		k.Combine(y[member*n:][:n], v.Of(s.Start)[row:], z[row:], s.Ridge, -s.Ridge)
	}
	k.AddRuns(y, s.V, r.weights, r.inY, r.inV, r.counts, 1)
	for _, t := range r.varying {
		t.AddTo(k, y[t.inY:][:t.count], s.V[t.Offset+t.point:], t.point, 1)
	}
	for member, plane := range c.planes {
		k.ScaleAndAdd(y[member*n:][:n], w.step, z[plane*points+point:])
	}
	v.proxConjugate(w, c.planes[0]*points+point, n)
	period := c.periods[len(w.index)]
	mask := c.mask[(first+period-remainder)%period:][:n]
	for member, plane := range c.planes {
		k.AcceptMasked(y[member*n:][:n], z[plane*points+point:], mask)
	}
	k.AddRuns(s.V, y, r.weights, r.inV, r.inY, r.counts, -s.Tau)
	for _, t := range r.varying {
		t.AddTo(k, s.V[t.Offset+t.point:][:t.count], y[t.inY:], t.point, -s.Tau)
	}
}

// proxConjugate acts on the n groups in w.y, which start at the given one.
func (v *stencil) proxConjugate(w *stencilWork, group, n int) {
	switch {
	case v.separable != nil:
		v.separable.ProxConjugate(w.y[:n], w.y[:n], w.step[:n], group)
	case v.grouped.GroupWeight() > 0:
		v.m.Kernels.ProjectGroups(w.y, n, n, len(w.group), v.grouped.GroupWeight())
	default:
		for i := range n {
			for member := range w.group {
				w.group[member] = w.y[member*n+i]
			}
			v.grouped.ProxConjugateGroup(w.group, w.step[i], group+i)
			for member, y := range w.group {
				w.y[member*n+i] = y
			}
		}
	}
}
