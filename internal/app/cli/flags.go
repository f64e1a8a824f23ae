package cli

import (
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

// problemFlags reads PROBLEM [FILE…] and the settings in the table of problems.
type problemFlags struct{}

func (problemFlags) addFlags(cmd *cobra.Command) {
	for _, s := range problem.Flags() {
		if s.Switch {
			cmd.Flags().Bool(s.Key, false, s.Help)
		} else {
			cmd.Flags().Var(&settingValue{placeholder: s.Placeholder, repeated: s.Repeated}, s.Key, s.Help)
		}
		if !s.Switch && !s.Path && !s.Repeated {
			completeWith(cmd, s.Key, s.Choices...)
		}
		setGroup(cmd, groupProblem, s.Key)
	}
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		var names []string
		for _, kind := range problem.Kinds() {
			names = append(names, cobra.CompletionWithDesc(kind.Name, kind.Title))
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
}

// spec returns the problem that the command line describes. It reads no file but a formula's.
func (problemFlags) spec(cmd *cobra.Command, args []string) (problem.Spec, error) {
	if len(args) == 0 {
		var names []string
		for _, kind := range problem.Kinds() {
			names = append(names, kind.Name)
		}
		return problem.Spec{}, usagef("%s needs a problem: one of %s", cmd.Name(), strings.Join(names, ", "))
	}
	spec := problem.Spec{Problem: args[0], Files: args[1:], Set: map[string]string{}}
	for _, s := range problem.Flags() {
		if flag := cmd.Flags().Lookup(s.Key); flag.Changed {
			spec.Set[s.Key] = flag.Value.String()
		}
	}
	spec, err := spec.Expanded()
	if err != nil {
		return spec, err
	}
	return spec, usage(spec.Validate())
}

// settingValue is text that the table of problems checks.
type settingValue struct {
	text, placeholder string
	repeated          bool // text has a line for each value
}

func (s *settingValue) Type() string   { return s.placeholder }
func (s *settingValue) String() string { return s.text }

func (s *settingValue) Set(text string) error {
	if s.repeated && s.text != "" {
		text = s.text + "\n" + text
	}
	s.text = text
	return nil
}

// methodFlags is the repeated --method.
type methodFlags struct{ texts []string }

func (f *methodFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.texts, "method", nil,
		"a `METHOD` such as pdhg or admm:inner=bcd,tau=0.01,p=1; repeat it to compare several (see saddle list)")
	var names []string
	for _, c := range solve.Preconditioners() {
		names = append(names, cobra.CompletionWithDesc(c.Name, c.Title))
		for _, inner := range solve.Inners() {
			if m, err := (solve.Method{Preconditioner: solve.Preconditioner(c.Name)}).With(string(result.Inner), inner.Name); err == nil {
				names = append(names, cobra.CompletionWithDesc(result.Cell{Method: m.String()}.Family().Method, inner.Title))
			}
		}
	}
	completeWith(cmd, "method", names...)
}

func (f *methodFlags) parse() ([]solve.Method, error) { return f.parseBy(solve.ParseMethod) }

// parseWithDefault also takes the word for each problem's default method.
func (f *methodFlags) parseWithDefault() ([]solve.Method, error) { return f.parseBy(sweep.ParseMethod) }

func (f *methodFlags) parseBy(parse func(string) (solve.Method, error)) ([]solve.Method, error) {
	var methods []solve.Method
	for _, text := range f.texts {
		m, err := parse(text)
		if err != nil {
			return nil, usage(err)
		}
		methods = append(methods, m)
	}
	return methods, nil
}

// limitFlags say when a run stops.
type limitFlags struct {
	tol     numberValue
	maxIter int
	timeout time.Duration
}

func (f *limitFlags) addFlags(cmd *cobra.Command) {
	f.tol.takes = "a number from 0 up, with a decimal point, such as 1e-6 or 0.001"
	f.maxIter = lab.DefaultMaxIter
	cmd.Flags().Var(&f.tol, "tol", "stop under this relative gap; 0 runs to the limit (default: the problem's, in saddle list)")
	completeWith(cmd, "tol")
	countFlag(cmd, &f.maxIter, "max-iter", 1, "stop a run after this many iterations")
	durationFlag(cmd, &f.timeout, "timeout", "stop a run after this much solving, such as 30s or 5m")
}

// goalFlags are the limits, and what only a command without a screen takes.
type goalFlags struct {
	limitFlags
	optimum numberValue
	threads int
}

func (f *goalFlags) addFlags(cmd *cobra.Command) {
	f.limitFlags.addFlags(cmd)
	f.optimum = numberValue{least: math.Inf(-1), takes: "a finite number with a decimal point, such as 88047.776"}
	cmd.Flags().Var(&f.optimum, "optimum", "measure gaps against this optimal value, and certify none")
	completeWith(cmd, "optimum")
	addThreadsFlag(cmd, &f.threads)
}

func addThreadsFlag(cmd *cobra.Command, threads *int) {
	countFlag(cmd, threads, "threads", 0, "use at most this many cores (default: all)")
}

// goal has a reference only if --optimum gave one.
func (f *goalFlags) goal(kind problem.Kind) lab.Goal {
	goal := lab.Goal{Tol: kind.Tol, MaxIter: f.maxIter, Timeout: f.timeout}
	if f.tol.given {
		goal.Tol = f.tol.value
	}
	if f.optimum.given {
		goal.Reference = lab.Given(f.optimum.value)
	}
	return goal
}
