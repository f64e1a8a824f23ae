package classroom

import (
	"errors"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// Challenge is a problem to solve to a tolerance in the fewest passes over A. It never changes.
type Challenge struct {
	Setup   lab.Setup
	Methods []solve.Method // the presenter's, which guests start from
	Title   string         // of the problem
	Formula string
	Input   string // as the instance labels it

	fingerprint string
}

// NewChallenge returns the challenge on a race's problem.
func NewChallenge(race lab.Snapshot) (*Challenge, error) {
	switch {
	case race.Phase != lab.Racing:
		return nil, errors.New("a challenge needs a race that has started; wait for it, or choose another problem")
	case race.Setup.Tol <= 0:
		return nil, errors.New("a challenge needs a tolerance to reach; set one over 0")
	}
	in := race.Instance
	c := &Challenge{Setup: race.Setup, Title: in.Spec.Kind().Title, Formula: in.Spec.Kind().Formula, Input: in.Label, fingerprint: in.Fingerprint}
	for _, run := range race.Runs {
		c.Methods = append(c.Methods, run.Method.Normalized())
	}
	return c, nil
}

// Matches reports whether a race is on the challenge's problem and tolerance.
func (c *Challenge) Matches(race lab.Snapshot) bool {
	return race.Phase == lab.Racing && race.Instance.Fingerprint == c.fingerprint && race.Setup.Tol == c.Setup.Tol
}

// Entry is a student's best run.
type Entry struct {
	Name       string
	Mine       bool
	Presenter  bool // made while presenting
	Method     solve.Method
	Passes     float64
	Iterations int
}

type entry struct {
	Entry
	student *Student
}

// SetChallenge starts the presenter's challenge with an empty board. With nil it ends it.
func (m *Member[S]) SetChallenge(c *Challenge) {
	m.asPresenter(func(r *Room[S]) {
		if r.challenge != nil && r.record != nil {
			ended := r.savedChallenge()
			ended.Ended = true
			r.ended = append(r.ended, ended)
		}
		r.challenge, r.board = c, nil
		r.record.changed()
		r.wakeAll()
	})
}

// Enter puts the race's best converged run on the board, if c is still set, the
// race matches it, and the run beats the member's last. Runs of the borrowed
// methods do not count. It reports whether the board changed.
func (m *Member[S]) Enter(c *Challenge, race lab.Snapshot, borrowed []solve.Method) (improved bool) {
	m.change(func(r *Room[S]) {
		if r.challenge != c || !c.Matches(race) {
			return
		}
		for _, run := range race.Runs {
			if method := run.Method.Normalized(); run.Status == solve.Converged && !slices.Contains(borrowed, method) {
				e := Entry{Presenter: r.presenter == m, Method: method, Passes: run.Passes, Iterations: run.Iterations}
				improved = r.place(entry{e, m.Student}) || improved
			}
		}
		if improved {
			r.record.changed()
			r.wakeAll()
		}
	})
	return improved
}

// place needs the lock. Of two entries that tie, the earlier stays ahead.
func (r *Room[S]) place(e entry) bool {
	at := len(r.board)
	for at > 0 && r.board[at-1].Passes > e.Passes {
		at--
	}
	same := func(other entry) bool { return other.student == e.student }
	if at >= maxStudents || slices.ContainsFunc(r.board[:at], same) {
		return false
	}
	r.board = slices.Insert(slices.DeleteFunc(r.board, same), at, e)
	r.board = r.board[:min(len(r.board), maxStudents)]
	return true
}

func (r *Room[S]) boardFor(s *Student) []Entry {
	board := make([]Entry, len(r.board))
	for i, e := range r.board {
		board[i] = e.Entry
		board[i].Name, board[i].Mine = e.student.name, e.student == s
	}
	return board
}

// Top returns the first n entries of a board that have different methods.
func Top(board []Entry, n int) (top []Entry) {
	for _, e := range board {
		if len(top) < n && !slices.ContainsFunc(top, func(other Entry) bool { return other.Method == e.Method }) {
			top = append(top, e)
		}
	}
	return top
}
