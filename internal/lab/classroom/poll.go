package classroom

import (
	"maps"
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/files/prefs"
)

const (
	// NoVote stands in place of an option's index.
	NoVote = -1
	// maxAnswer is the most bytes in an answer that is typed.
	maxAnswer = 64
)

// Question is what a poll asks.
type Question struct {
	Options []string // with none, the answer is typed
	// Edit applies edit to this question's place in a student's progress. It is
	// called from any goroutine. If it is nil, votes are not remembered.
	Edit func(progress *prefs.Prefs, edit func(*prefs.Answer))
}

// Poll is the votes on one question. A student has one, and may change it until the poll closes.
type Poll struct {
	question Question

	mu       sync.Mutex
	votes    map[*Student]vote
	closed   bool
	revealed bool
	right    []int
}

type vote struct {
	answer string
	added  bool // to the student's answers, which did not have it before
}

// Tally is a poll at one moment.
type Tally struct {
	Counts   []int    // of each option
	Answers  []string // every vote, sorted
	Total    int
	Mine     int    // the option, or NoVote
	MyAnswer string // empty for no vote
	Closed   bool
	Revealed bool
	Right    []int // once revealed; a prediction may have none, or several
}

// Ask returns an open poll on a question.
func Ask(q Question) *Poll { return &Poll{question: q, votes: map[*Student]vote{}} }

// Vote is Answer with one of the question's options.
func (m *Member[S]) Vote(p *Poll, option int) (taken bool) {
	return option >= 0 && option < len(p.question.Options) && m.Answer(p, p.question.Options[option])
}

// Answer records the student's vote, in their progress too, and reports whether the poll took it.
func (m *Member[S]) Answer(p *Poll, answer string) (taken bool) {
	options := p.question.Options
	if !slices.Contains(options, answer) && (len(options) > 0 || answer == "" || len(answer) > maxAnswer) {
		return false
	}
	m.change(func(r *Room[S]) {
		p.mu.Lock()
		defer p.mu.Unlock()
		if taken = !p.closed && r.presenter != m; !taken {
			return
		}
		last, next := p.votes[m.Student], vote{answer: answer}
		p.remember(m.Student, func(a *prefs.Answer) {
			a.Chosen = slices.DeleteFunc(a.Chosen, func(chosen string) bool { return last.added && chosen == last.answer })
			if next.added = !slices.Contains(a.Chosen, answer); next.added {
				a.Chosen = append(a.Chosen, answer)
			}
		})
		p.votes[m.Student] = next
		for _, other := range r.members {
			if other == r.presenter || other.Student == m.Student {
				other.wake()
			}
		}
	})
	return taken
}

func (p *Poll) remember(s *Student, edit func(*prefs.Answer)) {
	if p.question.Edit != nil {
		_ = s.Progress.Change(func(progress *prefs.Prefs) { p.question.Edit(progress, edit) }) // it has no file to fail on
	}
}

// Close ends the voting, and keeps the answer back.
func (p *Poll) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dropGone()
	p.closed = true
}

// Reveal is Judge for a question with options, of which these are right.
func (p *Poll) Reveal(right []int) {
	p.mu.Lock()
	p.right = slices.Clone(right)
	p.mu.Unlock()
	options := p.question.Options
	p.Judge(func(answer string) string {
		switch {
		case slices.Contains(right, slices.Index(options, answer)):
			return answer
		case len(right) == 0:
			return ""
		}
		return options[right[0]]
	})
}

// Judge ends the voting, and notes the right answer in each voter's progress,
// even if they have left. correct returns an answer that is right as it is,
// and for any other the right one. Only the first call counts.
func (p *Poll) Judge(correct func(answer string) string) {
	p.Close()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.revealed {
		return
	}
	p.revealed = true
	for s, v := range p.votes {
		p.remember(s, func(a *prefs.Answer) { a.Right = correct(v.answer) })
	}
}

// dropGone keeps a guest with no key from voting again by connecting again.
func (p *Poll) dropGone() {
	if !p.closed {
		maps.DeleteFunc(p.votes, func(s *Student, _ vote) bool { return s.gone.Load() })
	}
}

// Tally counts the votes, for a student who may be nil.
func (p *Poll) Tally(s *Student) Tally {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dropGone()
	options, mine := p.question.Options, p.votes[s].answer
	t := Tally{
		Counts: make([]int, len(options)), Total: len(p.votes), Mine: slices.Index(options, mine), MyAnswer: mine,
		Closed: p.closed, Revealed: p.revealed,
	}
	if p.revealed {
		t.Right = p.right
	}
	for _, v := range p.votes {
		if t.Answers = append(t.Answers, v.answer); len(options) > 0 {
			t.Counts[slices.Index(options, v.answer)]++
		}
	}
	slices.Sort(t.Answers)
	return t
}

// Favourite returns the first option with the most votes, or NoVote if there is none.
func (t Tally) Favourite() int {
	if t.Total == 0 || len(t.Counts) == 0 {
		return NoVote
	}
	return slices.Index(t.Counts, slices.Max(t.Counts))
}
