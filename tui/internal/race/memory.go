package race

import "github.com/saddle/saddle/internal/lab"

// announceRefusals says, once, why a run has no memory. The set-up panel says
// so only while that run is selected.
func (m *Model) announceRefusals() {
	if m.Dialog != nil {
		return // its keys are in the footer
	}
	refused := 0
	var last error
	for _, run := range m.Snapshot.Runs {
		if lab.LacksMemory(run.Err) {
			refused, last = refused+1, run.Err
		}
	}
	if refused > m.refused {
		m.Fail(last)
	}
	m.refused = refused
}
