package lessons

import (
	"cmp"
	"io"
	"reflect"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/exporter"
)

const defaultSheet = "saddle-answers.md"

// resume goes on from where an unfinished lesson was left, and reports whether there was such a place.
func (c *class) resume(p prefs.Lesson) bool {
	if p.Done {
		return false
	}
	for i, page := range c.Pages {
		if page.Question == nil {
			continue
		}
		a := c.Remembered(p, i)
		if c.given[i] = a.Chosen; page.Stage == lesson.Predicting && len(a.Chosen) > 0 {
			if c.given[i] = a.Chosen[:1]; a.Right != "" {
				c.furthest = c.Explanation(i)
			}
		}
	}
	c.goTo(min(max(p.Page, 0), len(c.Pages)-1))
	return c.page > 0
}

// progress adds this sitting to what is remembered. The first prediction
// stands, and so do the answers up to the first right one.
func (c *class) progress(p prefs.Lesson) prefs.Lesson {
	last := len(c.Pages) - 1
	p.Title, p.Page, p.Done = c.Title, c.page, p.Done || c.finished || c.solved(last)
	for i, page := range c.Pages {
		if c.answered(i) {
			c.Record(&p, c.Findings, i, func(a *prefs.Answer) {
				for _, answer := range c.given[i] {
					open := a.Right == "" && (page.Stage != lesson.Predicting || len(a.Chosen) == 0)
					if open && !slices.Contains(a.Chosen, answer) {
						a.Chosen = append(a.Chosen, answer)
					}
					if open && page.Stage != lesson.Predicting && page.Question.Accepts(c.Findings, answer) {
						a.Right = answer
					}
				}
				if a.Right == "" && c.told(i) {
					a.Right = page.Question.Correct(c.Findings, a.Chosen[0])
				}
			})
		}
	}
	return p
}

// remember saves the open lesson's progress, and the sheet if one is being kept.
func (m *Model) remember() {
	if m.class == nil {
		return
	}
	key := m.class.Key()
	before, after := m.state.Remembered().Lessons[key], m.class.progress(m.state.Remembered().Lessons[key])
	if reflect.DeepEqual(before, after) {
		return
	}
	m.state.Remember(func(p *prefs.Prefs) { p.SetLesson(key, m.class.progress(p.Lessons[key])) })
	if before.Page = after.Page; m.sheet != "" && !reflect.DeepEqual(before, after) {
		m.state.Fail(lesson.WriteSheet(m.sheet, m.state.Remembered().Lessons))
	}
}

// handIn writes the sheet of answers, and keeps it up to date from then on.
func (m *Model) handIn() {
	path := cmp.Or(m.sheet, defaultSheet)
	if err := lesson.WriteSheet(path, m.state.Remembered().Lessons); err != nil {
		m.state.Fail(err)
		return
	}
	m.sheet = path
	m.state.Notify("Your answers are in " + path + ", which is kept up to date until you quit.")
}

// download offers a guest the sheet of answers.
func (m *Model) download() tea.Cmd {
	sheet := lesson.Sheet(m.state.Remembered().Lessons)
	return exporter.Download(m.state, defaultSheet, func(w io.Writer) error {
		_, err := io.WriteString(w, sheet)
		return err
	})
}
