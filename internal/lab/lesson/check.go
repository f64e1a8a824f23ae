package lesson

import (
	"context"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab"
)

// Review is all that checking a lesson finds.
type Review struct {
	*Lesson
	Findings *Findings // nil if mistakes kept the experiment from running
	Claims   int       // how many were tested
	Mistakes Mistakes
}

// Check reads a lesson as [Find] does, runs it if its set-up allows, and tests its
// text. It goes on past mistakes, and gives an error only for something else.
func Check(ctx context.Context, name string) (Review, error) {
	l, err := find(name)
	r := Review{Lesson: l, Mistakes: asMistakes(err)}
	if l != nil && l.Experiments != nil {
		r.Mistakes = slices.Clone(l.mistakes)
		r.Findings, err = l.Measure(ctx, lab.RaceOptions{})
		found := asMistakes(err)
		if err == nil {
			r.Claims, found = r.Findings.Check()
		}
		for _, m := range found {
			r.Mistakes.add(m)
		}
	}
	if asMistakes(err) != nil {
		err = nil
	}
	return r, err
}

// Check returns every mistake that the measurements show, at any position of
// the knobs that a student can reach, and how many claims it tested.
func (f *Findings) Check() (claims int, mistakes Mistakes) {
	l := f.lesson
	for _, page := range l.Pages {
		reach := l.reach(page)
		for _, p := range page.paragraphs {
			shown := where(reach, func(at int) bool { return p.shown(f.scope(at)) })
			if len(shown) > 0 {
				claims += len(p.claims)
			}
			for _, m := range f.refute(p, shown) {
				mistakes.add(m)
			}
		}
		if page.faulty {
			continue
		}
		if blank := where(reach, func(at int) bool { return page.Plain(f, at) == "" }); len(blank) > 0 {
			mistakes.add(l.mistake(page.line, "at %s this page is blank: add a paragraph for that case", l.settings(blank)))
		}
		if m := f.checkQuestion(page); m != nil {
			mistakes.add(m)
		}
	}
	return claims, mistakes
}

// refute says what is not true of a paragraph that is shown at these positions.
func (f *Findings) refute(p paragraph, shown []int) (mistakes Mistakes) {
	l := f.lesson
	for _, claim := range p.claims {
		if fails := where(shown, func(at int) bool { return !claim.holds(f.scope(at)) }); len(fails) > 0 {
			mistakes.add(l.mistake(claim.line, `at %s the claim %s is false: correct it, or add an "if:" line`, l.settings(fails), claim.source))
		}
	}
	for _, number := range p.numbers() {
		if fails := where(shown, func(at int) bool { return !finite(number.value.eval(f.scope(at))) }); len(fails) > 0 {
			mistakes.add(l.mistake(p.line, `at %s {%s} has no value, as when a run does not converge: add an "if:" line above this paragraph`,
				l.settings(fails), number.source))
		}
	}
	return mistakes
}

func (f *Findings) checkQuestion(page Page) *Mistake {
	l, q := f.lesson, page.Question
	switch {
	case q == nil:
	case q.TakesNumber():
		if !finite(q.number.eval(q.atStart(f))) {
			return l.mistake(q.number.line, "the answer %s has no value, as when a run does not converge: ask for another", q.number.source)
		}
	case q.HasGoal():
		if len(f.Winners(page)) == 0 {
			return l.mistake(q.goal.line, "no position of the knobs meets this goal: ease it")
		}
		if q.goal.holds(q.atStart(f)) {
			return l.mistake(q.goal.line, "the knobs meet this goal where they start: make it harder")
		}
	case len(q.Right(f)) == 0:
		return l.mistake(q.Options[0].line, `no choice is right: correct a "right if:" line, or add a choice`)
	case len(q.Right(f)) > 1:
		right := q.Right(f)
		return l.mistake(q.Options[right[1]].line, `this choice is right, and so is that on line %d: narrow a "right if:" line`, q.Options[right[0]].line)
	}
	return nil
}

// Winners returns the positions that meet a page's goal.
func (f *Findings) Winners(page Page) []int {
	return where(f.lesson.reach(page), func(at int) bool { return page.Question.goal.holds(f.scope(at)) })
}

func where(positions []int, holds func(at int) bool) []int {
	return slices.DeleteFunc(slices.Clone(positions), func(at int) bool { return !holds(at) })
}

// settings names positions: all those of one knob, or the first few of several.
func (l *Lesson) settings(positions []int) string {
	const most = 3
	var names []string
	for i, at := range positions {
		switch {
		case len(l.Knobs) == 1 && i > 0:
			names[0] += ", " + l.Knobs[0].Label(at)
		case i == most:
			return strings.Join(names, "; ") + "; and elsewhere"
		default:
			names = append(names, l.Knobs.Setting(at))
		}
	}
	return strings.Join(names, "; ")
}

func (p paragraph) shown(s scope) bool {
	return !slices.ContainsFunc(p.conditions, func(t test) bool { return !t.holds(s) })
}
