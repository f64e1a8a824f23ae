// Package roster is the race as the Race screen's panes share it: its runs, which
// of them are on show, and the words for how they went.
package roster

import (
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Roster is the shared state, and how its runs are listed.
type Roster struct {
	*screen.State
	Hidden  map[lab.RunID]bool
	Names   []string                // if set, what the pictures call each run
	Authors map[solve.Method]string // whose a method is, in a race of a challenge's best
}

// New returns the roster of the race in s, with every run on show.
func New(s *screen.State) *Roster { return &Roster{State: s, Hidden: map[lab.RunID]bool{}} }

// Spec returns the problem.
func (r *Roster) Spec() problem.Spec { return r.Snapshot.Setup.Problem }

// Constrained reports whether the violation is of the problem's own constraint.
func (r *Roster) Constrained() bool {
	if r.Saved() {
		return r.Opened.Problem.Constrained
	}
	in := r.Snapshot.Instance
	return in != nil && in.Problem.Constrained()
}

// Planar reports whether the problem has two variables, and so a portrait in place of pictures.
func (r *Roster) Planar() bool { return r.Snapshot.Instance != nil && r.Snapshot.Instance.Plane != nil }

// Visible returns the indices of the runs that are not hidden, with the selected one last.
func (r *Roster) Visible() []int {
	var shown []int
	selected, at, ok := r.Selected()
	for i, run := range r.Snapshot.Runs {
		if i != at && !r.Hidden[run.ID] {
			shown = append(shown, i)
		}
	}
	if ok && !r.Hidden[selected.ID] {
		shown = append(shown, at)
	}
	return shown
}

// Finished reports whether every run has ended.
func (r *Roster) Finished() bool {
	going := func(run lab.RunState) bool { return run.Status == solve.Running && run.Err == nil }
	return r.Snapshot.Phase == lab.Racing && !slices.ContainsFunc(r.Snapshot.Runs, going)
}

// HasTruth reports whether the runs are measured against a known truth.
func (r *Roster) HasTruth() bool {
	in := r.Snapshot.Instance
	return in != nil && in.HasTruth() || slices.ContainsFunc(r.Snapshot.Runs, func(run lab.RunState) bool { return ErrorAt(run.Trace, run.Iterations) > 0 })
}

// ErrorAt returns the error against the truth as last measured by an iteration, or 0.
func ErrorAt(trace lab.Trace, iteration int) float64 {
	for _, at := range slices.Backward(trace) {
		if at.Iteration <= iteration && at.Error > 0 {
			return at.Error
		}
	}
	return 0
}
