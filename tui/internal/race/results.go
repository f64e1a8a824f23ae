package race

import (
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/exporter"
	"github.com/saddle/saddle/tui/internal/race/roster"
)

func (m *Model) hasResults() bool {
	return slices.ContainsFunc(m.Snapshot.Runs, func(r lab.RunState) bool { return r.Iterations > 0 })
}

// record returns what the screen shows, as it would be saved.
func (m *Model) record() result.File {
	if m.Saved() {
		return *m.Opened
	}
	return result.FromRace(m.Snapshot)
}

// commands returns the command lines that reproduce the runs: one, unless they were merged.
func (m *Model) commands() []string {
	if m.Snapshot.Instance == nil && !m.Saved() {
		return nil
	}
	var lines []string
	for _, args := range m.record().Commands {
		lines = append(lines, result.CommandLine(args))
	}
	return lines
}

func (m *Model) export() {
	source := exporter.Source{File: m.record(), Options: export.Options{Metric: m.charts.Axis.Cost(), LogX: m.charts.Axis.Log}}
	for i, run := range m.Snapshot.Runs {
		if run.Err == nil && !m.Saved() {
			source.Options.Places = append(source.Options.Places, i)
		}
	}
	if run, _, _ := m.Selected(); len(run.X) > 0 {
		source.Instance, source.Solution, source.Multipliers = m.Snapshot.Instance.Instance, run.X, run.Z
		if run.Best.X != nil {
			source.Solution, source.Multipliers, source.Iteration = run.Best.X, nil, run.Best.Iteration
		} else if run.Status != solve.Converged {
			source.Iteration = run.XIteration
		}
	}
	m.Open(exporter.New(m.State, source))
}

// Summary implements screen.Summarizer, with the table and the command that reproduces it.
func (m *Model) Summary() string {
	if !m.hasResults() {
		return ""
	}
	th, w := m.Theme, max(m.plan.table.W, 80)-1
	lines := []string{th.Bold.Render(m.heading()) + ": " + roster.OptimumText(m.Snapshot.Reference)}
	lines = append(lines, m.table.Results(w)...)
	for i, run := range m.Snapshot.Runs {
		if words := m.Outcome(run).Sentence; words != "" {
			lines = append(lines, fmt.Sprintf("Run %d: %s", i+1, words))
		}
	}
	return strings.Join(append(lines, m.commands()...), "\n") + "\n"
}

// Record implements screen.Recorder, with the runs as far as they have got.
func (m *Model) Record() result.File {
	if m.Saved() || !m.hasResults() {
		return result.File{}
	}
	return m.record()
}
