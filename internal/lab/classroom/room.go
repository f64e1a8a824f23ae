// Package classroom is what a class on one server has in common: its students,
// who presents and what they show, votes on a question, a challenge with its
// board, and the record of these. Every method is safe from any goroutine, and
// only Record and Enrol wait for the disk.
package classroom

import (
	"slices"
	"sync"
)

// Room is one class. S is what a presenter shows, which the room only passes on.
type Room[S any] struct {
	mu        sync.Mutex
	students  []*Student
	members   []*Member[S]
	arrivals  int
	presenter *Member[S]
	scene     S
	challenge *Challenge
	board     []entry
	record    *record          // nil unless the class is recorded
	ended     []savedChallenge // for the record
}

// Member is one connection's place in a room.
type Member[S any] struct {
	*Student
	left       bool
	room       *Room[S]
	mayPresent bool
	following  bool
	news       chan struct{}
}

// View is a room as one member sees it at one moment.
type View[S any] struct {
	Name       string
	Recorded   bool
	Presenter  string // empty if nobody presents
	Presenting bool   // this member is the presenter
	Scene      S      // zero until the presenter shows one
	Guests     int    // in the room, other than the presenter
	Followers  int    // of those
	Challenge  *Challenge
	Board      []Entry // the best first
}

// Join seats a student of this room.
func (r *Room[S]) Join(s *Student, mayPresent bool) *Member[S] {
	r.mu.Lock()
	defer r.mu.Unlock()
	m := &Member[S]{Student: s, room: r, mayPresent: mayPresent, news: make(chan struct{}, 1)}
	r.members = append(r.members, m)
	r.presenter.wake()
	return m
}

// Leave takes the member out, and closes News. Their place on the board stays.
func (m *Member[S]) Leave() {
	m.change(func(r *Room[S]) {
		r.members = slices.DeleteFunc(r.members, func(other *Member[S]) bool { return other == m })
		m.left = true
		m.gone.Store(m.key == "")
		close(m.news)
		if r.presenter == m {
			r.handOver(nil)
		}
		r.presenter.wake()
	})
}

// News receives when the member's View may have changed.
func (m *Member[S]) News() <-chan struct{} { return m.news }

// MayPresent reports whether the member's key is a presenter's.
func (m *Member[S]) MayPresent() bool { return m.mayPresent }

// Present makes the member the presenter, if they may be, in place of any other.
func (m *Member[S]) Present() {
	m.change(func(r *Room[S]) {
		if m.mayPresent && r.presenter != m {
			r.handOver(m)
		}
	})
}

// StopPresenting does nothing unless the member is the presenter.
func (m *Member[S]) StopPresenting() { m.asPresenter(func(r *Room[S]) { r.handOver(nil) }) }

// Show gives the presenter's scene to the followers. It must not change afterwards.
func (m *Member[S]) Show(scene S) {
	m.asPresenter(func(r *Room[S]) {
		r.scene = scene
		for _, other := range r.members {
			if other.following && other != m {
				other.wake()
			}
		}
	})
}

// Follow says whether the member has the presenter's scene in front of them.
func (m *Member[S]) Follow(following bool) {
	m.change(func(r *Room[S]) {
		if m.following != following {
			m.following = following
			r.presenter.wake()
		}
	})
}

// Attending reports whether the member is following someone who presents.
func (m *Member[S]) Attending() (attending bool) {
	m.change(func(r *Room[S]) { attending = m.following && r.presenter != nil && r.presenter != m })
	return attending
}

// View returns the room as it is now.
func (m *Member[S]) View() (v View[S]) {
	m.change(func(r *Room[S]) {
		v = View[S]{Name: m.name, Recorded: r.record != nil, Presenting: r.presenter == m, Scene: r.scene, Challenge: r.challenge, Board: r.boardFor(m.Student)}
		for _, other := range r.members {
			if other == r.presenter {
				v.Presenter = other.name
			} else if v.Guests++; other.following {
				v.Followers++
			}
		}
	})
	return v
}

// change runs edit under the lock, unless the member has left.
func (m *Member[S]) change(edit func(*Room[S])) {
	m.room.mu.Lock()
	defer m.room.mu.Unlock()
	if !m.left {
		edit(m.room)
	}
}

func (m *Member[S]) asPresenter(edit func(*Room[S])) {
	m.change(func(r *Room[S]) {
		if r.presenter == m {
			edit(r)
		}
	})
}

// The methods below need the lock.

func (r *Room[S]) handOver(presenter *Member[S]) {
	var none S
	r.presenter, r.scene = presenter, none
	r.wakeAll()
}

func (r *Room[S]) wakeAll() {
	for _, m := range r.members {
		m.wake()
	}
}

// wake may be called on nil.
func (m *Member[S]) wake() {
	if m != nil {
		select {
		case m.news <- struct{}{}:
		default:
		}
	}
}
