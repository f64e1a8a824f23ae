package lesson

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/text"
)

// Question is what a page asks for: one of its options, a number, or a position
// of the knobs that meets a goal. An answer is text in each case.
type Question struct {
	Options []Option
	Reply   string // told with a number's answer, or when the goal is met

	lesson       *Lesson
	number, goal *test
	within       float64
	absolute     bool // within is not a fraction of the answer
}

// Option is an answer to choose, and what the student is told on choosing it.
type Option struct {
	Text, Reply string
	line        int
	right       *test
}

// TakesNumber reports whether the answer is typed.
func (q *Question) TakesNumber() bool { return q != nil && q.number != nil }

// HasGoal reports whether the answer is a position of the knobs, as [Knobs.Setting] names it.
func (q *Question) HasGoal() bool { return q != nil && q.goal != nil }

// Texts returns what there is to choose from, if anything.
func (q *Question) Texts() []string {
	var texts []string
	for i := 0; q != nil && i < len(q.Options); i++ {
		texts = append(texts, q.Options[i].Text)
	}
	return texts
}

// Takes reports whether an answer is one that the question could be given.
func (q *Question) Takes(answer string) bool {
	switch {
	case q.TakesNumber():
		_, err := text.Number(answer)
		return err == nil
	case q.HasGoal():
		return q.position(answer) >= 0
	}
	return slices.Contains(q.Texts(), answer)
}

func (q *Question) position(setting string) int {
	for at := range q.lesson.Knobs.positions() {
		if q.lesson.Knobs.Setting(at) == setting {
			return at
		}
	}
	return -1
}

// Ready reports whether answers can be judged with these findings, which are nil until measured.
func (q *Question) Ready(f *Findings) bool {
	waits := func(t *test) bool { return t != nil && t.measured }
	return f != nil || !waits(q.number) && !waits(q.goal) && !slices.ContainsFunc(q.Options, func(o Option) bool { return waits(o.right) })
}

// atStart is where options and numbers are judged.
func (q *Question) atStart(f *Findings) scope { return f.scope(q.lesson.Knobs.Start()) }

// Right returns the indices of the options that are right. In a sound lesson there is one.
func (q *Question) Right(f *Findings) []int {
	var right []int
	for i, o := range q.Options {
		if q.Ready(f) && o.right.holds(q.atStart(f)) {
			right = append(right, i)
		}
	}
	return right
}

// Truth returns the right option or number. It is empty for a goal, and until the question is Ready.
func (q *Question) Truth(f *Findings) string {
	if q.TakesNumber() && q.Ready(f) {
		// Prose's rounding may be too coarse for the question's own tolerance.
		truth := q.number.format(q.atStart(f))
		if v := q.number.eval(q.atStart(f)); finite(v) && !q.Accepts(f, truth) {
			return text.Short(v, -1)
		}
		return truth
	}
	if right := q.Right(f); len(right) > 0 {
		return q.Options[right[0]].Text
	}
	return ""
}

// Accepts reports whether an answer is known to be right.
func (q *Question) Accepts(f *Findings, answer string) bool {
	switch {
	case !q.Ready(f) || !q.Takes(answer):
		return false
	case q.HasGoal():
		return q.goal.holds(f.scope(q.position(answer)))
	case q.TakesNumber():
		want, allowed := q.number.eval(q.atStart(f)), q.within
		if !q.absolute {
			allowed *= math.Abs(want)
		}
		const rounding = 1e-12
		return finite(want) && math.Abs(q.Excess(f, answer)) <= allowed+rounding*math.Abs(want)
	}
	return slices.Contains(q.Right(f), slices.Index(q.Texts(), answer))
}

// Excess returns how far a number is above the right one. The question must be Ready.
func (q *Question) Excess(f *Findings, answer string) float64 {
	given, _ := text.Number(answer) // Takes has read it
	return given - q.number.eval(q.atStart(f))
}

// Correct returns an answer that is right as it is, and for any other the Truth.
func (q *Question) Correct(f *Findings, answer string) string {
	if q.Accepts(f, answer) {
		return answer
	}
	return q.Truth(f)
}

// ReplyTo returns what the student is told of an option, or of a number or goal once it is settled.
func (q *Question) ReplyTo(answer string) string {
	if at := slices.Index(q.Texts(), answer); at >= 0 {
		return q.Options[at].Reply
	}
	return q.Reply
}
