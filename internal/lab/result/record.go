package result

import (
	"runtime/debug"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// New records runs of one problem. Bounds are the tightest certified by the
// reference or by the runs, and threads is what each run was given.
func New(in *problem.Instance, goal lab.Goal, bounds solve.Bounds, threads int, results []lab.Result) File {
	f := File{
		Format:   Format,
		Program:  "saddle " + Version(),
		Problem:  describe(in),
		Settings: Settings{Tol: goal.Tol, MaxIter: goal.MaxIter, Timeout: goal.Timeout.Seconds(), Threads: threads},
		Optimum:  NewOptimum(goal.Reference, bounds),
		Runs:     []Run{},
	}
	var flags []string
	for _, r := range results {
		run := NewRun(in, r)
		run.Plan = planOf(in, r.Method)
		f.Runs = append(f.Runs, run)
		flags = append(flags, "--method", r.Method.String())
	}
	// A lone run would otherwise stop on its own certificate, at another iteration.
	withOptimum := f.Optimum.Given || len(results) == 1 && goal.Reference.Resolves(goal.Tol)
	if in.Spec.Problem != problem.OwnName {
		f.Commands = [][]string{slices.Concat([]string{"run"}, in.Spec.Args(), flags, GoalFlags(in.Spec, goal, withOptimum))}
	}
	return f
}

// FromRace records a race as it stands. Runs that are under way become cancelled.
func FromRace(s lab.Snapshot) File {
	goal := lab.Goal{Tol: s.Setup.Tol, MaxIter: s.Setup.MaxIter, Reference: s.Reference}
	if goal.MaxIter == 0 {
		goal.MaxIter = lab.DefaultMaxIter
	}
	var results []lab.Result
	for _, run := range s.Runs {
		if run.Err == nil {
			results = append(results, run.Result)
		}
	}
	f := New(s.Instance.Instance, goal, s.Reference.Bounds, 0, results)
	if !s.Reference.Known && s.Reference.Verdict == "" {
		f.Optimum = UnknownOptimum()
	}
	return f
}

// NewOptimum records a reference and the bounds certified on it.
func NewOptimum(reference lab.Reference, bounds solve.Bounds) Optimum {
	o := UnknownOptimum()
	o.Lower, o.Upper = Number(bounds.Lower+0), Number(bounds.Upper+0) // −0 + 0 is 0
	if reference.Known {
		o.Value, o.Accuracy = Number(reference.Optimum), Number(reference.Accuracy)
		o.Given, o.Estimated = reference.IsGiven(), reference.Estimated
	}
	o.Status, o.Note = reference.Verdict, reference.Note
	return o
}

// Reference undoes NewOptimum, so that more runs can be measured as these were.
func (o Optimum) Reference() lab.Reference {
	if o.Given {
		return lab.Given(float64(o.Value))
	}
	return lab.Reference{
		Known: o.Value.Finite() && o.Accuracy.Finite(), Optimum: float64(o.Value), Accuracy: float64(o.Accuracy),
		Bounds:    solve.Bounds{Lower: float64(o.Lower), Upper: float64(o.Upper)},
		Estimated: o.Estimated, Verdict: o.Status, Note: o.Note,
	}
}

// NewRun records one run.
func NewRun(in *problem.Instance, r lab.Result) Run {
	run := Run{
		Cell: Cell{Method: r.Method.String()}, Status: r.Status, Iterations: r.Iterations,
		Seconds: Number(r.Seconds), Passes: Number(r.Passes),
		Objective: Number(r.Objective), Gap: Number(r.Gap), Violation: Number(r.Violation),
		Certified: new(r.Certified), Note: r.Note, Trace: r.Trace,
	}
	if run.Status == solve.Running {
		run.Status = solve.Cancelled
	}
	for _, extra := range in.Extras(r.Objective) {
		if run.Extras == nil {
			run.Extras = map[string]Number{}
		}
		run.Extras[extra.Key] = Number(extra.Value)
	}
	return run
}

func planOf(in *problem.Instance, m solve.Method) *Plan {
	p, err := solve.Explain(in.Problem, m)
	if err != nil {
		return nil
	}
	return &Plan{problem.Plan(in.Problem, in.Split), p.F, p.Terms, p.Method, p.Why, p.Tau, p.Certificate, p.Kernels}
}

// describe keeps every setting in force, since a default may change.
func describe(in *problem.Instance) Problem {
	p := Problem{
		Name: in.Spec.Problem, Rows: in.Rows, Cols: in.Cols, Label: in.Label, Files: in.Spec.Files,
		Constrained: in.Problem.Constrained(), Fingerprint: in.Fingerprint, Settings: map[string]string{},
	}
	for _, input := range in.Inputs {
		p.Inputs = append(p.Inputs, Input{input.Name, input.SHA256})
	}
	for _, setting := range in.Spec.Settings() {
		if value := in.Spec.Value(setting.Key); value != "" {
			p.Settings[setting.Key] = value
		}
	}
	return p
}

// Version is the program's version, which the Go tools take from the module or its Git tag.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
