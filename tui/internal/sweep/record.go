package sweep

import "github.com/saddle/saddle/internal/lab/result"

// Record implements screen.Recorder, with the cells that are finished.
func (m *Model) Record() result.File {
	switch {
	case m.opened():
		return result.File{}
	case m.job != nil:
		return m.job.File()
	}
	return m.file
}
