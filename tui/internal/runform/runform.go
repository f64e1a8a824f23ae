// Package runform is the selected run's part of the Race screen's set-up: a
// field for each setting of its method.
package runform

import (
	"cmp"
	"slices"
	"weak"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Form edits the selected run's method.
type Form struct {
	*screen.State
	drafts   map[lab.RunID]solve.Method // keeps settings that the present preconditioner ignores
	refusals refusals
}

// New returns the form for the race in s.
func New(s *screen.State) *Form { return &Form{State: s, drafts: map[lab.RunID]solve.Method{}} }

// Forget drops what is kept of a run that has been removed.
func (f *Form) Forget(id lab.RunID) { delete(f.drafts, id) }

// Formula returns the lines of mathematics that go with the field of this label.
func (f *Form) Formula(label string) []string {
	method := f.method()
	switch outer, isOuter := outerStep(label); {
	case isOuter:
		return outer.Formula
	case (label == labelInner || label == labelP) && method.Normalized().Inner != "":
		return choiceNamed(solve.Inners(), string(cmp.Or(method.Inner, solve.BCD))).Formula
	}
	return choiceNamed(solve.Preconditioners(), string(method.Preconditioner)).Formula
}

// Untried returns a method that is not racing yet: another of the paper's preconditioners
// if one applies, or else the selected run at a larger τ. The slow inner iterators
// are left for the user to choose, since they would hold up the whole race.
func (f *Form) Untried() solve.Method {
	run, _, _ := f.Selected()
	racing := f.Methods()
	for _, pair := range solve.Preconditioners() {
		if !pair.FromPaper {
			continue
		}
		method := solve.Method{Preconditioner: run.Method.Preconditioner, Tau: run.Method.Tau}
		setPreconditioner(&method, pair.Name)
		method = method.Normalized()
		same := func(other solve.Method) bool { return other.Preconditioner == method.Preconditioner }
		if !slices.ContainsFunc(racing, same) && method.Validate(f.Snapshot.Instance.Problem) == nil {
			return method
		}
	}
	method := run.Method
	if method.Value("tau") == "" {
		method = solve.Method{Preconditioner: solve.ADMM}
	}
	method.Tau = f.tauInUse()
	for range racing {
		if method.Tau = number.Step(number.Step(method.Tau, 1), 1); !slices.Contains(racing, method.Normalized()) {
			break
		}
	}
	return method.Normalized()
}

// refusal says why a method cannot run on the race's problem.
func (f *Form) refusal(method solve.Method) error {
	in, known := f.Snapshot.Instance, &f.refusals
	if in == nil {
		return nil
	}
	if known.of != weak.Make(in) || len(known.byMethod) > mostRefusals {
		*known = refusals{weak.Make(in), map[solve.Method]error{}}
	}
	err, found := known.byMethod[method]
	if !found {
		err = method.Validate(in.Problem)
		known.byMethod[method] = err
	}
	return err
}

// refusals keeps Validate's answers, since it reads all the data and each frame asks.
type refusals struct {
	of       weak.Pointer[lab.Instance]
	byMethod map[solve.Method]error
}

const mostRefusals = 256
