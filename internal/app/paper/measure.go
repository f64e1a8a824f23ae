package paper

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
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
	Timeout time.Duration                      // for each run
	Follow  func(name string) func(lab.Result) // gives each run its progress callback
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

// Spec returns the problem to solve, or an error if one of its files is absent.
func (e Experiment) Spec(o Options) (problem.Spec, error) {
	spec := problem.Spec{Problem: e.Problem}
	if o.Data == "" || len(e.files) == 0 {
		return spec.With(problem.KeySize, strconv.Itoa(cmp.Or(o.Size, DefaultSize)))
	}
	for _, name := range e.files {
		path, found := find(o.Data, name)
		if !found {
			return spec, fmt.Errorf("%s has no %s; give --data the folder of the paper's inputs, or leave it out to use generated ones",
				safetext.Shell(o.Data), name)
		}
		spec.Files = append(spec.Files, path)
	}
	return spec, nil
}

func find(data, name string) (string, bool) {
	for _, path := range []string{filepath.Join(data, name), filepath.Join(data, "paper", name)} {
		if _, err := os.Stat(path); err == nil {
			return path, true
		}
	}
	return "", false
}

// bench is an experiment under way.
type bench struct {
	Experiment
	Options
	in *lab.Instance
}

// Repeat runs the experiment. If ctx ends, the report has the rows so far.
func (e Experiment) Repeat(ctx context.Context, o Options) (Report, error) {
	spec, err := e.Spec(o)
	if err != nil {
		return Report{}, err
	}
	in, err := lab.Build(ctx, nil, spec, problem.Options{})
	if err != nil {
		return Report{}, err
	}
	b := bench{e, o, in}
	report := Report{Problem: e.Problem, Input: in.Label, Tol: e.Tol, title: e.title, figure: e.figure}

	own := Row{Method: solve.Best(in.Problem).String(), Default: true}
	var bounds solve.Bounds
	if own.Certified, bounds, err = b.measure(ctx, own.Method, lab.Reference{}); err != nil {
		return report, err
	}
	// A file can have the right name and other contents; its optimum gives it away.
	named := len(spec.Files) > 0 || len(e.files) == 0 && spec.Size() == DefaultSize
	report.PapersInput = named && solve.Gap(min(max(e.optimum, bounds.Lower), bounds.Upper), e.optimum) < e.Tol/10
	reference := lab.Given(e.optimum)
	if !report.PapersInput {
		search := lab.Search{Tol: e.Tol, Threads: o.Threads, Timeout: o.Timeout, Progress: b.follow("certifying the optimum")}
		if reference, err = in.Reference(ctx, search); err != nil {
			return report, err
		}
	}
	report.Optimum, report.Accuracy = result.Number(reference.Optimum), result.Number(reference.Accuracy)

	for _, published := range e.entries {
		row, err := b.repeat(ctx, published, reference)
		if report.Rows = append(report.Rows, row); err != nil {
			return report, err
		}
	}
	own.Measured, _, err = b.measure(ctx, own.Method, reference)
	report.Rows = append(report.Rows, own)
	return report, err
}

func (b bench) repeat(ctx context.Context, e entry, reference lab.Reference) (row Row, err error) {
	row.Method = e.method
	if e.iterations > 0 {
		row.Published = &Published{e.iterations, e.seconds}
	}
	if e.slow && !b.Full {
		return row, nil
	}
	row.Measured, _, err = b.measure(ctx, e.method, reference)
	if err == nil && (e.certify || b.Full && row.Published != nil && !e.slow) {
		row.Certified, _, err = b.measure(ctx, e.method, lab.Reference{})
	}
	return row, err
}

func (b bench) measure(ctx context.Context, method string, reference lab.Reference) (*Measurement, solve.Bounds, error) {
	m, err := solve.ParseMethod(method)
	if err != nil {
		return nil, solve.Bounds{}, err
	}
	goal := lab.Goal{Tol: b.Tol, MaxIter: b.limit(), Timeout: b.Timeout, Reference: reference}
	run, err := lab.Start(ctx, b.in.Problem, lab.Spec{Method: m, Goal: goal, Threads: b.Threads})
	if err == nil {
		err = run.Finish(ctx, b.follow(method))
	}
	if err != nil {
		return nil, solve.Bounds{}, err
	}
	bounds, r := run.Bounds(), run.Result()
	return &Measurement{r.Status, r.Iterations, result.Number(r.Seconds), result.Number(r.Gap), result.Number(r.Violation)}, bounds, ctx.Err()
}

func (b bench) limit() int {
	switch {
	case b.figure && b.Full:
		return figureLimit
	case b.figure:
		return shortFigureLimit
	case b.Full:
		return tableLimit
	}
	return lab.DefaultMaxIter
}

func (b bench) follow(name string) func(lab.Result) {
	if b.Follow == nil {
		return nil
	}
	return b.Follow(b.Problem + "  " + name)
}
