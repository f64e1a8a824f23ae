package roster

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

// Outcome is how a run has gone. The table shows the word and the set-up the
// sentence, and they are made together so that they agree.
type Outcome struct {
	Word     string
	Sentence string // what the word does not say, and what to try; may be empty
	Style    layout.Styler
}

// inSettings turns advice on flags into advice on the set-up.
var inSettings = strings.NewReplacer("--max-iter", "the Limit", "--tol ", "a Tolerance of ")

// Outcome returns a run's.
func (r *Roster) Outcome(run lab.RunState) Outcome {
	th := r.Theme
	said := func(word string, style layout.Styler, sentences ...string) Outcome {
		return Outcome{safetext.Terminal(word), safetext.Terminal(strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")), style}
	}
	status, advice, overstep := string(run.Status), inSettings.Replace(run.Advice), ""
	if run.Method.Overstep > 1 {
		overstep = "Overstep is over 1, so the step condition may fail."
	}
	switch {
	case lab.LacksMemory(run.Err):
		return said("no memory", th.Bad, run.Err.Error())
	case run.Err != nil:
		return said("can't run", th.Bad, run.Err.Error())
	case run.Status == solve.Converged && overstep != "":
		overstep += " It converged all the same."
	case run.Status == solve.Running && overstep != "":
		overstep += " The run may diverge."
	}
	switch {
	case run.Status == solve.Converged && run.Note != "":
		return said(status+"*", th.Warn, overstep, run.Note)
	case run.Status == solve.Converged:
		return said(status, th.Good, overstep)
	case lab.Unreachable(run.Status):
		return said(status, th.Bad, overstep, run.Note, advice)
	case run.Status != solve.Running:
		return said(status, th.Warn, overstep, run.Note, advice)
	case run.Levelled:
		return said("levelled", th.Warn, overstep, run.Note)
	case r.Snapshot.Phase != lab.Racing:
		return said("waiting", th.Muted, overstep)
	case r.Snapshot.Paused:
		return said("paused", th.Muted, overstep, run.Note)
	}
	return said(status, th.Plain, overstep, run.Note)
}

// OptimumText says what the gaps are measured against.
func OptimumText(r lab.Reference) string {
	switch {
	case r.Verdict != "":
		return safetext.Terminal(fmt.Sprintf("The problem is %s. %s", r.Verdict, r.Note))
	case r.Estimated:
		return fmt.Sprintf("Φ* ≈ %s, from residuals and not certified", ObjectiveText(r.Optimum))
	case !r.Known:
		return "No optimum is known, so each run's gap is its own certificate."
	case r.Accuracy == 0:
		return "Φ* = " + ObjectiveText(r.Optimum)
	}
	return fmt.Sprintf("Φ* = %s, certified to %s", ObjectiveText(r.Optimum), number.Scientific(r.Accuracy))
}

// ObjectiveText writes a value of the objective.
func ObjectiveText(v float64) string { return strconv.FormatFloat(v, 'g', 9, 64) }
