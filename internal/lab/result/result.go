// Package result defines the JSON that run and sweep print and save, reads it
// back, merges it, and finds the best runs in it.
//
// A saved file must open in every later release. Keys may be added within a
// format; changing or removing one takes a new Format and a reader for the old.
// The types here are therefore the package's own, and methods stay text.
package result

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Format is the version of the file that this release writes.
const Format = 1

// Number is a float64 that is null in JSON when it is not finite.
type Number = lab.Number

// File is the outcome of a run, a race or a sweep.
type File struct {
	Format  int    `json:"format"`
	Program string `json:"program"`
	// Commands are the arguments to saddle that reproduce the runs: one list,
	// or more after a merge.
	Commands [][]string `json:"commands,omitempty"`
	Problem  Problem    `json:"problem"`
	Settings Settings   `json:"settings"`
	Optimum  Optimum    `json:"optimum"`
	Sweep    *Sweep     `json:"sweep,omitempty"`
	Overlays []Overlay  `json:"overlays,omitempty"`
	Runs     []Run      `json:"runs,omitzero"`
}

// Problem says what was solved.
type Problem struct {
	Name     string            `json:"name"`
	Rows     int               `json:"rows"`
	Cols     int               `json:"cols"`
	Label    string            `json:"label,omitempty"`
	Files    []string          `json:"files,omitempty"` // the command's FILE arguments
	Inputs   []Input           `json:"inputs,omitempty"`
	Settings map[string]string `json:"settings,omitempty"`
	// Constrained says that violation is of the problem's own constraint, and
	// had to reach the tolerance too.
	Constrained bool `json:"constrained,omitempty"`
	// Fingerprint is equal for equal problems, whatever their files are called.
	Fingerprint string `json:"fingerprint"`
}

// Input is a file that the problem was read from.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Settings say when runs stop. Zero means no limit.
type Settings struct {
	Tol     float64 `json:"tol"`
	MaxIter int     `json:"max_iter"`
	Timeout float64 `json:"timeout,omitempty"` // seconds
	Threads int     `json:"threads,omitempty"` // of each run
}

// Optimum holds certified bounds on Φ*, and the value that gaps are measured
// against, which is NaN when each run went by its own certificate.
type Optimum struct {
	Lower Number `json:"lower"`
	Upper Number `json:"upper"`
	Value Number `json:"value"`
	// Accuracy is how far Value is certified, as a gap.
	Accuracy Number `json:"accuracy"`
	Given    bool   `json:"given,omitempty"` // Value is the user's
	// Estimated says that Value and Accuracy come from residuals, and are not certified.
	Estimated bool `json:"estimated,omitempty"`
	// Status is infeasible, unbounded or inconsistent if the reference solve ended so. Note says why.
	Status solve.Status `json:"status,omitempty"`
	Note   string       `json:"note,omitempty"`
}

// UnknownOptimum is the Optimum before anything is solved.
func UnknownOptimum() Optimum {
	nan := Number(math.NaN())
	return Optimum{Lower: nan, Upper: nan, Value: nan, Accuracy: nan}
}

// Sweep is what a sweep adds to its runs.
type Sweep struct {
	// Cut is how many times behind a cell must be to be cut short; 0 is never.
	Cut int `json:"cut"`
	// Certify says that each run stopped on its own certificate, with no reference.
	Certify bool `json:"certify,omitempty"`
	// Varied has the axes that are not among [Axes], in order.
	Varied []Axis  `json:"varied,omitempty"`
	Suite  []Entry `json:"suite,omitempty"`
	// Variants has the problems that were built, unless there is only the file's own.
	Variants []Instance `json:"variants,omitempty"`
	// Missing has the cells that belong to the sweep and have no run yet.
	Missing []Cell `json:"missing,omitempty"`
	// Best, and a suite's Summary, are worked out from the runs when the file is written.
	Best    []Winners          `json:"best,omitempty"`
	Summary map[Metric][]Score `json:"summary,omitempty"`
}

// Instance is a variant as it was built and certified.
type Instance struct {
	Variant
	Rows        int     `json:"rows"`
	Cols        int     `json:"cols"`
	Constrained bool    `json:"constrained,omitempty"`
	Optimum     Optimum `json:"optimum"`
	// On a [Path], a solution is kept as a small PNG, or as its largest coefficients.
	Picture      []byte            `json:"picture,omitempty"`
	Coefficients map[string]Number `json:"coefficients,omitzero"`
}

// Winners names the best methods on one variant.
type Winners struct {
	Variant
	ByIterations string `json:"by_iterations"`
	BySeconds    string `json:"by_seconds"`
	ByPasses     string `json:"by_passes,omitempty"`
}

