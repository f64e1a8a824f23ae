// Package prefs keeps what the explorer remembers from one start to the next,
// in one file in the user's state folder. No fault of that file stops a caller.
package prefs

import (
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// Format is the version of the file. A new key needs no new version.
const Format = 1

// Prefs is the contents of the file. Its zero value is a first start.
type Prefs struct {
	Format   int               `json:"format"`
	Welcomed bool              `json:"welcomed,omitempty"` // the first start's words have been shown
	Theme    string            `json:"theme,omitempty"`    // "dark" or "light"; anything else asks the terminal
	Chart    string            `json:"chart,omitempty"`    // Lines, Braille or Pixels; empty is each screen's default
	Lessons  map[string]Lesson `json:"lessons,omitempty"`  // by a name that is the same at every start
}

// The chart styles.
const (
	Lines   = "lines"
	Braille = "braille"
	Pixels  = "pixels"
)

// Lesson is a student's progress through one lesson.
type Lesson struct {
	Title      string   `json:"title,omitempty"`
	Page       int      `json:"page,omitempty"` // where to go on, from 0
	Done       bool     `json:"done,omitempty"`
	Prediction Answer   `json:"prediction,omitzero"`
	Why        Answer   `json:"why,omitzero"`
	More       []Answer `json:"more,omitempty"` // to further questions, and to those that the lesson no longer asks
}

// Answers returns the lesson's questions in order, answered or not.
func (l Lesson) Answers() []Answer {
	return slices.Concat([]Answer{l.Prediction}, l.More, []Answer{l.Why})
}

// Answer is a question and what the student chose, in words, so that it outlasts edits to the lesson.
type Answer struct {
	Heading  string   `json:"heading,omitempty"` // of its page; it tells those in More apart
	Question string   `json:"question,omitempty"`
	Chosen   []string `json:"chosen,omitempty"` // in the order tried
	Right    string   `json:"right,omitempty"`  // empty until the student has been told
}

// SetLesson records the progress through one lesson.
func (p *Prefs) SetLesson(name string, l Lesson) {
	if p.Lessons == nil {
		p.Lessons = map[string]Lesson{}
	}
	p.Lessons[name] = l
}

func (p Prefs) clone() Prefs {
	p.Lessons = maps.Clone(p.Lessons)
	for name, l := range p.Lessons {
		l.Prediction.Chosen, l.Why.Chosen = slices.Clone(l.Prediction.Chosen), slices.Clone(l.Why.Chosen)
		l.More = slices.Clone(l.More)
		for i := range l.More {
			l.More[i].Chosen = slices.Clone(l.More[i].Chosen)
		}
		p.Lessons[name] = l
	}
	return p
}

// Folder returns saddle's state folder, which need not exist yet, or "" if the
// user has no home: $XDG_STATE_HOME/saddle, or else the system's usual place.
func Folder() string {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "saddle")
	}
	base, below := os.UserHomeDir, filepath.Join(".local", "state")
	if runtime.GOOS == "windows" {
		base, below = os.UserCacheDir, "" // %LocalAppData%
	}
	dir, err := base()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, below, "saddle")
}
