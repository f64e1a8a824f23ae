// Package racetest makes races for the tests of the Race screen's panes. Only tests import it.
package racetest

import (
	"math"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// Made returns a race that has ended, to a tolerance of 1e-6, with no solver behind it.
// Run i took iterations[i], and its gap and its violation fell evenly on a log scale.
func Made(iterations ...int) *roster.Roster {
	s := &screen.State{Theme: uitest.Modes()[0].Theme()}
	s.Snapshot.Phase, s.Snapshot.Setup.Tol, s.Snapshot.Reference.Known = lab.Racing, 1e-6, true
	s.Snapshot.Instance = &lab.Instance{Instance: &problem.Instance{}}
	for i, n := range iterations {
		run := lab.RunState{ID: lab.RunID(i + 1)}
		run.Method, run.Status = solve.Method{Preconditioner: solve.PDHG, Tau: float64(i + 1)}, solve.Converged
		for k := 1; k <= n; k++ {
			gap := math.Pow(1e-6, float64(k)/float64(n))
			run.Trace = append(run.Trace, lab.Point{Iteration: k, Gap: gap, Violation: gap, Tau: run.Method.Tau})
		}
		run.Iterations, run.Gap = n, 1e-6
		s.Snapshot.Runs = append(s.Snapshot.Runs, run)
	}
	return roster.New(s)
}

// Solved returns a real race of two methods on spec, after three iterations.
func Solved(t *testing.T, spec problem.Spec) *roster.Roster {
	t.Helper()
	s := &screen.State{Theme: uitest.Modes()[0].Theme(), Race: lab.NewRace(lab.RaceOptions{})}
	t.Cleanup(s.Race.Close)
	s.Race.SetPace(lab.FullPace)
	if err := s.Load(lab.Setup{Problem: spec, MaxIter: 3, Tol: 0.1}, solve.Method{Preconditioner: solve.PDHG}, solve.Method{Preconditioner: solve.Diagonal}); err != nil {
		t.Fatal(err)
	}
	r := roster.New(s)
	for deadline := time.Now().Add(testenv.Patience); !r.Finished(); s.Refresh() {
		if s.Snapshot.Err != nil || time.Now().After(deadline) {
			t.Fatal("the race did not end:", s.Snapshot.Err)
		}
		time.Sleep(2 * time.Millisecond)
	}
	return r
}

// Press presses keys, named with spaces between, on the table that there is for each. It fails if one does nothing.
func Press(t *testing.T, table func() keys.Table, names string) {
	t.Helper()
	for name := range strings.FieldsSeq(names) {
		if _, bound := table().Dispatch(keys.Press(name)); !bound {
			t.Fatalf("%s does nothing", name)
		}
	}
}

// Shows fails unless a view, without its styles, matches a regular expression.
func Shows(t *testing.T, view, pattern string) {
	t.Helper()
	if text := ansi.Strip(view); !regexp.MustCompile(pattern).MatchString(text) {
		t.Errorf("%s is missing:\n%s", pattern, text)
	}
}
