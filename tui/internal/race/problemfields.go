package race

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/problem"
	"github.com/saddle/saddle/internal/safetext"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

const (
	labelProblem = "Problem"
	labelInput   = "Input"
)

// fields returns the form. What is changed most comes first, so that it shows in a small window.
func (m *Model) fields() []form.Field {
	main := []form.Field{m.problemField()}
	if len(m.spec().Kind().Samples) > 0 || len(m.spec().Paths()) > 0 {
		main = append(main, m.inputField())
	}
	more := []form.Field{{Heading: true, Label: "More"}}
	for _, setting := range m.spec().Settings() {
		switch {
		case setting.Key == problem.KeySample, setting.Advanced && !m.offers(setting):
		case setting.Key == problem.KeyLambda, m.spec().Kind().Files == nil:
			main = append(main, m.settingField(setting))
		default:
			more = append(more, m.settingField(setting))
		}
	}
	more = append(more, m.toleranceField(), m.limitField())
	var space []form.Field
	if m.plan.setup.H >= roomySetup {
		space = []form.Field{{Heading: true}}
	}
	return slices.Concat(main, space, m.runFields(), space, more)
}

// offers reports whether an advanced setting is in the form. Those of a
// scanner's geometry would only be clutter without a scan.
func (m *Model) offers(setting problem.Setting) bool {
	spec := m.spec()
	inUse := spec.Set[setting.Key] != "" || spec.Set[problem.KeySinogram] != ""
	return m.Guest == nil && (inUse || setting.Key == problem.KeySinogram)
}

// reload starts the race again with a change to its set-up.
func (m *Model) reload(change func(*lab.Setup)) error {
	setup := m.Snapshot.Setup
	change(&setup)
	return m.Load(setup)
}

func (m *Model) loadSpec(spec problem.Spec) error {
	if slices.Equal(spec.Args(), m.spec().Args()) {
		return nil
	}
	return m.reload(func(s *lab.Setup) { s.Problem = spec })
}

func (m *Model) problemField() form.Field {
	kinds, kind := problem.Kinds(), m.spec().Kind()
	return form.Field{
		Label: labelProblem, Value: kind.Title, About: kind.Summary,
		Step: func(direction int) tea.Cmd {
			at := slices.IndexFunc(kinds, func(k problem.Kind) bool { return k.Name == kind.Name })
			m.Fail(m.switchProblem(kinds[form.Cycle(at, direction, len(kinds))].Name))
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			for _, k := range kinds {
				if startsWith(k.Name, text) || startsWith(k.Title, text) {
					return nil, m.switchProblem(k.Name)
				}
			}
			_, err := problem.Lookup(text)
			return nil, err
		},
	}
}

func (m *Model) switchProblem(name string) error {
	m.visited[m.spec().Problem] = visit{m.Snapshot.Setup, m.Methods()}
	next, seen := m.visited[name]
	if !seen {
		next.setup, next.methods = Defaults(m.State, problem.Spec{Problem: name})
	}
	m.axis.reset()
	return m.Load(next.setup, next.methods...)
}

// inputName names a spec's sample or files.
func inputName(spec problem.Spec) string {
	paths := spec.Paths()
	if len(paths) == 0 {
		return safetext.Terminal(spec.Value(problem.KeySample))
	}
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = safetext.Terminal(filepath.Base(path))
	}
	return strings.Join(names, ", ")
}

func sameInput(a, b problem.Spec) bool {
	return a.Problem == b.Problem && slices.Equal(a.Paths(), b.Paths()) && inputName(a) == inputName(b)
}

// choices returns the problem on each of its samples, then on each file on offer.
func (m *Model) choices() []problem.Spec {
	current := m.spec()
	sampled := current
	if len(current.Paths()) > 0 {
		sampled = withinLimit(m.Guest, problem.Spec{Problem: current.Problem})
	}
	var specs []problem.Spec
	for _, name := range current.Kind().Samples {
		if spec, err := sampled.With(problem.KeySample, name); err == nil {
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
	current := m.spec()
	if at := slices.IndexFunc(m.inputs, func(s problem.Spec) bool { return sameInput(s, current) }); at >= 0 {
		m.inputs[at] = current
	} else if len(current.Paths()) > 0 && m.Snapshot.Phase != lab.Failed {
		m.inputs = append(m.inputs, current)
	}
	return m.reload(func(s *lab.Setup) { s.Problem, s.MaxSide = spec, screen.InteractiveSide })
}

func (m *Model) inputField() form.Field {
	about := "A generated sample."
	if len(m.spec().Paths()) > 0 {
		about = "Read from a file; i shows any notes on it."
	}
	if m.canOpenFiles() {
		about += " o opens a file of your own."
	}
	return form.Field{
		Label: labelInput, Value: inputName(m.spec()), About: about,
		Step: func(direction int) tea.Cmd {
			specs := m.choices()
			if at := slices.IndexFunc(specs, func(s problem.Spec) bool { return sameInput(s, m.spec()) }); len(specs) > 1 {
				m.Fail(m.chooseInput(specs[form.Cycle(at, direction, len(specs))]))
			}
			return nil
		},
	}
}

func (m *Model) settingField(setting problem.Setting) form.Field {
	spec := m.spec()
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
		Label: setting.Label, Value: cmp.Or(value, "none"), About: sentence(help),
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

// sentence turns a phrase, such as a flag's help or an error, into a sentence.
func sentence(phrase string) string {
	if phrase == "" {
		return ""
	}
	if phrase[0] >= 'a' && phrase[0] <= 'z' {
		phrase = strings.ToUpper(phrase[:1]) + phrase[1:]
	}
	return strings.TrimSuffix(phrase, ".") + "."
}

var tolerances = []float64{0, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1}

func (m *Model) toleranceField() form.Field {
	tol := m.Snapshot.Setup.Tol
	set := func(v float64) error { return m.reload(func(s *lab.Setup) { s.Tol = v }) }
	return form.Field{
		Label: "Tolerance", Value: number.Short(tol),
		About: "A run has converged when its gap is under this. With 0 it runs to the limit.",
		Step: func(direction int) tea.Cmd {
			if next := nextRung(tolerances, tol, direction); next != tol {
				m.Fail(set(next))
			}
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			v, err := number.Parse("the tolerance", text)
			if err != nil {
				return nil, err
			}
			if v < 0 {
				return nil, fmt.Errorf("the tolerance is %s: it must be 0 or more", text)
			}
			return nil, set(v)
		},
	}
}

func (m *Model) limitField() form.Field {
	most := 1_000_000_000
	if m.Guest != nil {
		most = screen.GuestIterations
	}
	limit := cmp.Or(m.Snapshot.Setup.MaxIter, lab.DefaultMaxIter)
	set := func(n int) error { return m.reload(func(s *lab.Setup) { s.MaxIter = n }) }
	return form.Field{
		Label: "Limit", Value: strconv.Itoa(limit), About: "The most iterations that a run may take.",
		Step: func(direction int) tea.Cmd {
			m.Fail(set(min(max(int(number.Step(float64(limit), direction)), 1), most)))
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			n, err := number.ParseCount("the limit", text, 1, most)
			if err != nil {
				return nil, err
			}
			return nil, set(n)
		},
	}
}
