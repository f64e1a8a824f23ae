package roster_test

import (
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/uitest/racetest"
)

func TestTheWordAndTheSentenceAgree(t *testing.T) {
	r := racetest.Made(1)
	for _, c := range []struct {
		status         solve.Status
		overstep       float64
		note, advice   string
		word, sentence string
	}{
		{solve.Running, 0, "", "", "levelled", ""},
		{solve.MaxIter, 0, "", "Raise --max-iter, or accept --tol 1e-03.", "max-iter", "Raise the Limit, or accept a Tolerance of 1e-03."},
		{solve.Converged, 0, "", "Raise --timeout.", "converged", ""},
		{solve.Converged, 0, "Not certified.", "", "converged*", "Not certified."},
		{solve.Converged, 2, "", "", "converged", "Overstep is over 1, so the step condition may fail. It converged all the same."},
		{solve.Diverged, 2, "", "Leave it out.", "diverged", "Overstep is over 1, so the step condition may fail. Leave it out."},
	} {
		run := lab.RunState{Levelled: true, Advice: c.advice}
		run.Status, run.Method.Overstep, run.Note = c.status, c.overstep, c.note
		if got := r.Outcome(run); got.Word != c.word || got.Sentence != c.sentence {
			t.Errorf("%+v: got %q and %q", c, got.Word, got.Sentence)
		}
	}
}

func TestTheSelectedRunIsLastOfThoseOnShow(t *testing.T) {
	r := racetest.Made(1, 1, 1, 1)
	r.Select(1)
	if r.Hidden[r.Snapshot.Runs[2].ID] = true; !slices.Equal(r.Visible(), []int{0, 3, 1}) {
		t.Errorf("got %v", r.Visible())
	}
}
