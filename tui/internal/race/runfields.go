package race

import (
	"cmp"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

const (
	labelPreconditioner = "Precond."
	labelInner          = "Inner"
	labelTau            = "τ"
	labelP              = "p"

	maxP = 1_000_000
)

// method returns the selected run's method, with the settings that it had
// before a preconditioner without them was chosen.
func (m *Model) method() solve.Method {
	run, _, _ := m.Selected()
	if draft, ok := m.drafts[run.ID]; ok && draft.Normalized() == run.Method.Normalized() {
		return draft
	}
	return run.Method.Normalized()
}

// edit changes the selected run's method, and restarts the run if that matters.
func (m *Model) edit(change func(*solve.Method)) {
	run, _, _ := m.Selected()
	method := m.method()
	change(&method)
	m.drafts[run.ID] = method
	if method.Normalized() != run.Method.Normalized() {
		m.Race.Replace(run.ID, method.Normalized())
	}
}

// stepper makes a field's Step from an edit of the method.
func (m *Model) stepper(change func(method *solve.Method, direction int)) func(int) tea.Cmd {
	return func(direction int) tea.Cmd {
		m.edit(func(method *solve.Method) { change(method, direction) })
		return nil
	}
}

// setter makes a field's Set that reads the text as the command line reads
// key=text, so that both accept the same values and explain them the same way.
func (m *Model) setter(key string) func(string) (tea.Cmd, error) {
	return func(text string) (tea.Cmd, error) {
		if strings.ContainsAny(text, ",=") {
			_, err := number.Parse(key, text)
			return nil, err
		}
		return nil, m.set(key, strings.TrimSpace(text))
	}
}

// set changes one setting of the selected run's method, or says why it cannot.
func (m *Model) set(key, value string) error {
	changed, err := m.method().With(key, value)
	if err == nil && key == "p" {
		err = m.AllowsP(changed.P)
	}
	if err == nil {
		m.edit(func(method *solve.Method) {
			draft := *method
			*method = changed
			if changed.Inner == "" {
				method.Inner = draft.Inner
			}
			if method.P = cmp.Or(changed.P, draft.P); key != "tau" {
				method.Tau = draft.Tau
			}
		})
	}
	return err
}

// mainRunFields returns the selected run's settings that always show.
func (m *Model) mainRunFields() []form.Field {
	if run, _, ok := m.Selected(); !ok || run.Label != "" {
		return nil
	}
	method := m.method()
	pair, _ := screen.Choose(solve.Preconditioners(), method.Preconditioner)
	inner, _ := screen.Choose(solve.Inners(), cmp.Or(method.Inner, solve.BCD))
	innerField := m.choiceField(labelInner, "Inner iterator", solve.Inners(), inner,
		func(method *solve.Method, name string) { method.Inner = solve.Inner(name) })
	var noP string
	switch {
	case !pair.HasP:
		noP = pair.Title + " solves its z-step in closed form, and needs no inner iterator."
		innerField.Value, innerField.Off = number.None, noP
	case !pair.HasInner:
		inner = choiceNamed(solve.Inners(), string(solve.BCD))
		innerField.Value, innerField.Off = number.None, pair.Title+" always visits blocks in turn, so it has no inner iterator to choose."
	}
	return []form.Field{
		m.choiceField(labelPreconditioner, "Preconditioner", solve.Preconditioners(), pair, setPreconditioner),
		innerField,
		m.tauField(method, pair),
		m.pField(method, inner, noP),
	}
}

// setPreconditioner leaves behind the settings that the new one refuses on any problem.
func setPreconditioner(method *solve.Method, name string) {
	if name == string(solve.Columns) || method.Preconditioner == solve.Columns {
		method.Tau = solve.AutoTau // the τ of columns is in other units
	}
	method.Preconditioner = solve.Preconditioner(name)
	if _, err := solve.ParseMethod(method.String()); err == nil {
		return
	}
	kept := solve.Method{Preconditioner: method.Preconditioner, Tau: method.Tau, P: method.P}
	for _, s := range method.Settings() {
		if with, err := kept.With(s.Key, s.Value); err == nil {
			kept = with
		}
	}
	*method = kept
}

func choiceNamed(choices []solve.Choice, name string) solve.Choice {
	choice, _ := screen.Choose(choices, name)
	return choice
}

// origin says where a choice comes from.
func origin(c solve.Choice) string {
	switch {
	case c.FromPaper:
		return "from the paper"
	case c.Source != "":
		return c.Source
	}
	return "not in the paper"
}

// choiceField is a setting that the arrows step through, and that enter lists under a title.
func (m *Model) choiceField(label, title string, choices []solve.Choice, chosen solve.Choice, set func(*solve.Method, string)) form.Field {
	list := func() {
		items := make([]screen.Item, len(choices))
		for i, c := range choices {
			items[i] = screen.Item{Name: c.Name, Title: c.Title, About: c.Summary, Note: origin(c), Current: c.Name == chosen.Name,
				Choose: func() { m.edit(func(method *solve.Method) { set(method, c.Name) }) }}
			tried := m.method()
			set(&tried, c.Name)
			if err := m.refusal(tried); err != nil {
				items[i].Unfit, items[i].Note = true, "does not apply here"
				items[i].About += "\n" + err.Error() + "."
			}
		}
		m.Open(screen.NewMenu(m.State, title, items))
	}
	return form.Field{
		Label: label, Value: chosen.Title, About: chosen.Summary + " " + sentence(origin(chosen)), Open: list,
		Step: m.stepper(func(method *solve.Method, direction int) {
			_, at := screen.Choose(choices, chosen.Name)
			set(method, choices[form.Cycle(at, direction, len(choices))].Name)
		}),
	}
}

func (m *Model) tauField(method solve.Method, pair solve.Choice) form.Field {
	field := form.Field{
		Label: labelTau, Value: screen.TauText(method.Tau),
		About: "The primal step. The larger it is, the smaller the dual step must be. Press A for auto.",
		Step: m.stepper(func(method *solve.Method, direction int) {
			method.Tau = number.Step(m.tauInUse(), direction)
		}),
		Set: m.setter("tau"),
	}
	if method.Preconditioner == solve.Columns {
		field.About = "For columns τ is a pure number, with 1 the natural value. Press A for auto."
	}
	switch run, _, _ := m.Selected(); {
	case !pair.HasTau:
		field.Value, field.Off = number.None, pair.Title+" takes every step from the entries of A, so it has no τ to tune."
	case method.Tau == solve.AutoTau:
		field.About = "Adapts to balance the primal and dual moves. Not in the paper. Press t to chart it."
		if run.Tau > 0 {
			field.Value += " " + number.Short(m.tauInUse())
		}
	}
	return field
}

// tauInUse returns the selected run's τ, which is where an automatic one has got to.
func (m *Model) tauInUse() float64 {
	switch run, _, _ := m.Selected(); {
	case run.Method.Tau != solve.AutoTau:
		return run.Method.Tau
	case run.Tau > 0:
		rounded, _ := strconv.ParseFloat(number.Scientific(run.Tau), 64)
		return rounded
	}
	return 1
}

func (m *Model) toggleAutoTau() {
	pair, _ := screen.Choose(solve.Preconditioners(), m.method().Preconditioner)
	if off := m.tauField(m.method(), pair).Off; off != "" {
		m.Notify(off)
		return
	}
	m.edit(func(method *solve.Method) {
		if method.Tau == solve.AutoTau {
			method.Tau = m.tauInUse()
		} else {
			method.Tau = solve.AutoTau
		}
	})
}

func (m *Model) pField(method solve.Method, inner solve.Choice, off string) form.Field {
	field := form.Field{
		Label: labelP, Value: strconv.Itoa(max(method.P, 1)), Off: off,
		About: "Inner iterations in each step. More solve the z-subproblem better, and make each step cost more.",
		Step: m.stepper(func(method *solve.Method, direction int) {
			p := nextP(max(method.P, 1), direction)
			if err := m.AllowsP(p); err != nil {
				m.Fail(err)
				return
			}
			method.P = p
		}),
		Set: m.setter("p"),
	}
	if off == "" && !inner.HasP {
		field.Off = inner.Title + " runs until the z-subproblem is solved, not a fixed number of times."
	}
	if field.Off != "" {
		field.Value = number.None
	}
	return field
}

// nextP counts in ones up to 5, and in round numbers from there.
func nextP(p, direction int) int {
	const counted = 5
	if next := p + direction; next <= counted {
		return max(next, 1)
	}
	return min(int(number.Step(float64(p), direction)), maxP)
}
