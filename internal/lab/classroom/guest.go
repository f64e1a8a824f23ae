package classroom

import (
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"unicode"

	"github.com/saddle/saddle/internal/files/safetext"
)

// MaxName is the most characters in a name.
const MaxName = 20

// Guest is who a vote or an entry belongs to.
type Guest struct {
	number int
	name   string // the room's lock guards it
	left   atomic.Bool
}

// Rename changes the member's name, on the board too, as Join would choose it.
func (m *Member[S]) Rename(name string) {
	m.change(func(r *Room[S]) {
		m.setName(name)
		r.wakeAll()
	})
}

func (m *Member[S]) setName(wanted string) {
	wanted = safetext.Terminal(strings.Join(strings.Fields(wanted), " "))
	m.name = shorten(wanted, MaxName)
	if !strings.ContainsFunc(m.name, visible) {
		wanted = "guest " + strconv.Itoa(m.number)
		m.name = wanted
	}
	taken := func(other *Member[S]) bool { return other != m && strings.EqualFold(other.name, m.name) }
	for n := 2; slices.ContainsFunc(m.room.members, taken); n++ {
		suffix := " " + strconv.Itoa(n)
		m.name = shorten(wanted, MaxName-len(suffix)) + suffix
	}
}

func visible(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.P, unicode.S) }

// shorten also drops accents at the start, which would join the text before the name.
func shorten(name string, most int) string {
	runes := []rune(strings.TrimLeftFunc(name, func(r rune) bool { return !visible(r) }))
	return strings.TrimSpace(string(runes[:min(len(runes), most)]))
}
