package race

import "github.com/saddle/saddle/internal/lab/result"

// Record implements screen.Recorder, with the runs as far as they have got.
func (m *Model) Record() result.File {
	if m.Saved() || !m.hasResults() {
		return result.File{}
	}
	return m.record()
}
