package setup

import (
	"path/filepath"
	"strings"

	"github.com/saddle/saddle/internal/lab"
)

// announceRefusals says, once, why a run has no memory. The set-up panel says
// so only while that run is selected.
func (p *Pane) announceRefusals() {
	if p.Dialog != nil {
		return // its keys are in the footer
	}
	refused := 0
	var last error
	for _, run := range p.Snapshot.Runs {
		if lab.LacksMemory(run.Err) {
			refused, last = refused+1, run.Err
		}
	}
	if refused > p.refused {
		p.Fail(last)
	}
	p.refused = refused
}

// announceNotes shows what reading the input had to say, once.
func (p *Pane) announceNotes() {
	in := p.Snapshot.Instance
	if in == nil || p.Notice.Failed {
		return
	}
	notes := strings.Join(in.Notes, ". ")
	for _, path := range in.Spec.Paths() {
		notes = strings.ReplaceAll(notes, path, filepath.Base(path))
	}
	if in.Reduced && p.Guest == nil {
		notes += ". F solves it at full size"
	}
	if notes != p.announced && notes != "" {
		p.Notify(strings.TrimPrefix(notes, ". ") + ".")
	}
	p.announced = notes
}
