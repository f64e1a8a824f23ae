package result

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/files/safetext"
)

// Merge joins two results of the same problem. Where both ran a cell, the run
// that got further is kept. Sweeps must also agree on when runs stop.
func Merge(a, b File) (File, error) {
	if err := Compatible(a, b); err != nil {
		return File{}, err
	}
	merged := a
	merged.Optimum = a.Optimum.Tightened(b.Optimum)
	merged.Commands = slices.Clone(a.Commands)
	for _, command := range b.Commands {
		if !slices.ContainsFunc(merged.Commands, func(c []string) bool { return slices.Equal(c, command) }) {
			merged.Commands = append(merged.Commands, command)
		}
	}
	merged.Overlays = joinOverlays(a.Overlays, b.Overlays)
	merged.Runs = furthest(slices.Concat(a.Runs, b.runsUnder(a.Settings.Tol)))
	if a.Sweep != nil || b.Sweep != nil {
		slices.SortStableFunc(merged.Runs, func(r, s Run) int { return r.Compare(s.Cell) })
		merged.Sweep = mergeSweeps(a, b, merged.Runs)
	}
	return merged, nil
}

// Compatible says why two results cannot be merged, if they cannot.
func Compatible(a, b File) error {
	if a.Problem.Fingerprint != b.Problem.Fingerprint || a.Problem.Name != b.Problem.Name {
		return fmt.Errorf("the problems differ (%s)", safetext.Terminal(a.Problem.difference(b.Problem)))
	}
	if a.Sweep == nil && b.Sweep == nil {
		return nil
	}
	if a.Settings.Tol != b.Settings.Tol {
		return differ("tol", a.Settings.Tol, b.Settings.Tol)
	}
	switch {
	case a.Sweep == nil || b.Sweep == nil:
		return nil
	case a.Settings.MaxIter != b.Settings.MaxIter:
		return differ("max-iter", a.Settings.MaxIter, b.Settings.MaxIter)
	case a.Settings.Timeout != b.Settings.Timeout:
		return differ("timeout", a.Settings.Timeout, b.Settings.Timeout)
	case a.Optimum.origin() != b.Optimum.origin():
		return differ("optimum", a.Optimum.origin(), b.Optimum.origin())
	case a.Problem.Settings[truthKey] != b.Problem.Settings[truthKey]: // it is no part of the problem, but ranks the cells
		return differ(truthKey, cmp.Or(a.Problem.Settings[truthKey], "none"), cmp.Or(b.Problem.Settings[truthKey], "none"))
	case a.Sweep.Certify != b.Sweep.Certify:
		return differ("certify", a.Sweep.Certify, b.Sweep.Certify)
	}
	return compatibleSuites(a.Suite(), b.Suite())
}

const truthKey = "truth"

func differ[T int | float64 | string | bool](flag string, a, b T) error {
	return fmt.Errorf("the settings differ (--%s %v against %v)", flag, a, b)
}

func (o Optimum) origin() string {
	if o.Given {
		return FormatSetting(float64(o.Value))
	}
	return "none"
}

// difference names the first thing that tells two problems apart.
func (p Problem) difference(q Problem) string {
	if p.Name != q.Name {
		return p.Name + " against " + q.Name
	}
	for i := range min(len(p.Inputs), len(q.Inputs)) {
		if p.Inputs[i].SHA256 != q.Inputs[i].SHA256 {
			return fmt.Sprintf("the contents of %s and %s differ", p.Inputs[i].Name, q.Inputs[i].Name)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(p.Settings)) {
		if other, ok := q.Settings[key]; ok && other != p.Settings[key] {
			return fmt.Sprintf("--%s %s against %s", key, p.Settings[key], other)
		}
	}
	if p.Title() != q.Title() {
		return p.Title() + " against " + q.Title()
	}
	return "their data or settings differ"
}

// Tightened intersects two sets of bounds on the same optimum.
func (o Optimum) Tightened(other Optimum) Optimum {
	if !o.Lower.Finite() || other.Lower > o.Lower {
		o.Lower = other.Lower
	}
	if !o.Upper.Finite() || other.Upper < o.Upper {
		o.Upper = other.Upper
	}
	if !o.Value.Finite() {
		o.Value, o.Accuracy, o.Given, o.Estimated = other.Value, other.Accuracy, other.Given, other.Estimated
	}
	if o.Status == "" {
		o.Status, o.Note = other.Status, other.Note
	}
	return o
}

// runsUnder returns the runs as they stand in a file with the given tolerance.
func (f File) runsUnder(tol float64) []Run {
	runs := slices.Clone(f.Runs)
	for i := range runs {
		if runs[i].Tol == nil {
			runs[i].Tol = &f.Settings.Tol
		}
		if *runs[i].Tol == tol {
			runs[i].Tol = nil
		}
	}
	return runs
}

// identity is what tells the runs of a file apart: the cell and the tolerance.
type identity struct {
	Cell
	tol float64
}

func (r Run) identity() identity {
	if r.Tol == nil {
		return identity{r.Cell, -1}
	}
	return identity{r.Cell, *r.Tol}
}

// furthest keeps one run of each cell and tolerance.
func furthest(runs []Run) []Run {
	kept := []Run{}
	index := map[identity]int{}
	for _, run := range runs {
		id := run.identity()
		i, seen := index[id]
		switch {
		case !seen:
			index[id] = len(kept)
			kept = append(kept, run)
		case !kept[i].Converged() && (run.Converged() || run.Iterations > kept[i].Iterations),
			len(kept[i].Trace) == 0 && len(run.Trace) > 0 && run.Status == kept[i].Status && run.Iterations == kept[i].Iterations:
			kept[i] = run
		}
	}
	return kept
}

func mergeSweeps(a, b File, runs []Run) *Sweep {
	merged := &Sweep{Suite: joinSuites(a.Suite(), b.Suite()), Varied: slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.Varied(), b.Varied()))))}
	if a.Sweep != nil && b.Sweep != nil {
		merged.Cut = min(a.Sweep.Cut, b.Sweep.Cut)
	}
	present := map[Cell]bool{}
	for _, run := range runs {
		present[run.Cell] = true
	}
	for _, cell := range slices.Concat(a.Missing(), b.Missing()) {
		if !present[cell] {
			present[cell] = true
			merged.Missing = append(merged.Missing, cell)
		}
	}
	slices.SortFunc(merged.Missing, Cell.Compare)
	for _, sweep := range []*Sweep{a.Sweep, b.Sweep} {
		if sweep != nil {
			merged.Variants, merged.Certify = append(merged.Variants, sweep.Variants...), sweep.Certify
		}
	}
	slices.SortStableFunc(merged.Variants, func(v, w Instance) int { // one with its solution comes first, and stays
		return cmp.Or(v.Compare(w.Variant), len(w.Picture)+len(w.Coefficients)-len(v.Picture)-len(v.Coefficients))
	})
	merged.Variants = slices.CompactFunc(merged.Variants, func(v, w Instance) bool { return v.Variant == w.Variant })
	return merged
}
