package lesson

import (
	"context"

	"github.com/saddle/saddle/internal/lab"
)

// turnSeconds is about how long the race lasts after a turn of the knob.
const turnSeconds = 1.2

// Session is one student's way through a lesson. The race that they watch is
// paced; meanwhile every position of the knobs is measured at full speed, with the
// same iterates, for the text to quote. It belongs to one goroutine, and none
// of its methods blocks.
type Session struct {
	*Lesson
	Race *lab.Race

	At       int       // the position of the knobs
	Findings *Findings // nil until Poll has taken them in
	Err      error     // why there will be none

	options lab.RaceOptions
	page    Page // the one on show
	tried   map[int]bool
	survey  chan surveyed // nil unless measuring
	cancel  context.CancelFunc
}

type surveyed struct {
	findings *Findings
	err      error
}

// NewSession returns a session with the knob at its start. Resume sets it going.
func (l *Lesson) NewSession(o lab.RaceOptions) *Session {
	return &Session{Lesson: l, Race: lab.NewRace(o), At: l.Knobs.Start(), options: o, tried: map[int]bool{}, cancel: func() {}}
}

func (s *Session) load(pace lab.Pace) {
	e := s.Experiments[s.At]
	s.tried[s.At] = true
	e.Setup.ReferenceTol = e.referenceTol()
	if s.page.Until > 0 {
		e.Setup.MaxIter = min(e.Setup.MaxIter, s.page.Until)
	}
	s.Race.Load(e.Setup)
	s.Race.SetRuns(e.Methods...)
	s.Race.SetPace(pace)
}

// Turn sets the knobs to a position, and races again.
func (s *Session) Turn(at int) {
	if at == s.At {
		return
	}
	s.At = at
	s.load(s.briskPace())
}

// Show sets the race as the page wants it: the knob at its start before the
// prediction, and run again if the page has a pace or stops it elsewhere.
func (s *Session) Show(p Page) {
	at, again := s.arrive(p, s.At), p.Until != s.page.Until
	s.page = p
	switch {
	case len(s.tried) == 0: // Resume will start it
		s.At = at
	case p.Pace > 0:
		s.At = at
		s.Replay()
	case again || at != s.At:
		s.At = at
		s.load(s.briskPace())
	}
}

// Hurry brings the race to its end soon, for text that tells how it ended.
func (s *Session) Hurry() {
	if s.page.Pace == lab.AutoPace {
		s.Race.SetPace(s.briskPace())
	}
}

func (s *Session) briskPace() lab.Pace {
	pace := lab.Pace(float64(s.page.Until) / turnSeconds)
	if s.Findings != nil && s.page.Until == 0 {
		for run := range s.Runs {
			pace = max(pace, lab.Pace(float64(s.Findings.result(run, s.At).Iterations)/turnSeconds))
		}
	}
	return pace
}

// Replay runs the race again, slowly enough to follow.
func (s *Session) Replay() { s.load(s.page.Pace) }

// Tried reports whether the knobs have been at a position.
func (s *Session) Tried(at int) bool { return s.tried[at] }

// Measuring reports whether Poll has findings or an error still to take in.
func (s *Session) Measuring() bool { return s.survey != nil }

// Poll takes in the findings if they are ready, and reports whether they just came.
func (s *Session) Poll() bool {
	select {
	case done := <-s.survey:
		s.Findings, s.Err, s.survey = done.findings, done.err, nil
		s.cancel()
		return true
	default:
		return false
	}
}

// Suspend stops all work until Resume.
func (s *Session) Suspend() {
	s.Poll()
	s.cancel()
	s.survey = nil
	s.Race.SetPaused(true)
}

// Resume lets the race go on, and measures again if that was cut short.
func (s *Session) Resume() {
	if len(s.tried) == 0 {
		s.Replay()
	}
	s.Race.SetPaused(false)
	if s.Findings != nil || s.Err != nil || s.Measuring() {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	survey := make(chan surveyed, 1)
	s.survey, s.cancel = survey, cancel
	go func() {
		findings, err := s.Measure(ctx, s.options)
		survey <- surveyed{findings, err}
	}()
}

// Close stops the session's work for good.
func (s *Session) Close() {
	s.Suspend()
	s.Race.Close()
}
