package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
)

// load builds the problem and passes on its notes. The caller releases it.
func load(cmd *cobra.Command, spec problem.Spec) (*lab.Instance, error) {
	in, err := lab.Build(cmd.Context(), nil, spec, problem.Options{})
	if err != nil {
		return nil, err
	}
	for _, text := range in.Notes {
		note(cmd, text)
	}
	return in, nil
}

// checkFiles reports a bad input before an explorer takes over the terminal. It
// builds a reduced problem, which is quicker.
func checkFiles(cmd *cobra.Command, spec problem.Spec) error {
	const side = 64
	if len(spec.Paths()) == 0 && !spec.IsTyped() {
		return nil
	}
	for _, path := range spec.Paths() {
		format.KeepPipe(path)
	}
	in, err := lab.Build(cmd.Context(), nil, spec, problem.Options{MaxSide: side})
	in.Release()
	return err
}

// reference returns the optimum that several runs are measured against: the
// goal's, or else a certified one. After an interrupt it returns what it has.
func reference(cmd *cobra.Command, in *lab.Instance, goal lab.Goal, threads int) (lab.Reference, error) {
	if goal.Reference.Known {
		return goal.Reference, nil
	}
	bar := newProgress(cmd)
	found, err := in.Reference(cmd.Context(), lab.Search{
		Tol: goal.Tol, Threads: threads, Timeout: goal.Timeout, Progress: bar.follow("certifying the optimum"),
	})
	bar.clear()
	if cmd.Context().Err() != nil {
		return found, nil //nolint:nilerr // the runs will report the interrupt
	}
	if err == nil && tooCoarse(found, goal.Tol) {
		fix := "give --optimum or a larger --tol"
		if goal.Timeout > 0 {
			fix += " or --timeout"
		}
		note(cmd, fmt.Sprintf("the optimum could be certified only to %.1e, so each run stops on its own certificate; %s", found.Accuracy, fix))
	}
	return found, err
}

// tooCoarse reports whether runs went by their own certificates because the reference's bounds stayed wide.
func tooCoarse(r lab.Reference, tol float64) bool {
	return !r.Resolves(tol) && !(r.Accuracy <= tol/2) && !r.Estimated && r.Verdict == ""
}
