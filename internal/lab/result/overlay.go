package result

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// Overlay is the curve of another solver, measured as the file's runs are. Its
// Method is its file's name, and its costs are those of first reaching the tolerance.
type Overlay struct {
	Run
	Notes []string `json:"notes,omitempty"` // on how it was read and measured
}

// The statuses of an overlay that has not converged.
const (
	unfinished solve.Status = "unfinished" // it ends short of the tolerance
	unchecked  solve.Status = "unchecked"  // its gap arrives, but it gives no violation of the constraint
)

// WithOverlay reads the table at path, and lays it over the runs under the
// given name, in place of any overlay of that name.
func (f File) WithOverlay(path, name string) (File, error) {
	trace, notes, err := readCurve(path)
	if err != nil {
		return File{}, err
	}
	overlay, err := f.measure(trace)
	if err != nil {
		return File{}, fmt.Errorf("cannot lay %s over the result: %w", safetext.Shell(path), err)
	}
	for _, note := range overlay.Notes {
		notes = append(notes, name+": "+note)
	}
	overlay.Method, overlay.Notes = name, notes
	f.Overlays = joinOverlays(f.Overlays, []Overlay{overlay})
	return f, nil
}

// joinOverlays keeps the later of two overlays with one name.
func joinOverlays(earlier, later []Overlay) []Overlay {
	replaced := func(o Overlay) bool {
		return slices.ContainsFunc(later, func(p Overlay) bool { return p.Method == o.Method })
	}
	return append(slices.DeleteFunc(slices.Clone(earlier), replaced), later...)
}

// measure gives each point its gap, and finds where the curve arrives.
func (f File) measure(trace lab.Trace) (Overlay, error) {
	var o Overlay
	lower, upper := float64(f.Optimum.Lower), float64(f.Optimum.Upper)
	gap := func(objective float64) float64 { return max(solve.Gap(objective, lower), solve.Gap(objective, upper)) }
	switch reference := f.Optimum.Reference(); {
	case f.Sweep != nil && len(f.Sweep.Variants) > 0:
		return o, errors.New("it has several problems; give a result of one")
	case reference.Known:
		gap = func(objective float64) float64 {
			return max(solve.Gap(objective, reference.Optimum), reference.Accuracy)
		}
	case f.Optimum.Lower.Finite() && f.Optimum.Upper.Finite():
		o.Notes = append(o.Notes, fmt.Sprintf("its gaps are no finer than the optimum's bounds, %.1e; for finer ones, save a race of two methods or give --optimum", gap(upper)))
	default:
		return o, errors.New("it has no optimum to measure gaps against; solve it again with --optimum")
	}
	least := math.Inf(1)
	for i := range trace {
		trace[i].Gap, least = gap(trace[i].Objective), min(least, trace[i].Objective)
	}
	if !f.Problem.Constrained && least < lower && solve.Gap(least, lower) > max(f.Settings.Tol, 1e-5) { // more than rounding
		o.Notes = append(o.Notes, fmt.Sprintf("its objective falls to %.7g, under the certified lower bound %.7g; check that its problem is this one, scaled alike", least, lower))
	}

	end, status := f.arrival(trace)
	if status == unchecked {
		o.Notes = append(o.Notes, "the gap alone does not solve a problem with a constraint; add a column headed violation")
	}
	o.Run = Run{Status: status, Trace: trace.Thinned(lab.FileDetail)}.At(end)
	return o, nil
}

// arrival returns the first point that is within the tolerance, or else the last.
func (f File) arrival(trace lab.Trace) (lab.Point, solve.Status) {
	for _, p := range trace {
		switch {
		case p.Gap >= f.Settings.Tol:
		case !f.Problem.Constrained || p.Violation < f.Settings.Tol:
			return p, solve.Converged
		case math.IsNaN(p.Violation):
			return p, unchecked
		}
	}
	return trace[len(trace)-1], unfinished
}

// Overlaid returns some of the file's runs, followed by its overlays.
func (f File) Overlaid(runs []Run) []Run {
	runs = slices.Clip(runs)
	for _, o := range f.Overlays {
		runs = append(runs, o.Run)
	}
	return runs
}

// OverlayNotes returns the notes of every overlay.
func (f File) OverlayNotes() []string {
	var notes []string
	for _, o := range f.Overlays {
		notes = append(notes, o.Notes...)
	}
	return notes
}
