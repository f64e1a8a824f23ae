package classroom

import (
	"maps"
	"slices"
	"sync"
)

// NoVote stands in place of an option's index.
const NoVote = -1

// Poll is the votes on one question. A guest has one, and may change it until the poll closes.
type Poll struct {
	options int

	mu     sync.Mutex
	votes  map[*Guest]int
	closed bool
	right  []int // nil until revealed
}

// Tally is a poll at one moment.
type Tally struct {
	Counts   []int // of each option
	Total    int
	Mine     int // or NoVote
	Closed   bool
	Revealed bool
	Right    []int // once revealed; a prediction may have none, or several
}

// NewPoll returns an open poll on a question with so many options.
func NewPoll(options int) *Poll { return &Poll{options: options, votes: map[*Guest]int{}} }

// Vote records the member's choice, and reports whether the poll took it.
func (m *Member[S]) Vote(p *Poll, option int) (taken bool) {
	m.change(func(r *Room[S]) {
		p.mu.Lock()
		defer p.mu.Unlock()
		if taken = !p.closed && r.presenter != m && option >= 0 && option < p.options; taken {
			p.votes[m.Guest] = option
			r.presenter.wake()
		}
	})
	return taken
}

// Close ends the voting, and keeps the answer back.
func (p *Poll) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dropDeparted()
	p.closed = true
}

// Reveal ends the voting, and says which options are right.
func (p *Poll) Reveal(right []int) {
	p.Close()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.right = append([]int{}, right...)
}

// dropDeparted keeps a guest who connects again from having two votes.
func (p *Poll) dropDeparted() {
	if !p.closed {
		maps.DeleteFunc(p.votes, func(g *Guest, _ int) bool { return g.left.Load() })
	}
}

// Tally counts the votes, for a guest who may be nil.
func (p *Poll) Tally(g *Guest) Tally {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dropDeparted()
	t := Tally{Counts: make([]int, p.options), Total: len(p.votes), Mine: NoVote, Closed: p.closed, Revealed: p.right != nil, Right: p.right}
	for voter, option := range p.votes {
		if t.Counts[option]++; voter == g {
			t.Mine = option
		}
	}
	return t
}

// Favourite returns the first option with the most votes, or NoVote if there are none.
func (t Tally) Favourite() int {
	if t.Total == 0 {
		return NoVote
	}
	return slices.Index(t.Counts, slices.Max(t.Counts))
}
