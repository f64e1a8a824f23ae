package lesson

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/prefs"
)

// Remembered returns a student's answer to the question on a page. One that was
// given to an earlier wording of the question does not count.
func (l *Lesson) Remembered(p prefs.Lesson, page int) prefs.Answer {
	p.More = slices.Clone(p.More)
	return *l.place(&p, page)
}

// Record edits a student's answer to the question on a page. The findings may be nil.
func (l *Lesson) Record(p *prefs.Lesson, f *Findings, page int, edit func(*prefs.Answer)) {
	p.Title, p.More = l.Title, slices.Clone(p.More)
	a := l.place(p, page)
	// An answer keeps the wording that it was given to, which may still have lacked its numbers.
	if wording := l.Pages[page].Plain(f, l.Knobs.Start()); len(a.Chosen) == 0 || strings.HasPrefix(wording, a.Question) {
		a.Question = wording
	}
	a.Chosen = slices.Clone(a.Chosen)
	edit(a)
}

// place returns where the answer to a page is kept. What is there moves aside
// if the question has since been rewritten, and stays on the sheet.
func (l *Lesson) place(p *prefs.Lesson, index int) *prefs.Answer {
	page := l.Pages[index]
	heading := "Question: " + page.Heading
	if page.Stage == Predicting {
		heading = "Prediction: " + page.Heading
	}
	find := func() *prefs.Answer {
		switch {
		case index == l.Prediction(0):
			return &p.Prediction
		case page.Stage == Closing:
			return &p.Why
		}
		at := slices.IndexFunc(p.More, func(a prefs.Answer) bool { return a.Heading == heading })
		if at < 0 {
			at, p.More = len(p.More), append(p.More, prefs.Answer{Heading: heading})
		}
		return &p.More[at]
	}
	if a := find(); slices.ContainsFunc(a.Chosen, func(answer string) bool { return !page.Question.Takes(answer) }) {
		old := *a
		*a, old.Heading = prefs.Answer{Heading: a.Heading}, earlier
		p.More = append(p.More, old)
	}
	return find()
}

// earlier is the heading of an answer to a question that is no longer asked.
const earlier = "From an earlier version"
