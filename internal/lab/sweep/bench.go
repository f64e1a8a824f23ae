package sweep

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/solve"
)

// NewBench prepares a sweep of every problem in a suite, and builds none yet. No cell is
// cut short, since a profile needs every cost. A problem or a cell that fails is a failed run.
func NewBench(problems suite.Suite, plan Plan, o Options) (*Sweep, error) {
	plan.Full = true
	goal := plan.Goal
	if plan.OwnTol {
		goal.Tol = 0
	}
	header := result.File{
		Format: result.Format, Program: "saddle " + result.Version(), Commands: [][]string{plan.benchCommand(problems.Name)},
		Problem:  result.Problem{Name: result.SuiteName, Label: problems.Name, Fingerprint: result.SuiteName},
		Settings: result.NewSettings(goal, 1), Optimum: result.UnknownOptimum(), Sweep: plan.header(), Runs: []result.Run{},
	}
	variants, err := plan.suiteVariants(problems)
	if err != nil {
		return nil, err
	}
	for _, e := range problems.Entries {
		header.Sweep.Suite = append(header.Sweep.Suite, result.Entry{Name: e.Name, Problem: describe(e), Settings: result.NewSettings(plan.goalOf(e), 1)})
	}
	return newSweep(nil, plan, o, header, variants)
}

func (p Plan) goalOf(e suite.Entry) lab.Goal {
	if p.OwnTol {
		p.Goal.Tol = e.Spec.Kind().Tol
	}
	return e.Goal(p.Goal)
}

// suiteVariants gives each problem each value that it takes; one that takes none
// stays as it is. A value that none takes is an error.
func (p Plan) suiteVariants(problems suite.Suite) ([]*variant, error) {
	var variants []*variant
	for _, e := range problems.Entries {
		variants = append(variants, &variant{Instance: result.Instance{Variant: result.Variant{Problem: e.Name}}, spec: e.Spec, goal: p.goalOf(e)})
	}
	for _, axis := range p.Axes.OfProblem() {
		var crossed []*variant
		varied := map[*variant]bool{}
		for _, value := range p.Axes[axis] {
			before, refusal := len(crossed), fmt.Errorf("no problem in the suite has %s to vary", axis)
			for _, v := range variants {
				if !takes(v.spec, axis) {
					continue
				}
				if next, err := v.changed(axis, value); err != nil {
					refusal = err
				} else {
					crossed, varied[v] = append(crossed, next), true
				}
			}
			if len(crossed) == before {
				return nil, refusal
			}
			if len(crossed) > maxCells {
				return nil, errTooMany
			}
		}
		variants = slices.Concat(crossed, slices.DeleteFunc(variants, func(v *variant) bool { return varied[v] }))
	}
	return variants, nil
}

// changed returns the variant at a place on one more axis. An optimum that was given for it no longer holds.
func (v *variant) changed(axis result.Axis, value string) (*variant, error) {
	next := &variant{Instance: result.Instance{Variant: v.With(axis, value)}, goal: v.goal}
	next.goal.Reference = lab.Reference{}
	var err error
	next.spec, err = result.Variant{}.With(axis, value).Apply(v.spec)
	return next, err
}

// describe identifies a suite's problem by its words and its files' contents, without building it.
func describe(e suite.Entry) result.Problem {
	p := result.Problem{Name: e.Spec.Problem, Files: e.Spec.Files, Settings: result.SettingsOf(e.Spec)}
	hash := sha256.New()
	fmt.Fprintf(hash, "%q\n", e.Words)
	for _, path := range e.Spec.Paths() {
		sum, ok := checksum(path)
		if !ok {
			return p
		}
		p.Inputs = append(p.Inputs, result.Input{Name: path, SHA256: sum})
		fmt.Fprintln(hash, sum)
	}
	p.Fingerprint = fmt.Sprintf("%x", hash.Sum(nil)[:16])
	return p
}

// checksum leaves a pipe unread.
func checksum(path string) (sum string, ok bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	in, err := os.Open(path)
	if err != nil {
		return "", false
	}
	defer func() { _ = in.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, in)
	return fmt.Sprintf("%x", hash.Sum(nil)), err == nil
}

// settle, with the lock held, turns the error of a suite's task into failed runs of
// the cells that depend on it. It returns any other sweep's error as it is.
func (s *Sweep) settle(err error, cells ...*cell) error {
	if err == nil || s.base != nil {
		return err
	}
	for _, c := range cells {
		if !c.done {
			failed := result.NewRun(nil, lab.Unstarted(solve.Method{}))
			failed.Cell, failed.Status, failed.Note = c.run.Cell, result.Failed, err.Error()
			s.finish(c, failed)
		}
	}
	return nil
}
