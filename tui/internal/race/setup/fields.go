package setup

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/form"
)

const labelMore = "More"

// fields returns the form: the main settings, then the rest if they are unfolded.
func (p *Pane) fields() []form.Field {
	main, folded := []form.Field{p.problemField()}, []form.Field(nil)
	// The input is a main setting once there is more to choose from than samples.
	switch spec := p.Spec(); {
	case len(spec.Kind().Samples) == 0:
	case len(spec.Paths()) > 0 || len(p.choices()) > len(spec.Kind().Samples) || spec.IsFormula():
		main = append(main, p.inputField())
	default:
		folded = append(folded, p.inputField())
	}
	for _, setting := range p.Spec().Settings() {
		switch {
		case setting.Key == problem.KeyObjective && p.Spec().IsFormula():
			main = append(main, p.formulaField())
		case setting.Key == problem.KeyObjective:
			folded = append(folded, p.formulaField())
		case setting.Key != problem.KeySample && !setting.Repeated && (!setting.Advanced || p.offers(setting)):
			folded = append(folded, p.settingField(setting))
		}
	}
	more := slices.Concat(
		section("The problem", folded...),
		section("This run", p.Run.Folded()...),
		section("When to stop", p.toleranceField(), p.limitField()))
	main = append(append(main, p.Run.Main()...), p.moreField(more))
	if p.unfolded {
		return append(main, more...)
	}
	return main
}

func section(title string, fields ...form.Field) []form.Field {
	if len(fields) == 0 {
		return nil
	}
	return append([]form.Field{{Heading: true, Label: title}}, fields...)
}

// moreField folds and unfolds the other settings.
func (p *Pane) moreField(more []form.Field) form.Field {
	var names []string
	for _, field := range more {
		if !field.Heading && len(names) < 2 {
			names = append(names, strings.ToLower(field.Label))
		}
	}
	field := form.Field{
		Label: labelMore, Value: strings.Join(names, ", ") + "…", Open: p.toggleFold, Opens: "unfold",
		About: "The input, its size and noise, when to stop, and the run's other settings.",
		Step: func(int) tea.Cmd {
			p.toggleFold()
			return nil
		},
	}
	if p.unfolded {
		field.Value, field.Opens = "shown", "fold"
	}
	return field
}

func (p *Pane) toggleFold() {
	p.unfolded = !p.unfolded
	if !p.form.Has(p.fields()) {
		p.form.Focus(labelMore)
	}
}
