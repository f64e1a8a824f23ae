package classroom

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"unicode"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/files/safetext"
)

const (
	// MaxName is the most characters in a name.
	MaxName = 20
	// maxStudents is how many keys a room remembers, and how many visits without one.
	maxStudents = 1000
)

var errFull = errors.New("the class has " + strconv.Itoa(maxStudents) + " students already")

// Student is who a vote, an entry and progress belong to: a key, over all its
// connections, or else one visit.
type Student struct {
	Progress prefs.Store

	key    string // empty for a visit without one
	number int
	gone   atomic.Bool // has left, and has no key to come back with

	// The room's lock guards these.
	name     string
	login    string // the name that they last connected under
	enrolled bool
}

// Student returns the holder of a key, or with no key a new student. They are
// given a safe form of login that no one else has for a name, unless they
// connected under the same last time.
func (r *Room[S]) Student(key, login string) *Student {
	r.mu.Lock()
	defer r.mu.Unlock()
	s, _ := r.student(key) // one too many is served, but not remembered
	if login = cleanName(login, MaxName); s.name == "" || login != "" && login != s.login {
		s.login = login
		r.setName(s, login)
	}
	return s
}

// Enrol notes that a key has given the join code. If the class is recorded, so is that, before it returns.
func (r *Room[S]) Enrol(key string) error {
	r.mu.Lock()
	s, err := r.student(key)
	s.enrolled = true
	record := r.record
	r.mu.Unlock()
	if err == nil && record != nil {
		record.flush()
	}
	return err
}

// Enrolled reports whether a key has given the join code.
func (r *Room[S]) Enrolled(key string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := r.find(key)
	return s != nil && s.enrolled
}

// Rename changes the student's name, on the board too.
func (m *Member[S]) Rename(name string) { m.change(func(r *Room[S]) { r.setName(m.Student, name) }) }

// The methods below need the lock.

func (r *Room[S]) find(key string) *Student {
	if i := slices.IndexFunc(r.students, func(s *Student) bool { return s.key == key }); i >= 0 && key != "" {
		return r.students[i]
	}
	return nil
}

// student finds or adds the holder of a key. A visit without one is kept only for a record.
func (r *Room[S]) student(key string) (*Student, error) {
	if s := r.find(key); s != nil {
		return s, nil
	}
	r.arrivals++
	s, alike := &Student{key: key, number: r.arrivals}, 0
	for _, other := range r.students {
		if (other.key == "") == (key == "") {
			alike++
		}
	}
	if alike >= maxStudents {
		s.key = ""
		return s, errFull
	}
	if key != "" || r.record != nil {
		s.Progress.OnChange = r.record.changed
		r.students = append(r.students, s)
	}
	return s, nil
}

func (r *Room[S]) setName(s *Student, wanted string) {
	if wanted = cleanName(wanted, MaxName); wanted == "" {
		wanted = "guest " + strconv.Itoa(s.number)
	}
	s.name = wanted
	same := func(other *Student) bool {
		return other != s && !other.gone.Load() && strings.EqualFold(other.name, s.name)
	}
	seated := func(m *Member[S]) bool { return same(m.Student) }
	for n := 2; slices.ContainsFunc(r.students, same) || slices.ContainsFunc(r.members, seated); n++ {
		suffix := " " + strconv.Itoa(n)
		s.name = cleanName(wanted, MaxName-len(suffix)) + suffix
	}
	r.record.changed()
	r.wakeAll()
}

// cleanName returns a name that is safe to show, of at most so many characters.
// It drops accents at the start, which would join the text before the name.
func cleanName(name string, most int) string {
	invisible := func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.P, unicode.S) }
	runes := []rune(strings.TrimLeftFunc(safetext.Terminal(strings.Join(strings.Fields(name), " ")), invisible))
	return strings.TrimSpace(string(runes[:min(len(runes), most)]))
}
