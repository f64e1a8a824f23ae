package grid

// Reach says which neighbours of a unit must have finished the stage before.
// A unit is a row, or a pair of rows.
type Reach struct{ Up, Down bool }

// The four reaches.
var (
	Own   = Reach{}
	Above = Reach{Up: true}
	Below = Reach{Down: true}
	Both  = Reach{Up: true, Down: true}
)

// bandCells is the least work that pays for a thread.
const bandCells = 1 << 14

// Wave takes every unit of a grid through a list of stages in one pass over
// memory: each stage trails the one before by as few units as its reach allows.
//
// Threads take a band each and leave out, stage by stage, the units that depend
// on another band. A second, short pass fills in those wedges at the seams.
// Every visit sees what it would on one thread, so the results are identical.
type Wave struct {
	team       *Team
	visit      func(stage, unit int)
	ups, downs []int // how far each stage's dependence has spread
	cuts       []int // band b is the units from cuts[b] up to cuts[b+1]
	band, seam func(int)
}

// NewWave plans a pass over units of the given number of cells each.
func NewWave(team *Team, units, cells int, stages []Reach, visit func(stage, unit int)) *Wave {
	w := &Wave{team: team, visit: visit}
	up, down := 0, 0
	for _, reach := range stages {
		if reach.Up {
			up++
		}
		if reach.Down {
			down++
		}
		w.ups, w.downs = append(w.ups, up), append(w.downs, down)
	}
	bands := max(1, min(team.threads, units*cells/bandCells, units/(2*(up+down)+2)))
	for b := range bands + 1 {
		w.cuts = append(w.cuts, b*units/bands)
	}
	w.band, w.seam = w.runBand, w.runSeam
	return w
}

// Run makes the pass.
func (w *Wave) Run() {
	bands := len(w.cuts) - 1
	w.team.Run(bands, w.band)
	w.team.Run(bands-1, w.seam)
}

func (w *Wave) runBand(b int) {
	first, end := w.cuts[b], w.cuts[b+1]
	seamAbove, seamBelow := b > 0, b+2 < len(w.cuts)
	last := end + w.depth(w.downs)
	if seamBelow {
		last = end
	}
	for front := first; front < last; front++ {
		for stage, lag := range w.downs {
			top := first
			if seamAbove {
				top += w.ups[stage]
			}
			if unit := front - lag; unit >= top && unit < end {
				w.visit(stage, unit)
			}
		}
	}
}

func (w *Wave) runSeam(s int) {
	cut := w.cuts[s+1]
	for stage, up := range w.ups {
		for unit := cut - w.downs[stage]; unit < cut+up; unit++ {
			w.visit(stage, unit)
		}
	}
}

func (*Wave) depth(spread []int) int { return spread[len(spread)-1] }

// Scratch gives each unit size cells that last from its first stage until it
// and its neighbours have had their last. Away from the seams the units of a
// band take turns in a small ring, which stays in the cache.
func (w *Wave) Scratch(size int) [][]float64 {
	units := make([][]float64, w.cuts[len(w.cuts)-1])
	ringSize := w.depth(w.downs) + 2
	for b, first := range w.cuts[:len(w.cuts)-1] {
		ringFirst, ringEnd, end := first, w.cuts[b+1], w.cuts[b+1]
		if b > 0 {
			ringFirst += w.depth(w.ups) + 1
		}
		if end < len(units) {
			ringEnd -= w.depth(w.downs) + 1
		}
		for unit := first; unit < end; unit++ {
			if unit >= ringFirst+ringSize && unit < ringEnd {
				units[unit] = units[unit-ringSize]
			} else {
				units[unit] = Allocate(size)
			}
		}
	}
	return units
}
