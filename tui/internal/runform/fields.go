package runform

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

// LabelTau labels the field of τ.
const LabelTau = "τ"

const (
	labelPreconditioner = "Precond."
	labelInner          = "Inner"
	labelP              = "p"

	maxP = 1_000_000
)

// method returns the selected run's method, with the settings that it had
// before a preconditioner without them was chosen.
func (f *Form) method() solve.Method {
	run, _, _ := f.Selected()
	if draft, ok := f.drafts[run.ID]; ok && draft.Normalized() == run.Method.Normalized() {
		return draft
	}
	return run.Method.Normalized()
}

// edit changes the selected run's method, and restarts the run if that matters.
func (f *Form) edit(change func(*solve.Method)) {
	run, _, _ := f.Selected()
	method := f.method()
	change(&method)
	f.drafts[run.ID] = method
	if method.Normalized() != run.Method.Normalized() {
		f.Race.Replace(run.ID, method.Normalized())
	}
}

// stepper makes a field's Step from an edit of the method.
func (f *Form) stepper(change func(method *solve.Method, direction int)) func(int) tea.Cmd {
	return func(direction int) tea.Cmd {
		f.edit(func(method *solve.Method) { change(method, direction) })
		return nil
	}
}

// setter makes a field's Set that reads the text as the command line reads
// key=text, so that both accept the same values and explain them the same way.
func (f *Form) setter(key string) func(string) (tea.Cmd, error) {
	return func(text string) (tea.Cmd, error) {
		if strings.ContainsAny(text, ",=") {
			_, err := number.Parse(key, text)
			return nil, err
		}
		return nil, f.set(key, strings.TrimSpace(text))
	}
}

// set changes one setting of the selected run's method, or says why it cannot.
func (f *Form) set(key, value string) error {
	changed, err := f.method().With(key, value)
	if err == nil && key == "p" {
		err = f.AllowsP(changed.P)
	}
	if err == nil {
		f.edit(func(method *solve.Method) {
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

// Main returns the selected run's settings that always show.
func (f *Form) Main() []form.Field {
	if run, _, ok := f.Selected(); !ok || run.Label != "" {
		return nil
	}
	method := f.method()
	pair, _ := screen.Choose(solve.Preconditioners(), method.Preconditioner)
	inner, _ := screen.Choose(solve.Inners(), cmp.Or(method.Inner, solve.BCD))
	innerField := f.choiceField(labelInner, "Inner iterator", solve.Inners(), inner,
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
		f.choiceField(labelPreconditioner, "Preconditioner", solve.Preconditioners(), pair, setPreconditioner),
		innerField,
		f.tauField(method, pair),
		f.pField(method, inner, noP),
	}
}

// setPreconditioner leaves behind the settings that the new one refuses on any problem.
func setPreconditioner(method *solve.Method, name string) {
	if choiceNamed(solve.Preconditioners(), name).OnDual != choiceNamed(solve.Preconditioners(), string(method.Preconditioner)).OnDual {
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
func (f *Form) choiceField(label, title string, choices []solve.Choice, chosen solve.Choice, set func(*solve.Method, string)) form.Field {
	list := func() {
		items := make([]screen.Item, len(choices))
		for i, c := range choices {
			items[i] = screen.Item{Name: c.Name, Title: c.Title, About: c.Summary, Note: origin(c), Current: c.Name == chosen.Name,
				Choose: func() { f.edit(func(method *solve.Method) { set(method, c.Name) }) }}
			tried := f.method()
			set(&tried, c.Name)
			if err := f.refusal(tried); err != nil {
				items[i].Unfit, items[i].Note = true, "does not apply here"
				items[i].About += "\n" + err.Error() + "."
			}
		}
		f.Open(screen.NewMenu(f.State, title, items))
	}
	return form.Field{
		Label: label, Value: chosen.Title, About: chosen.Summary + " " + form.Sentence(origin(chosen)), Open: list,
		Step: f.stepper(func(method *solve.Method, direction int) {
			_, at := screen.Choose(choices, chosen.Name)
			set(method, choices[form.Cycle(at, direction, len(choices))].Name)
		}),
	}
}

func (f *Form) tauField(method solve.Method, pair solve.Choice) form.Field {
	field := form.Field{
		Label: LabelTau, Value: screen.TauText(method.Tau),
		About: "The primal step. The larger it is, the smaller the dual step must be. Press A for auto.",
		Step: f.stepper(func(method *solve.Method, direction int) {
			method.Tau = number.Step(f.tauInUse(), direction)
		}),
		Set: f.setter("tau"),
	}
	if pair.OnDual {
		field.About = "For columns τ is a pure number, with 1 the natural value. Press A for auto."
	}
	switch run, _, _ := f.Selected(); {
	case !pair.HasTau:
		field.Value, field.Off = number.None, pair.Title+" takes every step from the entries of A, so it has no τ to tune. Its Balance does the same job."
	case method.Tau == solve.AutoTau:
		field.About = "Adapts to balance the primal and dual moves. Not in the paper. Press t to chart it."
		if run.Tau > 0 {
			field.Value += " " + number.Short(f.tauInUse())
		}
	}
	return field
}

// tauInUse returns the selected run's τ, which is where an automatic one has got to.
func (f *Form) tauInUse() float64 {
	switch run, _, _ := f.Selected(); {
	case run.Method.Tau != solve.AutoTau:
		return run.Method.Tau
	case run.Tau > 0:
		rounded, _ := strconv.ParseFloat(number.Scientific(run.Tau), 64)
		return rounded
	}
	return 1
}

// ToggleAutoTau switches the run's τ between automatic and fixed.
func (f *Form) ToggleAutoTau() {
	pair, _ := screen.Choose(solve.Preconditioners(), f.method().Preconditioner)
	if off := f.tauField(f.method(), pair).Off; off != "" {
		f.Notify(off)
		return
	}
	f.edit(func(method *solve.Method) {
		if method.Tau == solve.AutoTau {
			method.Tau = f.tauInUse()
		} else {
			method.Tau = solve.AutoTau
		}
	})
}

func (f *Form) pField(method solve.Method, inner solve.Choice, off string) form.Field {
	field := form.Field{
		Label: labelP, Value: strconv.Itoa(max(method.P, 1)), Off: off,
		About: "Inner iterations in each step. More solve the z-subproblem better, and make each step cost more.",
		Step: f.stepper(func(method *solve.Method, direction int) {
			p := nextP(max(method.P, 1), direction)
			if err := f.AllowsP(p); err != nil {
				f.Fail(err)
				return
			}
			method.P = p
		}),
		Set: f.setter("p"),
	}
	if off == "" && !inner.HasP {
		field.Off = inner.Title + " solves the subproblem, and takes no fixed number of rounds."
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
