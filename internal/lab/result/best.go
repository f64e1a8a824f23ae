package result

import (
	"cmp"
	"math"
	"slices"
)

// Group is a set of runs that compete with each other.
type Group struct {
	Name Cell // what the runs have in common
	Runs []Run
}

// ByVariant groups the runs that solve the same problem.
func (f File) ByVariant() []Group {
	return groupBy(f.Runs, func(c Cell) Cell { return Cell{Variant: c.Variant} })
}

// ByFamily groups the runs that differ only in τ and p.
func (f File) ByFamily() []Group { return groupBy(f.Runs, Cell.Family) }

func groupBy(runs []Run, name func(Cell) Cell) []Group {
	var groups []Group
	index := map[Cell]int{}
	for _, run := range runs {
		key := name(run.Cell)
		if _, seen := index[key]; !seen {
			index[key] = len(groups)
			groups = append(groups, Group{Name: key})
		}
		groups[index[key]].Runs = append(groups[index[key]].Runs, run)
	}
	return groups
}

// Best returns the cheapest run that converged, the first of equals. If there
// is none, ok is false and the run is the one that got closest.
func (g Group) Best(m Metric) (best Run, ok bool) {
	for i, run := range g.Runs {
		switch {
		case run.Converged() && run.Tol == nil:
			if !ok || m.Of(run) < m.Of(best) {
				best, ok = run, true
			}
		case !ok && (i == 0 || !best.Gap.Finite() || run.Gap < best.Gap):
			best = run
		}
	}
	return best, ok
}

// Highlights picks at most limit runs to draw: of a sweep of several methods
// each one's best, and otherwise the best few.
func (f File) Highlights(m Metric, limit int) []Run {
	runs := slices.Clone(f.Runs)
	if families := f.ByFamily(); f.Sweep != nil && len(families) > 1 {
		runs = runs[:0]
		for _, family := range families {
			best, _ := family.Best(m)
			runs = append(runs, best)
		}
	}
	if len(runs) <= limit {
		return runs
	}
	return File{Runs: runs}.Ranked(m)[:limit]
}

// Ranked returns the runs that converged by their cost, then the rest by their gap.
func (f File) Ranked(m Metric) []Run {
	runs := slices.Clone(f.Runs)
	rank := func(r Run) float64 {
		if r.Converged() {
			return m.Of(r)
		}
		return math.Inf(1)
	}
	closeness := func(r Run) Number {
		if r.Gap.Finite() {
			return r.Gap
		}
		return math.MaxFloat64
	}
	slices.SortStableFunc(runs, func(a, b Run) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(closeness(a), closeness(b)))
	})
	return runs
}

func (f File) winners() []Winners {
	var all []Winners
	for _, group := range f.ByVariant() {
		if fewest, ok := group.Best(Iterations); ok {
			fastest, _ := group.Best(Seconds)
			w := Winners{Variant: group.Name.Variant, ByIterations: fewest.Method, BySeconds: fastest.Method}
			if least, _ := group.Best(Passes); slices.Contains(f.Metrics(), Passes) {
				w.ByPasses = least.Method
			}
			all = append(all, w)
		}
	}
	return all
}
