package setup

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
func (p *Pane) offers(setting problem.Setting) bool {
	spec := p.Spec()
	inUse := spec.Set[setting.Key] != "" || spec.Set[problem.KeySinogram] != ""
	// One that a sample lacks says how to read the user's file, such as which page.
	reads := len(spec.Files) > 0 && !slices.ContainsFunc(problem.Spec{Problem: spec.Problem}.Settings(), func(s problem.Setting) bool { return s.Key == setting.Key })
	return p.Guest == nil && (inUse || reads || setting.Path && setting.Key != problem.KeyMatrix)
}

// reload starts the race again with a change to its set-up.
func (p *Pane) reload(change func(*lab.Setup)) error {
	setup := p.Snapshot.Setup
	change(&setup)
	return p.Load(setup)
}

func (p *Pane) loadSpec(spec problem.Spec) error {
	if slices.Equal(spec.Args(), p.Spec().Args()) {
		return nil
	}
	return p.reload(func(s *lab.Setup) { s.Problem = spec })
}

func (p *Pane) problemField() form.Field {
	kinds, kind := problem.Kinds(), p.Spec().Kind()
	if last, left := p.visited[problem.OwnName]; left {
		kinds = slices.Insert(kinds, 0, last.setup.Problem.Kind())
	} else if kind.Name == problem.OwnName {
		kinds = slices.Insert(kinds, 0, kind)
	}
	return form.Field{
		Label: labelProblem, Value: kind.Title, About: kind.Summary,
		Step: func(direction int) tea.Cmd {
			at := slices.IndexFunc(kinds, func(k problem.Kind) bool { return k.Name == kind.Name })
			p.Fail(p.switchProblem(kinds[form.Cycle(at, direction, len(kinds))].Name))
			return nil
		},
		Open: func() { p.listProblems(kinds) },
	}
}

// listProblems offers each problem, then each worked formula: a sample that is a problem in itself.
func (p *Pane) listProblems(kinds []problem.Kind) {
	var items, worked []screen.Item
	for _, k := range kinds {
		current := k.Name == p.Spec().Problem
		for _, sample := range k.Samples {
			spec, err := problem.Spec{Problem: k.Name}.OnSample(sample)
			if err != nil || k.About(sample) == "" {
				continue
			}
			racing := sameInput(spec, p.Spec()) && spec.Objective() == p.Spec().Objective()
			current = current && !racing
			worked = append(worked, screen.Item{Name: sample, Title: sample, About: form.Sentence(k.About(sample)), Note: "worked formula", Current: racing,
				Choose: func() {
					start, methods := Defaults(p.State, spec)
					p.Fail(p.leaveFor(visit{start, methods}))
				}})
		}
		items = append(items, screen.Item{Name: k.Name, Title: k.Title, About: k.Summary, Note: k.Name, Current: current,
			Choose: func() { p.Fail(p.switchProblem(k.Name)) }})
	}
	p.Open(screen.NewMenu(p.State, "Problem", append(items, worked...)))
}

func (p *Pane) switchProblem(name string) error {
	next, seen := p.visited[name]
	if !seen {
		next.setup, next.methods = Defaults(p.State, problem.Spec{Problem: name})
	}
	return p.leaveFor(next)
}

func (p *Pane) leaveFor(next visit) error {
	p.visited[p.Spec().Problem] = visit{p.Snapshot.Setup, p.Methods()}
	p.posed()
	return p.Load(next.setup, next.methods...)
}

func (p *Pane) settingField(setting problem.Setting) form.Field {
	spec := p.Spec()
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
			p.Fail(p.loadSpec(spec.Step(setting.Key, direction)))
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			changed, err := spec.With(setting.Key, text)
			if err != nil {
				return nil, err
			}
			return nil, p.loadSpec(changed)
		},
	}
	if setting.Path {
		field.About += " → opens the file."
		field.Step = func(direction int) tea.Cmd {
			p.stepPath(setting, direction)
			return nil
		}
	}
	return field
}
