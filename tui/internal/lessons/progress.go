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
	if len(p.Prediction.Chosen) > 0 {
		c.prediction = slices.Index(c.Options(lesson.Predicting), p.Prediction.Chosen[0])
		c.explained = c.predicted() && p.Prediction.Right != ""
	}
	for _, text := range p.Why.Chosen {
		if at := slices.Index(c.Options(lesson.Asking), text); at >= 0 {
			c.given = append(c.given, at)
		}
	}
	c.goTo(min(max(p.Page, 0), len(c.Pages)-1))
	return c.page > 0
}

// progress adds this sitting to what is remembered. The first prediction
// stands, and so do the answers up to the first right one.
func (c *class) progress(p prefs.Lesson) prefs.Lesson {
	p.Title, p.Page, p.Done = c.Title, c.page, p.Done || c.finished || c.solved()
	if c.predicted() {
		p.Prediction = c.refreshed(p.Prediction, lesson.Predicting)
		if len(p.Prediction.Chosen) == 0 {
			p.Prediction.Chosen = []string{c.Choices[c.prediction].Text}
		}
		if c.explained && c.Findings != nil && len(c.Findings.Right()) > 0 {
			p.Prediction.Right = c.Choices[c.Findings.Right()[0]].Text
		}
	}
	for _, i := range c.given {
		if p.Why = c.refreshed(p.Why, lesson.Asking); p.Why.Right != "" {
			break
		}
		if answer := c.Answers[i]; !slices.Contains(p.Why.Chosen, answer.Text) {
			if p.Why.Chosen = append(p.Why.Chosen, answer.Text); answer.Right {
				p.Why.Right = answer.Text
			}
		}
	}
	return p
}

// refreshed brings a remembered answer up to date with the lesson. One whose
// options have since been rewritten starts again.
func (c *class) refreshed(a prefs.Answer, stage lesson.Stage) prefs.Answer {
	if slices.ContainsFunc(a.Chosen, func(text string) bool { return !slices.Contains(c.Options(stage), text) }) {
		a = prefs.Answer{}
	}
	if c.Findings != nil || a.Question == "" {
		a.Question = c.Pages[c.FirstPage(stage)].Plain(c.Findings, c.Knob.Start)
	}
	return a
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
