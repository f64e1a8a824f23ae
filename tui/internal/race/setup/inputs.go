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

func aboutInput(spec problem.Spec) string {
	if len(spec.Paths()) > 0 {
		return "Read from a file; i shows any notes on it."
	}
	return cmp.Or(form.Sentence(spec.Kind().About(spec.Value(problem.KeySample))), "A generated sample.")
}

func sameInput(a, b problem.Spec) bool {
	return a.Problem == b.Problem && slices.Equal(a.Sources(), b.Sources()) && inputName(a) == inputName(b)
}

// choices returns the problem on each of its samples, then on each file on offer.
func (p *Pane) choices() []problem.Spec {
	current := p.Spec()
	sampled := current
	if len(current.Paths()) > 0 {
		sampled = withinLimit(p.Guest, problem.Spec{Problem: current.Problem})
	}
	var specs []problem.Spec
	for _, name := range current.Kind().Samples {
		if spec, err := sampled.OnSample(name); err == nil {
			specs = append(specs, withinLimit(p.Guest, spec))
		}
	}
	offered := p.inputs
	if p.Guest != nil {
		offered = p.Guest.Inputs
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
func (p *Pane) chooseInput(spec problem.Spec) error {
	spec, err := spec.Expanded()
	if err != nil {
		return err
	}
	current := p.Spec()
	if at := slices.IndexFunc(p.inputs, func(s problem.Spec) bool { return sameInput(s, current) }); at >= 0 {
		p.inputs[at] = current
	} else if len(current.Paths()) > 0 && p.Snapshot.Phase != lab.Failed {
		p.inputs = append(p.inputs, current)
	}
	if p.Snapshot.Instance != nil && len(spec.Paths()) == 0 && spec.Objective() != current.Objective() { // a worked formula
		return p.raceFormula(spec)
	}
	return p.reload(func(s *lab.Setup) { s.Problem, s.MaxSide = spec, screen.InteractiveSide })
}

func (p *Pane) inputField() form.Field {
	about := aboutInput(p.Spec())
	if p.canOpenFiles() {
		about += " o opens a file of your own."
	}
	return form.Field{
		Label: labelInput, Value: inputName(p.Spec()), About: about,
		Step: func(direction int) tea.Cmd {
			specs := p.choices()
			if at := slices.IndexFunc(specs, func(s problem.Spec) bool { return sameInput(s, p.Spec()) }); len(specs) > 1 {
				p.Fail(p.chooseInput(specs[form.Cycle(at, direction, len(specs))]))
			}
			return nil
		},
		Open: p.listInputs,
	}
}

func (p *Pane) listInputs() {
	var items []screen.Item
	for _, spec := range p.choices() {
		item := screen.Item{Name: strings.ToLower(inputName(spec)), Title: inputName(spec), About: aboutInput(spec),
			Current: sameInput(spec, p.Spec()), Choose: func() { p.Fail(p.chooseInput(spec)) }}
		items = append(items, item)
	}
	if p.canOpenFiles() {
		items = append(items, screen.Item{Name: "open", Title: "Open a file…", About: "Use data of your own.", Choose: func() { p.pickFiles(nil) }})
	}
	p.Open(screen.NewMenu(p.State, "Input", items))
}
