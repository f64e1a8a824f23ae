package classroom

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// visit seats a guest who has no key.
func visit[S any](room *Room[S], name string, mayPresent bool) *Member[S] {
	return room.Join(room.Student("", name), mayPresent)
}

func TestNamesAreSafeShortAndUnique(t *testing.T) {
	var room Room[int]
	for _, c := range [][2]string{
		{"ada", "ada"},
		{"ADA", "ADA 2"},
		{"", "guest 3"},
		{" \u00a0 ", "guest 4"},
		{"a\x1b[2Jb", `a\x1b[2Jb`},
		{"two\n\tlines", "two lines"},
		{"\u202eada", `\u202eada`},
		{"\xff", `\xff`},
		{strings.Repeat("長", 500), strings.Repeat("長", 20)},
		{strings.Repeat("長", 21), strings.Repeat("長", 18) + " 2"},
		{"\u0301\u0301", "guest 11"},
	} {
		if got := visit(&room, c[0], false).View().Name; got != c[1] {
			t.Errorf("%q became %q, want %q", c[0], got, c[1])
		}
	}
}

func TestOnlyThePresenterShowsAnything(t *testing.T) {
	var room Room[string]
	first, second, guest := visit(&room, "first", true), visit(&room, "second", true), visit(&room, "guest", false)
	guest.Follow(true)
	guest.Present()
	guest.Show("the guest's")
	if v := guest.View(); v.Presenter != "" || v.Scene != "" || guest.Attending() {
		t.Fatalf("a guest presents: %+v", v)
	}
	first.Present()
	first.Show("one")
	guest.StopPresenting()
	if v := guest.View(); v.Presenter != "first" || v.Scene != "one" || v.Followers != 1 || v.Guests != 2 || !guest.Attending() {
		t.Errorf("got %+v", v)
	}
	second.Present()
	<-guest.News()
	second.Show("two")
	first.Show("late")
	if v := guest.View(); v.Presenter != "second" || v.Scene != "two" || len(guest.News()) != 1 {
		t.Errorf("after a takeover: %+v", v)
	}
	second.Leave()
	second.Leave()
	second.Present()
	if v := guest.View(); v.Presenter != "" || v.Scene != "" {
		t.Errorf("after the presenter left: %+v", v)
	}
}

func TestAGuestHasOneVoteUntilThePollCloses(t *testing.T) {
	var room Room[int]
	presenter, ann, bob, gone := visit(&room, "p", true), visit(&room, "ann", false), visit(&room, "bob", false), visit(&room, "gone", false)
	presenter.Present()
	poll := Ask(Question{Options: []string{"a", "b", "c"}})
	if poll.Tally(nil).Favourite() != NoVote || presenter.Vote(poll, 0) || ann.Vote(poll, 3) || ann.Vote(poll, -1) {
		t.Error("a vote counted that should not")
	}
	ann.Vote(poll, 0)
	ann.Vote(poll, 2)
	bob.Vote(poll, 2)
	gone.Vote(poll, 1)
	gone.Leave()
	if got := poll.Tally(ann.Student); !slices.Equal(got.Counts, []int{0, 0, 2}) || got.Mine != 2 || got.Favourite() != 2 || got.Revealed {
		t.Errorf("got %+v", got)
	}
	poll.Reveal(nil)
	bob.Leave()
	if taken, got := ann.Vote(poll, 0), poll.Tally(nil); taken || got.Counts[2] != 2 || !got.Revealed || got.Mine != NoVote {
		t.Errorf("after the reveal: %+v", got)
	}
}

// finished is a race in which PDHG with τ = passes has converged in so many passes.
func finished(passes ...float64) lab.Snapshot {
	in := lab.NewInstance(&problem.Instance{Spec: problem.Spec{Problem: "rof"}, Fingerprint: "set"})
	race := lab.Snapshot{Phase: lab.Racing, Instance: in, Setup: lab.Setup{Tol: 1e-4}}
	for _, n := range passes {
		method := solve.Method{Preconditioner: solve.PDHG, Tau: n}
		race.Runs = append(race.Runs, lab.RunState{Result: lab.Result{Method: method, Status: solve.Converged, Passes: n}})
	}
	return race
}

func spell(board []Entry) (text string) {
	for _, e := range board {
		text += fmt.Sprint(e.Name, ":", e.Passes, " ")
	}
	return strings.TrimSpace(text)
}

func TestTheBoardRanksEachGuestsBestByPasses(t *testing.T) {
	var room Room[int]
	presenter, ann, bob := visit(&room, "p", true), visit(&room, "ann", false), visit(&room, "bob", false)
	c, err := NewChallenge(finished(100))
	if err != nil {
		t.Fatal(err)
	}
	if ann.SetChallenge(c); ann.View().Challenge != nil {
		t.Fatal("a guest set a challenge")
	}
	presenter.Present()
	presenter.SetChallenge(c)
	presenter.Enter(c, finished(100), nil)
	ann.Enter(c, finished(300, 200), nil)
	bob.Enter(c, finished(50), nil)
	ann.Enter(c, finished(50), nil)

	looser, other, cut, loading := finished(1), finished(1), finished(1), finished(1)
	looser.Setup.Tol, other.Instance.Fingerprint, cut.Runs[0].Status, loading.Phase = 1e-2, "other", solve.Timeout, lab.Building
	for i, race := range []lab.Snapshot{looser, other, cut, loading, finished(50), finished(60), finished(2)} {
		if bob.Enter(c, race, []solve.Method{finished(2).Runs[0].Method.Normalized()}) {
			t.Errorf("race %d was entered", i)
		}
	}
	bob.Rename("rob")
	bob.Leave()
	board := ann.View().Board
	if got := spell(board); got != "rob:50 ann:50 p:100" || !board[1].Mine || !board[2].Presenter {
		t.Errorf("the board is %+v", board)
	}
	if got := spell(Top(board, 2)); got != "rob:50 p:100" {
		t.Errorf("the top is %s", got)
	}

	for i := range 2 * maxStudents {
		guest := visit(&room, "", false)
		guest.Enter(c, finished(float64(3000-i)), nil)
		guest.Leave()
	}
	if board := ann.View().Board; len(board) != maxStudents || board[3].Passes != 1001 {
		t.Errorf("a full board has %d entries, and the fourth is %+v", len(board), board[3])
	}
	next, _ := NewChallenge(finished(100))
	if presenter.SetChallenge(next); ann.Enter(c, finished(1), nil) || len(ann.View().Board) > 0 {
		t.Error("the old challenge reached the new board")
	}
}

func TestAChallengeNeedsARaceThatCanEnd(t *testing.T) {
	endless := finished(1)
	endless.Setup.Tol = 0
	for _, race := range []lab.Snapshot{{}, endless} {
		if _, err := NewChallenge(race); err == nil {
			t.Errorf("%+v made a challenge", race.Setup)
		}
	}
}
