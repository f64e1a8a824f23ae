package paper

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

// DefaultSize is the side of generated inputs, and of the paper's phantom.
const DefaultSize = 256

const (
	tableLimit       = 1_000_000
	figureLimit      = 100_000 // where the paper's figure ends
	shortFigureLimit = 20_000
)

// Options say how to repeat an experiment.
type Options struct {
	Data    string // the folder of the paper's inputs; empty generates some
	Size    int    // of generated inputs; 0 is DefaultSize
	Full    bool   // include the rows that take minutes
	Threads int
	Timeout time.Duration            // for each run
	Run     func(*sweep.Sweep) error // runs each sweep, to show its progress; may be nil
}

// Report is an experiment as repeated here.
type Report struct {
	Problem string  `json:"problem"`
	Input   string  `json:"input"`
	Tol     float64 `json:"tol"`
	// PapersInput is false if the counts need not match the published ones.
	PapersInput bool          `json:"papers_input"`
	Optimum     result.Number `json:"optimum"`
	Accuracy    result.Number `json:"optimum_accuracy,omitempty"` // of a certified optimum
	Rows        []Row         `json:"rows"`

	title  string
	figure bool
}

// Row is one method, as published and as measured.
type Row struct {
	Method    string       `json:"method"`
	Default   bool         `json:"default,omitempty"` // saddle's own choice, not the paper's
	Published *Published   `json:"published"`
	Measured  *Measurement `json:"measured"`            // against the optimum; nil if not run
	Certified *Measurement `json:"certified,omitempty"` // with no optimum given
}

// Published is a row of the paper.
type Published struct {
	Iterations int     `json:"iterations"`
	Seconds    float64 `json:"seconds"`
}

// Measurement is the end of a run.
type Measurement struct {
	Status     solve.Status  `json:"status"`
	Iterations int           `json:"iterations"`
	Seconds    result.Number `json:"seconds"`
	Gap        result.Number `json:"gap"`
	Violation  result.Number `json:"violation"`
}

// Complete reports whether every run that should have converged did.
func (r Report) Complete() bool {
	for _, row := range r.Rows {
		if row.Measured != nil && row.Measured.Status != solve.Converged && (row.Published != nil || row.Default) {
			return false
		}
	}
	return true
}

// Entry returns the problem to solve, or an error if one of its files is absent.
func (e Experiment) Entry(o Options) (suite.Entry, error) {
	problems, err := suite.Open("paper")
	if err != nil {
		return suite.Entry{}, err
	}
	entry := problems.Entries[slices.IndexFunc(problems.Entries, func(s suite.Entry) bool { return s.Name == e.Problem })]
	if o.Data == "" || len(e.files) == 0 {
		entry.Spec, err = entry.Spec.With(problem.KeySize, strconv.Itoa(cmp.Or(o.Size, DefaultSize)))
		return entry, err
	}
	var paths []string
	for _, name := range e.files {
		path, found := find(o.Data, name)
		if !found {
			return entry, fmt.Errorf("%s has no %s; give --data the folder of the paper's inputs, or leave it out to use generated ones",
				safetext.Shell(o.Data), name)
		}
		paths = append(paths, path)
	}
	entry.Spec = entry.Spec.WithFiles(paths...)
	return entry, nil
}

func find(data, name string) (string, bool) {
	for _, path := range []string{filepath.Join(data, name), filepath.Join(data, "paper", name)} {
		if _, err := os.Stat(path); err == nil {
			return path, true
		}
	}
	return "", false
}

// Repeat runs the experiment. If ctx ends, the report has the rows so far.
func (e Experiment) Repeat(ctx context.Context, o Options) (Report, error) {
	entry, err := e.Entry(o)
	if err != nil {
		return Report{}, err
	}
	in, err := lab.Build(ctx, nil, entry.Spec, problem.Options{})
	if err != nil {
		return Report{}, err
	}
	defer in.Release()
	goal := entry.Goal(lab.Goal{MaxIter: e.limit(o.Full), Timeout: o.Timeout})
	report := Report{Problem: e.Problem, Input: in.Label, Tol: goal.Tol, title: e.title, figure: e.figure}

	own := solve.Best(in.Problem).String()
	toArrive, toCertify := e.methods(o.Full)
	certified, err := o.sweep(ctx, in, sweep.Plan{Goal: goal, Certify: true}, append(toCertify, own))
	if err != nil {
		return report, err
	}
	// A file can have the right name and other contents; its optimum gives it away.
	named := len(entry.Spec.Files) > 0 || len(e.files) == 0 && entry.Spec.Size() == DefaultSize
	nearest := min(max(e.optimum, float64(certified.Optimum.Lower)), float64(certified.Optimum.Upper))
	if report.PapersInput = named && solve.Gap(nearest, e.optimum) < goal.Tol/10; report.PapersInput {
		goal.Reference = lab.Given(e.optimum)
	}
	arrived, err := o.sweep(ctx, in, sweep.Plan{Goal: goal}, append(toArrive, own))
	report.Optimum, report.Accuracy = arrived.Optimum.Value, arrived.Optimum.Accuracy

	for i, published := range append(slices.Clip(e.entries), publishedRow{method: own}) {
		row := Row{Method: published.method, Default: i == len(e.entries), Measured: measurement(arrived, published.method)}
		if published.iterations > 0 {
			row.Published = &Published{published.iterations, published.seconds}
		}
		if row.Measured == nil && (o.Full || !published.slow) {
			break // it was interrupted
		}
		row.Certified = measurement(certified, published.method)
		report.Rows = append(report.Rows, row)
	}
	return report, err
}

// methods returns those to run until they arrive, and those to run to their own certificates too.
func (e Experiment) methods(full bool) (toArrive, toCertify []string) {
	for _, row := range e.entries {
		if full || !row.slow {
			toArrive = append(toArrive, row.method)
		}
		if row.certify || full && row.iterations > 0 && !row.slow {
			toCertify = append(toCertify, row.method)
		}
	}
	return toArrive, toCertify
}

// sweep runs methods one at a time, each to its end.
func (o Options) sweep(ctx context.Context, in *lab.Instance, plan sweep.Plan, methods []string) (result.File, error) {
	plan.Full = true
	for _, name := range methods {
		m, err := solve.ParseMethod(name)
		if err != nil {
			return result.File{}, err
		}
		plan.Methods = append(plan.Methods, m)
	}
	s, err := sweep.New(in, plan, sweep.Options{Share: lab.NewPool(o.Threads).Share(), Serial: true})
	switch {
	case err != nil:
		return result.File{}, err
	case o.Run != nil:
		err = o.Run(s)
	default:
		err = s.Run(ctx)
	}
	return s.File(), err
}

// measurement returns a method's run, or nil if it has none.
func measurement(f result.File, method string) *Measurement {
	for _, r := range f.Runs {
		if r.Method == method {
			return &Measurement{r.Status, r.Iterations, r.Seconds, r.Gap, r.Violation}
		}
	}
	return nil
}

func (e Experiment) limit(full bool) int {
	switch {
	case e.figure && full:
		return figureLimit
	case e.figure:
		return shortFigureLimit
	case full:
		return tableLimit
	}
	return lab.DefaultMaxIter
}
