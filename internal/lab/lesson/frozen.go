package lesson

import "maps"

// Frozen returns the session as it is now, for other goroutines to read. It has no race and does no work.
func (s *Session) Frozen() *Session {
	return &Session{Lesson: s.Lesson, At: s.At, Findings: s.Findings, Err: s.Err, page: s.page, tried: maps.Clone(s.tried)}
}
