package race

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/screen"
)

// inputName names a spec's sample or files.
func inputName(spec problem.Spec) string {
	paths := spec.Sources()
	if len(paths) == 0 {
		return cmp.Or(safetext.Terminal(spec.Value(problem.KeySample)), "no file")
	}
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = safetext.Terminal(filepath.Base(path))
	}
	return strings.Join(names, ", ")
}

func sameInput(a, b problem.Spec) bool {
	return a.Problem == b.Problem && slices.Equal(a.Sources(), b.Sources()) && inputName(a) == inputName(b)
}

// choices returns the problem on each of its samples, then on each file on offer.
func (m *Model) choices() []problem.Spec {
	current := m.Spec()
	sampled := current
	if len(current.Paths()) > 0 {
		sampled = withinLimit(m.Guest, problem.Spec{Problem: current.Problem})
	}
	var specs []problem.Spec
	for _, name := range current.Kind().Samples {
		if spec, err := sampled.OnSample(name); err == nil {
			specs = append(specs, spec)
		}
	}
	offered := m.inputs
	if m.Guest != nil {
		offered = m.Guest.Inputs
	}
	for _, spec := range slices.Concat(offered, []problem.Spec{current}) {
		listed := slices.ContainsFunc(specs, func(s problem.Spec) bool { return sameInput(s, spec) })
		if spec.Problem == current.Problem && !listed {
			specs = append(specs, spec)
		}
	}
	return specs
}

// chooseInput races on another input, and keeps the present one on offer.
func (m *Model) chooseInput(spec problem.Spec) error {
	spec, err := spec.Expanded()
	if err != nil {
		return err
	}
	current := m.Spec()
	if at := slices.IndexFunc(m.inputs, func(s problem.Spec) bool { return sameInput(s, current) }); at >= 0 {
		m.inputs[at] = current
	} else if len(current.Paths()) > 0 && m.Snapshot.Phase != lab.Failed {
		m.inputs = append(m.inputs, current)
	}
	return m.reload(func(s *lab.Setup) { s.Problem, s.MaxSide = spec, screen.InteractiveSide })
}

func (m *Model) inputField() form.Field {
	about := "A generated sample."
	if len(m.Spec().Paths()) > 0 {
		about = "Read from a file; i shows any notes on it."
	}
	if m.canOpenFiles() {
		about += " o opens a file of your own."
	}
	return form.Field{
		Label: labelInput, Value: inputName(m.Spec()), About: about,
		Step: func(direction int) tea.Cmd {
			specs := m.choices()
			if at := slices.IndexFunc(specs, func(s problem.Spec) bool { return sameInput(s, m.Spec()) }); len(specs) > 1 {
				m.Fail(m.chooseInput(specs[form.Cycle(at, direction, len(specs))]))
			}
			return nil
		},
		Open: m.listInputs,
	}
}

func (m *Model) listInputs() {
	var items []screen.Item
	for _, spec := range m.choices() {
		item := screen.Item{Name: strings.ToLower(inputName(spec)), Title: inputName(spec), About: "A generated sample.",
			Current: sameInput(spec, m.Spec()), Choose: func() { m.Fail(m.chooseInput(spec)) }}
		if len(spec.Paths()) > 0 {
			item.About = "Read from a file."
		}
		items = append(items, item)
	}
	if m.canOpenFiles() {
		items = append(items, screen.Item{Name: "open", Title: "Open a file…", About: "Use data of your own.", Choose: func() { m.pickFiles(nil) }})
	}
	m.Open(screen.NewMenu(m.State, "Input", items))
}
