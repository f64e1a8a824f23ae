package class

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/screen"
)

// topRuns is how many methods of the board are raced.
const topRuns = 5

func (m *Model) setChallenge() {
	if c := m.room.Challenge; c != nil && c.Matches(m.state.Snapshot) {
		m.show(true)
		return
	}
	c, err := classroom.NewChallenge(m.state.Snapshot)
	if m.state.Fail(err); err == nil {
		m.replaceChallenge(c, "Set the new challenge")
	}
}

// replaceChallenge asks first, if that would clear any guest off the board.
func (m *Model) replaceChallenge(c *classroom.Challenge, action string) {
	replace := func() {
		m.member.Present()
		m.member.SetChallenge(c)
		m.accepted, m.borrowed, m.firstRow = c, nil, 0
		m.show(true)
	}
	if !slices.ContainsFunc(m.room.Board, func(e classroom.Entry) bool { return !e.Mine }) {
		replace()
		return
	}
	m.state.Open(screen.NewMenu(m.state, "Guests are on the board", []screen.Item{
		{Title: action, About: "The board is cleared.", Choose: replace},
		{Title: "Keep this one", About: "Nothing changes.", Choose: func() {}},
	}))
}

// accept takes the guest to the challenge: back to their runs, if they are still on it.
func (m *Model) accept() {
	c := m.room.Challenge
	if m.accepted == c && c.Matches(m.state.Snapshot) {
		m.state.Show(screen.Race)
		return
	}
	if m.race(c.Methods, nil) {
		m.enter(nil)
		m.state.Notify("Change a run's method to converge in fewer passes. Your best is entered by itself.")
	}
}

func (m *Model) raceTop() {
	var methods []solve.Method
	authors := map[solve.Method]string{}
	for _, e := range classroom.Top(m.room.Board, min(topRuns, m.state.Guest.MaxRuns)) {
		methods, authors[e.Method] = append(methods, e.Method), e.Name
	}
	if m.race(methods, authors) {
		m.enter(methods)
		m.state.Select(0)
	}
}

// enter has the guest's runs count for the challenge from now on, but for these methods.
func (m *Model) enter(borrowed []solve.Method) {
	m.accepted = m.room.Challenge
	for _, method := range slices.Concat(m.accepted.Methods, borrowed) {
		if !slices.Contains(m.borrowed, method) {
			m.borrowed = append(m.borrowed, method)
		}
	}
}

// warnOfStraying says, once, why a guest's runs have stopped counting.
func (m *Model) warnOfStraying() {
	race := m.state.Snapshot
	if m.accepted == nil || m.room.Presenting || race.Phase != lab.Racing || m.state.Dialog != nil {
		return
	}
	strayed := !m.accepted.Matches(race)
	if strayed && !m.strayed {
		m.state.Notify("This is not the challenge's problem, so it does not count. B and enter go back.")
	}
	m.strayed = strayed
}

// race starts methods on the challenge's problem, on the guest's own Race screen and share.
func (m *Model) race(methods []solve.Method, authors map[solve.Method]string) bool {
	m.state.Share.Memory().Reopen()
	err := m.options.Race.Begin(m.room.Challenge.Setup, methods, result.Passes, authors)
	m.state.Fail(err)
	return err == nil
}

// standing says where the guest is on the board, or returns "".
func (m *Model) standing() string {
	board := m.room.Board
	at := slices.IndexFunc(board, func(e classroom.Entry) bool { return e.Mine })
	if at < 0 {
		return ""
	}
	return fmt.Sprintf("You are number %d of %d, with %s passes.", at+1, len(board), export.Amount(board[at].Passes, result.Passes))
}
