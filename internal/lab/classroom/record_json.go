package classroom

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// recordFormat is the version of class.json. A new key needs no new version.
const recordFormat = 1

// savedClass is the contents of class.json.
type savedClass struct {
	Format     int              `json:"format"`
	Students   []savedStudent   `json:"students"`
	Challenges []savedChallenge `json:"challenges,omitempty"` // in the order set
}

type savedStudent struct {
	Number   int         `json:"number"`
	Key      string      `json:"key,omitempty"`
	Name     string      `json:"name"`
	Login    string      `json:"login,omitempty"`
	Enrolled bool        `json:"enrolled,omitempty"`
	Progress prefs.Prefs `json:"progress"`
}

type savedChallenge struct {
	Ended       bool              `json:"ended,omitempty"`
	Title       string            `json:"title"`
	Formula     string            `json:"formula"`
	Input       string            `json:"input"`
	Fingerprint string            `json:"fingerprint"`
	Problem     string            `json:"problem"`
	Files       []string          `json:"files,omitempty"`
	Settings    map[string]string `json:"settings,omitempty"`
	MaxSide     int               `json:"max_side,omitempty"`
	Tol         float64           `json:"tol"`
	MaxIter     int               `json:"max_iter,omitempty"`
	Methods     []string          `json:"methods"`
	Board       []savedEntry      `json:"board"` // the best first
}

type savedEntry struct {
	Student    int     `json:"student"` // by number
	Presenter  bool    `json:"presenter,omitempty"`
	Method     string  `json:"method"`
	Passes     float64 `json:"passes"`
	Iterations int     `json:"iterations"`
}

func (c savedClass) writeJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(c)
}

func (r *Room[S]) saved() savedClass {
	r.mu.Lock()
	defer r.mu.Unlock()
	class := savedClass{Format: recordFormat, Students: []savedStudent{}, Challenges: slices.Clone(r.ended)}
	for _, s := range r.students {
		progress := s.Progress.Get()
		progress.Format = prefs.Format
		class.Students = append(class.Students, savedStudent{s.number, s.key, s.name, s.login, s.enrolled, progress})
	}
	if r.challenge != nil {
		class.Challenges = append(class.Challenges, r.savedChallenge())
	}
	return class
}

// The methods below need the lock.

func (r *Room[S]) savedChallenge() savedChallenge {
	c, spec := r.challenge, r.challenge.Setup.Problem
	saved := savedChallenge{
		Title: c.Title, Formula: c.Formula, Input: c.Input, Fingerprint: c.fingerprint, Board: []savedEntry{},
		Problem: spec.Problem, Files: spec.Files, Settings: spec.Set, MaxSide: c.Setup.MaxSide, Tol: c.Setup.Tol, MaxIter: c.Setup.MaxIter,
	}
	for _, m := range c.Methods {
		saved.Methods = append(saved.Methods, m.String())
	}
	for _, e := range r.board {
		saved.Board = append(saved.Board, savedEntry{e.student.number, e.Presenter, e.Method.String(), e.Passes, e.Iterations})
	}
	return saved
}

func (r *Room[S]) restore(data []byte) error {
	var class savedClass
	// A value of the wrong type does not stop the decoding, so Format is still read.
	err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &class)
	switch {
	case class.Format > recordFormat:
		return fmt.Errorf("it has format %d, of a later saddle", class.Format)
	case err != nil:
		return fmt.Errorf("it is damaged (%w)", err)
	case class.Format < 1 || class.Students == nil:
		return errors.New("it is not the record of a class")
	}
	byNumber := map[int]*Student{}
	for _, saved := range class.Students {
		s := &Student{key: saved.Key, number: saved.Number, name: cleanName(saved.Name, MaxName), login: saved.Login, enrolled: saved.Enrolled}
		s.gone.Store(s.key == "")
		_ = s.Progress.Change(func(p *prefs.Prefs) { *p = saved.Progress }) // it has no file to fail on
		s.Progress.OnChange = r.record.changed
		r.students, byNumber[s.number], r.arrivals = append(r.students, s), s, max(r.arrivals, s.number)
	}
	r.ended = class.Challenges
	for _, c := range r.ended {
		for _, e := range c.Board {
			r.arrivals = max(r.arrivals, e.Student) // no newcomer inherits the entry of one who was deleted
		}
	}
	last := len(r.ended) - 1
	if last < 0 || r.ended[last].Ended {
		return nil
	}
	r.ended = r.ended[:last]
	return r.restoreChallenge(class.Challenges[last], byNumber)
}

func (r *Room[S]) restoreChallenge(c savedChallenge, students map[int]*Student) (err error) {
	parse := func(text string) solve.Method {
		m, mistake := solve.ParseMethod(text)
		if err == nil {
			err = mistake
		}
		return m.Normalized()
	}
	spec := problem.Spec{Problem: c.Problem, Files: c.Files, Set: c.Settings}
	r.challenge = &Challenge{
		Setup: lab.Setup{Problem: spec, MaxSide: c.MaxSide, Tol: c.Tol, MaxIter: c.MaxIter},
		Title: safetext.Terminal(c.Title), Formula: c.Formula, Input: c.Input, fingerprint: c.Fingerprint,
	}
	for _, text := range c.Methods {
		r.challenge.Methods = append(r.challenge.Methods, parse(text))
	}
	for _, e := range c.Board {
		if s := students[e.Student]; s != nil && e.Passes > 0 {
			r.place(entry{Entry{Presenter: e.Presenter, Method: parse(e.Method), Passes: e.Passes, Iterations: e.Iterations}, s})
		}
	}
	return err
}
