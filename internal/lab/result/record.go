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
		Settings: NewSettings(goal, threads),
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
		f.Commands = [][]string{slices.Concat([]string{"run"}, in.Spec.Args(), flags, GoalFlags(in.Spec.Kind().Tol, goal, withOptimum))}
	}
	return f
}

// NewSettings records when runs stop.
func NewSettings(goal lab.Goal, threads int) Settings {
	return Settings{Tol: goal.Tol, MaxIter: goal.MaxIter, Timeout: goal.Timeout.Seconds(), Threads: threads}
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

// NewRun records one run. The instance is nil if it could not be built.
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
	if in != nil {
		run.AddExtras(in.Extras(r.Objective)...)
	}
	return run
}

// AddExtras adds figures to the run, in place of any with their keys.
func (r *Run) AddExtras(extras ...problem.Extra) {
	for _, extra := range extras {
		if r.Extras == nil {
			r.Extras = map[string]Number{}
		}
		r.Extras[extra.Key] = Number(extra.Value)
	}
}

// Details describe the x that a run hands back.
type Details struct {
	Kept    int // its iteration, if that is not the last
	Terms   []Term
	Quality []problem.Extra
}

// DetailsOf measures a solution.
func DetailsOf(in *problem.Instance, x []float64) Details {
	d := Details{Quality: in.Quality(x)}
	for _, term := range in.Terms(x) {
		d.Terms = append(d.Terms, Term{term.Text, Number(term.Value), term.Constraint})
	}
	return d
}

// With returns the run with the details of its solution.
func (r Run) With(d Details) Run {
	r.Kept, r.Terms = d.Kept, d.Terms
	r.AddExtras(d.Quality...)
	return r
}

// RuledOut reports whether the bounds show that a given optimum is wrong by more than tol.
func (o Optimum) RuledOut(tol float64) bool {
	const rounding = 1e-9
	return o.Given && (o.Value < o.Lower && solve.Gap(float64(o.Lower), float64(o.Value)) > max(tol, rounding) ||
		o.Value > o.Upper && solve.Gap(float64(o.Upper), float64(o.Value)) > max(tol, rounding))
}

// Checked takes back the convergence of runs that only passed by an optimum that is ruled out.
func (f File) Checked() File {
	f.Runs = slices.Clone(f.Runs)
	for i := range f.Runs {
		r := &f.Runs[i]
		if !r.Converged() || r.Certified != nil && *r.Certified {
			continue
		}
		if in, _ := f.Instance(r.Variant); in.Optimum.RuledOut(f.Entry(r.Variant).Settings.Tol) {
			r.Status, r.Note = solve.Inconsistent, "The objective came to the given optimum, but the certified bounds rule that value out."
		}
	}
	return f
}

func planOf(in *problem.Instance, m solve.Method) *Plan {
	p, err := solve.Explain(in.Problem, m)
	if err != nil {
		return nil
	}
	return &Plan{problem.Plan(in.Problem, in.Split), p.F, p.Terms, p.Method, p.Why, p.Tau, p.Certificate, p.Kernels}
}

func describe(in *problem.Instance) Problem {
	p := Problem{
		Name: in.Spec.Problem, Rows: in.Rows, Cols: in.Cols, Label: in.Label, Files: in.Spec.Files,
		Constrained: in.Problem.Constrained(), Fingerprint: in.Fingerprint, Settings: SettingsOf(in.Spec),
	}
	for _, input := range in.Inputs {
		p.Inputs = append(p.Inputs, Input{input.Name, input.SHA256})
	}
	return p
}

// SettingsOf returns every setting in force, since a default may change.
func SettingsOf(spec problem.Spec) map[string]string {
	settings := map[string]string{}
	for _, setting := range spec.Settings() {
		if value := spec.Value(setting.Key); value != "" {
			settings[setting.Key] = value
		}
	}
	return settings
}

// Version is the program's version, which the Go tools take from the module or its Git tag.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
