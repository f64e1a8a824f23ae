package race

import (
	"cmp"
	"fmt"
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
	labelRidge          = "Ridge"
	labelOverstep       = "Overstep"
	labelForm           = "Form"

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
func (m *Model) setter(key string, take func(method *solve.Method, typed solve.Method)) func(string) (tea.Cmd, error) {
	return func(text string) (tea.Cmd, error) {
		if strings.ContainsAny(text, ",=") {
			_, err := number.Parse(key, text)
			return nil, err
		}
		typed, err := solve.ParseMethod(fmt.Sprintf("%s:%s=%s", solve.ADMM, key, text))
		if err == nil {
			err = m.AllowsP(typed.P)
		}
		if err == nil {
			m.edit(func(method *solve.Method) { take(method, typed) })
		}
		return nil, err
	}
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
	if !pair.HasInner {
		innerField.Value, innerField.Off = number.None, pair.Title+" has a diagonal M₂, so its z-step is solved in closed form and needs no inner iterator."
	}
	return []form.Field{
		m.choiceField(labelPreconditioner, "Preconditioner", solve.Preconditioners(), pair,
			func(method *solve.Method, name string) { method.Preconditioner = solve.Preconditioner(name) }),
		innerField,
		m.tauField(method, pair),
		m.pField(method, inner, innerField.Off),
	}
}

// foldedRunFields returns its other settings. A new key of a method needs only a row here.
func (m *Model) foldedRunFields() []form.Field {
	if run, _, ok := m.Selected(); !ok || run.Label != "" {
		return nil
	}
	method := m.method()
	return []form.Field{
		m.overstepField(method),
		m.ridgeField(method),
		m.choiceField(labelForm, "Form", forms, choiceNamed(forms, string(cmp.Or(method.Form, solve.FormPDHG))),
			func(method *solve.Method, name string) { method.Form = solve.Form(name) }),
	}
}

var forms = []solve.Choice{
	{Name: string(solve.FormPDHG), Title: "PDHG", FromPaper: true, Summary: "Algorithm 1, in x and z. Both forms give the same iterates."},
	{Name: string(solve.FormADMM), Title: "ADMM", FromPaper: true, Summary: "Algorithm 2, in z, y and u. Both forms give the same iterates."},
}

func choiceNamed(choices []solve.Choice, name string) solve.Choice {
	choice, _ := screen.Choose(choices, name)
	return choice
}

// choiceField is a setting that the arrows step through, and that enter lists under a title.
func (m *Model) choiceField(label, title string, choices []solve.Choice, chosen solve.Choice, set func(*solve.Method, string)) form.Field {
	origin := map[bool]string{true: "from the paper", false: "not in the paper"}
	list := func() {
		items := make([]screen.Item, len(choices))
		for i, c := range choices {
			items[i] = screen.Item{Name: c.Name, Title: c.Title, About: c.Summary, Note: origin[c.FromPaper], Current: c.Name == chosen.Name,
				Choose: func() { m.edit(func(method *solve.Method) { set(method, c.Name) }) }}
			tried := m.method()
			set(&tried, c.Name)
			if in := m.Snapshot.Instance; in != nil && tried.Normalized().Validate(in.Problem) != nil {
				items[i].Unfit, items[i].Note = true, "does not apply here"
			}
		}
		m.Open(screen.NewMenu(m.State, title, items))
	}
	return form.Field{
		Label: label, Value: chosen.Title, About: chosen.Summary + " " + sentence(origin[chosen.FromPaper]), Open: list,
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
		Set: m.setter("tau", func(method *solve.Method, typed solve.Method) { method.Tau = typed.Tau }),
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
		Set: m.setter("p", func(method *solve.Method, typed solve.Method) { method.P = typed.P }),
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

var oversteps = []float64{0.1, 0.2, 0.5, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 2, 3, 5, 10}

func (m *Model) overstepField(method solve.Method) form.Field {
	factor := cmp.Or(method.Overstep, 1)
	return form.Field{
		Label: labelOverstep, Value: number.Short(factor), Warn: factor > 1,
		About: "Divides M₂. Over 1 it breaks the step condition on purpose, to show what the condition is for.",
		Step: m.stepper(func(method *solve.Method, direction int) {
			method.Overstep = nextRung(oversteps, factor, direction)
		}),
		Set: m.setter("overstep", func(method *solve.Method, typed solve.Method) { method.Overstep = typed.Overstep }),
	}
}

var ridges = []float64{0, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100}

func (m *Model) ridgeField(method solve.Method) form.Field {
	return form.Field{
		Label: labelRidge, Value: number.Short(method.Ridge),
		About: "Adds γI to M₂. The paper's theorems need M₂ to be invertible, and τAAᵀ alone seldom is.",
		Step: m.stepper(func(method *solve.Method, direction int) {
			method.Ridge = nextRung(ridges, method.Ridge, direction)
		}),
		Set: m.setter("ridge", func(method *solve.Method, typed solve.Method) { method.Ridge = typed.Ridge }),
	}
}

// nextRung returns the rung of a rising ladder next to v in the given direction, or v at the end.
func nextRung(ladder []float64, v float64, direction int) float64 {
	below := v
	for _, rung := range ladder {
		if direction > 0 && rung > v {
			return rung
		}
		if direction < 0 && rung < v {
			below = rung
		}
	}
	return below
}