// Run is one method's outcome.
type Run struct {
	Cell
	Status     solve.Status `json:"status"`
	Iterations int          `json:"iterations"`
	Seconds    Number       `json:"seconds"`
	Passes     Number       `json:"passes,omitzero"` // 0 if they were not counted
	Objective  Number       `json:"objective"`
	Gap        Number       `json:"gap"`
	Violation  Number       `json:"violation"`
	// Certified says that the run converged, and that bounds prove it. It is nil in
	// a file from before the key was written.
	Certified *bool  `json:"certified,omitempty"`
	Note      string `json:"note,omitempty"` // what the status does not say
	Plan      *Plan  `json:"plan,omitempty"` // a sweep's cells have none
	// CutShort marks a cell stopped for being far behind another.
	CutShort bool `json:"cut_short,omitempty"`
	// Tol is set when a merge has put the run in a file with another tolerance.
	Tol    *float64 `json:"tol,omitempty"`
	Chosen string   `json:"chosen,omitempty"` // the method that "default" stood for
	// Kept is the iteration that the objective, gap and violation are of, if that is
	// not the last: a run that ends short hands back its best iterate.
	Kept   int               `json:"kept_iteration,omitempty"`
	Terms  []Term            `json:"terms,omitempty"`
	Extras map[string]Number `json:"extras,omitempty"`
	Trace  lab.Trace         `json:"trace,omitempty"`
}

// Term is one term of the objective, at a run's solution.
type Term struct {
	Text       string `json:"text"`
	Value      Number `json:"value"`
	Constraint bool   `json:"constraint,omitempty"`
}

// Failed is the status of a suite's cell that could not be run. Its note says why.
const Failed solve.Status = "failed"

// Unreachable reports whether a run's cost is no lower bound on reaching the tolerance.
func Unreachable(s solve.Status) bool { return s == Failed || lab.Unreachable(s) }

// Plan is a [solve.Plan], after the lines that split a formula into f, g and A.
type Plan struct {
	Split       []string `json:"split,omitempty"`
	F           string   `json:"f"`
	Terms       []string `json:"terms"`
	Method      string   `json:"method"`
	Why         string   `json:"why"`
	Tau         string   `json:"tau"`
	Certificate string   `json:"certificate"`
	Kernels     string   `json:"kernels"`
}

// Converged reports whether the run reached its tolerance.
func (r Run) Converged() bool { return r.Status == solve.Converged }

// At returns the run with the costs and measures of a point.
func (r Run) At(p lab.Point) Run {
	r.Iterations, r.Seconds, r.Passes = p.Iteration, Number(p.Seconds), Number(p.Passes)
	r.Objective, r.Gap, r.Violation = Number(p.Objective), Number(p.Gap), Number(p.Violation)
	if !r.Passes.Finite() {
		r.Passes = 0
	}
	return r
}

// Outcome is the status in words for a table.
func (r Run) Outcome() string {
	if r.CutShort {
		return "cut short"
	}
	return string(r.Status)
}

// Converged reports whether every run reached its tolerance.
func (f File) Converged() bool {
	return !slices.ContainsFunc(f.Runs, func(r Run) bool { return !r.Converged() })
}

// Missing returns the cells of a sweep that have no run.
func (f File) Missing() []Cell {
	if f.Sweep == nil {
		return nil
	}
	return f.Sweep.Missing
}

// Instance returns a variant of the problem, if the file has got as far as building it.
func (f File) Instance(v Variant) (Instance, bool) {
	if v == (Variant{}) {
		return Instance{Rows: f.Problem.Rows, Cols: f.Problem.Cols, Optimum: f.Optimum}, true
	}
	if f.Sweep != nil {
		for _, instance := range f.Sweep.Variants {
			if instance.Variant == v {
				return instance, true
			}
		}
	}
	return Instance{}, false
}

// WithoutTraces returns the file as --json prints it, with no traces or pictures.
func (f File) WithoutTraces() File {
	f.Runs = slices.Clone(f.Runs)
	for i := range f.Runs {
		f.Runs[i].Trace = nil
	}
	if f.Sweep != nil {
		f.Sweep = new(*f.Sweep)
		f.Sweep.Variants = slices.Clone(f.Sweep.Variants)
		for i := range f.Sweep.Variants {
			f.Sweep.Variants[i].Picture = nil
		}
	}
	f.Overlays = slices.Clone(f.Overlays)
	for i := range f.Overlays {
		f.Overlays[i].Trace = nil
	}
	return f
}

// Words names the problem and its input as a command line does, without its other settings.
func (p Problem) Words() string {
	parts := append([]string{p.Name}, p.Files...)
	if sample := p.Settings[problem.KeySample]; sample != "" && sample != (problem.Spec{Problem: p.Name}).Value(problem.KeySample) {
		parts = append(parts, "--"+problem.KeySample, sample)
	}
	return words(parts...)
}

// Title names the problem for people. It holds users' text, unescaped.
func (p Problem) Title() string {
	if p.Name == SuiteName {
		return "suite " + p.Label
	}
	title := p.Name
	if p.Label != "" {
		title += " on " + p.Label
	}
	if lambda, ok := p.Settings["lambda"]; ok {
		title += ", λ = " + lambda
	}
	return title
}
