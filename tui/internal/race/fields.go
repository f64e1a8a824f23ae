package race

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/form"
)

const labelMore = "More"

// fields returns the form: the main settings, then the rest if they are unfolded.
func (m *Model) fields() []form.Field {
	main, folded := []form.Field{m.problemField()}, []form.Field(nil)
	// The input is a main setting once there is more to choose from than samples.
	switch spec := m.Spec(); {
	case len(spec.Kind().Samples) == 0:
	case len(spec.Paths()) > 0 || len(m.choices()) > len(spec.Kind().Samples) || spec.IsFormula():
		main = append(main, m.inputField())
	default:
		folded = append(folded, m.inputField())
	}
	for _, setting := range m.Spec().Settings() {
		switch {
		case setting.Key == problem.KeyObjective && m.Spec().IsFormula():
			main = append(main, m.formulaField())
		case setting.Key == problem.KeyObjective:
			folded = append(folded, m.formulaField())
		case setting.Key != problem.KeySample && !setting.Repeated && (!setting.Advanced || m.offers(setting)):
			folded = append(folded, m.settingField(setting))
		}
	}
	more := slices.Concat(
		section("The problem", folded...),
		section("This run", m.run.Folded()...),
		section("When to stop", m.toleranceField(), m.limitField()))
	main = append(append(main, m.run.Main()...), m.moreField(more))
	if m.unfolded {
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
func (m *Model) moreField(more []form.Field) form.Field {
	var names []string
	for _, field := range more {
		if !field.Heading && len(names) < 2 {
			names = append(names, strings.ToLower(field.Label))
		}
	}
	field := form.Field{
		Label: labelMore, Value: strings.Join(names, ", ") + "…", Open: m.toggleFold, Opens: "unfold",
		About: "The input, its size and noise, when to stop, and the run's other settings.",
		Step: func(int) tea.Cmd {
			m.toggleFold()
			return nil
		},
	}
	if m.unfolded {
		field.Value, field.Opens = "shown", "fold"
	}
	return field
}

func (m *Model) toggleFold() {
	m.unfolded = !m.unfolded
	if !m.form.Has(m.fields()) {
		m.form.Focus(labelMore)
	}
}
