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

const (
	labelProblem = "Problem"
	labelInput   = "Input"
)

// offers reports whether an advanced setting is in the form. Those of a
// scanner's geometry would only be clutter without a scan.
func (m *Model) offers(setting problem.Setting) bool {
	spec := m.Spec()
	inUse := spec.Set[setting.Key] != "" || spec.Set[problem.KeySinogram] != ""
	return m.Guest == nil && (inUse || setting.Path && setting.Key != problem.KeyMatrix)
}

// reload starts the race again with a change to its set-up.
func (m *Model) reload(change func(*lab.Setup)) error {
	setup := m.Snapshot.Setup
	change(&setup)
	return m.Load(setup)
}

func (m *Model) loadSpec(spec problem.Spec) error {
	if slices.Equal(spec.Args(), m.Spec().Args()) {
		return nil
	}
	return m.reload(func(s *lab.Setup) { s.Problem = spec })
}

func (m *Model) problemField() form.Field {
	kinds, kind := problem.Kinds(), m.Spec().Kind()
	if own, left := m.visited[problem.OwnName]; left {
		kinds = slices.Insert(kinds, 0, own.setup.Problem.Kind())
	} else if kind.Name == problem.OwnName {
		kinds = slices.Insert(kinds, 0, kind)
	}
	return form.Field{
		Label: labelProblem, Value: kind.Title, About: kind.Summary,
		Step: func(direction int) tea.Cmd {
			at := slices.IndexFunc(kinds, func(k problem.Kind) bool { return k.Name == kind.Name })
			m.Fail(m.switchProblem(kinds[form.Cycle(at, direction, len(kinds))].Name))
			return nil
		},
		Open: func() {
			items := make([]screen.Item, len(kinds))
			for i, k := range kinds {
				items[i] = screen.Item{Name: k.Name, Title: k.Title, About: k.Summary, Note: k.Name, Current: k.Name == kind.Name,
					Choose: func() { m.Fail(m.switchProblem(k.Name)) }}
			}
			m.Open(screen.NewMenu(m.State, "Problem", items))
		},
	}
}

func (m *Model) switchProblem(name string) error {
	m.visited[m.Spec().Problem] = visit{m.Snapshot.Setup, m.Methods()}
	next, seen := m.visited[name]
	if !seen {
		next.setup, next.methods = Defaults(m.State, problem.Spec{Problem: name})
	}
	m.charts.Axis.Reset()
	m.pictures.Reset()
	return m.Load(next.setup, next.methods...)
}

func (m *Model) settingField(setting problem.Setting) form.Field {
	spec := m.Spec()
	value := safetext.Terminal(spec.Value(setting.Key))
	switch {
	case setting.Switch && value == "true":
		value = "yes"
	case setting.Switch:
		value = "no"
	case setting.Path && value != "":
		value = filepath.Base(value)
	}
	help := strings.TrimPrefix(setting.Help, spec.Problem+": ")
	field := form.Field{
		Label: setting.Label, Value: cmp.Or(value, "none"), About: form.Sentence(help),
		Step: func(direction int) tea.Cmd {
			m.Fail(m.loadSpec(spec.Step(setting.Key, direction)))
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			changed, err := spec.With(setting.Key, text)
			if err != nil {
				return nil, err
			}
			return nil, m.loadSpec(changed)
		},
	}
	if setting.Path {
		field.About += " → opens the file."
		field.Step = func(direction int) tea.Cmd {
			m.stepPath(setting, direction)
			return nil
		}
	}
	return field
}
