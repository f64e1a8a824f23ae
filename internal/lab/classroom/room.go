// Package classroom is what a class on one server has in common: who presents
// and what they show, votes on a question, and a challenge with its board.
// Every method is safe from any goroutine, and none blocks.
package classroom

import (
	"slices"
	"sync"
)

// Room is one class. S is what a presenter shows, which the room only passes on.
type Room[S any] struct {
	mu        sync.Mutex
	members   []*Member[S]
	arrivals  int
	presenter *Member[S]
	scene     S
	challenge *Challenge
	board     []entry
}

// Member is one guest's place in a room.
type Member[S any] struct {
	*Guest
	room       *Room[S]
	mayPresent bool
	following  bool
	news       chan struct{}
}

// View is a room as one member sees it at one moment.
type View[S any] struct {
	Name       string
	Presenter  string // empty if nobody presents
	Presenting bool   // this member is the presenter
	Scene      S      // zero until the presenter shows one
	Guests     int    // in the room, other than the presenter
	Followers  int    // of those
	Challenge  *Challenge
	Board      []Entry // the best first
}

// Join seats a guest, under a safe form of name that no one else here has.
func (r *Room[S]) Join(name string, mayPresent bool) *Member[S] {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.arrivals++
	m := &Member[S]{Guest: &Guest{number: r.arrivals}, room: r, mayPresent: mayPresent, news: make(chan struct{}, 1)}
	m.setName(name)
	r.members = append(r.members, m)
	r.presenter.wake()
	return m
}

// Leave takes the member out, and closes News. Their place on the board stays.
func (m *Member[S]) Leave() {
	m.change(func(r *Room[S]) {
		r.members = slices.DeleteFunc(r.members, func(other *Member[S]) bool { return other == m })
		m.left.Store(true)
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
		v = View[S]{Name: m.name, Presenting: r.presenter == m, Scene: r.scene, Challenge: r.challenge, Board: r.boardFor(m.Guest)}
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
	if !m.left.Load() {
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
