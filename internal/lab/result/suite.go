package result

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/safetext"
)

// SuiteName is the name and the fingerprint of the Problem of a file that holds a suite.
const SuiteName = "suite"

// Entry is one of a suite's problems, as it was asked for. Its problem has no
// fingerprint if an input could not be read.
type Entry struct {
	Name     string   `json:"name"`
	Problem  Problem  `json:"problem"`
	Settings Settings `json:"settings"`
}

// Suite returns the problems of a benchmark, or nil for any other result.
func (f File) Suite() []Entry {
	if f.Sweep == nil || len(f.Sweep.Suite) == 0 {
		return nil
	}
	return f.Sweep.Suite
}

func entryNamed(suite []Entry, name string) int {
	return slices.IndexFunc(suite, func(e Entry) bool { return e.Name == name })
}

// CompareEntries orders variants as the suite lists their problems.
func (f File) CompareEntries(v, w Variant) int {
	return entryNamed(f.Suite(), v.Problem) - entryNamed(f.Suite(), w.Problem)
}

// compatibleSuites refuses two suites that give one name to different problems.
func compatibleSuites(a, b []Entry) error {
	for _, e := range a {
		at := entryNamed(b, e.Name)
		if at < 0 || e.Problem.Fingerprint == "" || b[at].Problem.Fingerprint == "" {
			continue
		}
		if e.Settings != b[at].Settings {
			return fmt.Errorf("the limits of %s differ", safetext.Terminal(e.Name))
		}
		if e.Problem.Fingerprint != b[at].Problem.Fingerprint {
			return fmt.Errorf("the problems called %s differ (%s)", safetext.Terminal(e.Name), safetext.Terminal(e.Problem.difference(b[at].Problem)))
		}
	}
	return nil
}

func joinSuites(a, b []Entry) []Entry {
	joined := slices.Clone(a)
	for _, e := range b {
		if at := entryNamed(joined, e.Name); at < 0 {
			joined = append(joined, e)
		} else if joined[at].Problem.Fingerprint == "" {
			joined[at] = e
		}
	}
	return joined
}

// Entry returns the problem that a variant changes: one of a suite's, or the file's own.
func (f File) Entry(v Variant) Entry {
	if at := entryNamed(f.Suite(), v.Problem); at >= 0 {
		return f.Suite()[at]
	}
	return Entry{Problem: f.Problem, Settings: f.Settings}
}

// Part returns the runs on one variant, as a result of that problem alone.
func (f File) Part(v Variant) File {
	e := f.Entry(v)
	part := File{Format: f.Format, Program: f.Program, Problem: e.Problem, Settings: e.Settings, Optimum: UnknownOptimum(), Runs: []Run{}}
	if spec, err := v.Apply(part.Problem.Spec()); err == nil {
		part.Problem.Settings = spec.Set
	}
	if in, ok := f.Instance(v); ok {
		part.Problem.Rows, part.Problem.Cols, part.Optimum = in.Rows, in.Cols, in.Optimum
		part.Problem.Constrained = part.Problem.Constrained || in.Constrained
	}
	for _, run := range f.Runs {
		if run.Variant == v {
			run.Variant = Variant{}
			part.Runs = append(part.Runs, run)
		}
	}
	return part
}
