package race

import (
	"cmp"
	"math"
	"slices"
	"weak"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/number"
)

const (
	labelRidge    = "Ridge"
	labelOverstep = "Overstep"
	labelForm     = "Form"
	labelRelax    = "Relax"
	labelAccel    = "Accel"
	labelRestart  = "Restart"
)

// outerKeys names the outer step that a field sets.
var outerKeys = map[string]string{labelRelax: "relax", labelAccel: "accel", labelRestart: "restart"}

// foldedRunFields returns the selected run's other settings. A new key of a method needs only a row here.
func (m *Model) foldedRunFields() []form.Field {
	if run, _, ok := m.Selected(); !ok || run.Label != "" {
		return nil
	}
	method := m.method()
	formField := m.choiceField(labelForm, "Form", forms, choiceNamed(forms, string(cmp.Or(method.Form, solve.FormPDHG))),
		func(method *solve.Method, name string) { method.Form = solve.Form(name) })
	return []form.Field{
		m.unless(m.overstepField(method), "overstep", "2"),
		m.unless(m.ridgeField(method), "ridge", "1"),
		m.unless(formField, "form", string(solve.FormADMM)),
		m.unless(m.relaxField(method), "relax", "1.5"),
		m.unless(m.accelField(method), "accel", result.FormatSetting(m.accels()[1])),
		m.unless(m.restartField(method), "restart", string(solve.Halpern)),
	}
}

// unless turns a field off, with the reason, if the method could not take key=example.
// A field that is set stays on, so that it can be cleared.
func (m *Model) unless(field form.Field, key, example string) form.Field {
	method := m.method()
	if slices.ContainsFunc(method.Settings(), func(s solve.Setting) bool { return s.Key == key }) {
		return field
	}
	tried, err := method.With(key, example)
	if err == nil && m.refusal(method) == nil {
		err = m.refusal(tried)
	}
	if err != nil {
		field.Value, field.Off = number.None, err.Error()+"."
	}
	return field
}

// refusal says why a method cannot run on the race's problem.
func (m *Model) refusal(method solve.Method) error {
	in, known := m.Snapshot.Instance, &m.refusals
	if in == nil {
		return nil
	}
	if known.of != weak.Make(in) || len(known.byMethod) > mostRefusals {
		*known = refusals{weak.Make(in), map[solve.Method]error{}}
	}
	err, found := known.byMethod[method]
	if !found {
		err = method.Validate(in.Problem)
		known.byMethod[method] = err
	}
	return err
}

// refusals keeps Validate's answers, since it reads all the data and each frame asks.
type refusals struct {
	of       weak.Pointer[lab.Instance]
	byMethod map[solve.Method]error
}

const mostRefusals = 256

var forms = []solve.Choice{
	{Name: string(solve.FormPDHG), Title: "PDHG", FromPaper: true, Summary: "Algorithm 1, in x and z. Both forms give the same iterates."},
	{Name: string(solve.FormADMM), Title: "ADMM", FromPaper: true, Summary: "Algorithm 2, in z, y and u. Both forms give the same iterates."},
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
		Set: m.setter("overstep"),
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
		Set: m.setter("ridge"),
	}
}

// outerField describes one of [solve.OuterSteps].
func (m *Model) outerField(label, value string, step func(method *solve.Method, direction int)) form.Field {
	choice := choiceNamed(solve.OuterSteps(), outerKeys[label])
	return form.Field{
		Label: label, Value: value, About: choice.Summary + " " + sentence(origin(choice)),
		Step: m.stepper(step), Set: m.setter(choice.Name),
	}
}

var relaxations = []float64{0.5, 0.8, 1, 1.2, 1.4, 1.5, 1.6, 1.8, 1.9, 1.95}

func (m *Model) relaxField(method solve.Method) form.Field {
	factor := cmp.Or(method.Relax, 1)
	return m.outerField(labelRelax, number.Short(factor), func(method *solve.Method, direction int) {
		method.Relax = nextRung(relaxations, factor, direction)
	})
}

// accels rises from 0 to f's modulus of strong convexity, or to 1 if it gives none.
func (m *Model) accels() []float64 {
	modulus := 1.0
	if in := m.Snapshot.Instance; in != nil {
		if known := prox.ConvexityOf(in.Problem.F); known > 0 && !math.IsInf(known, 1) {
			modulus = known
		}
	}
	return []float64{0, modulus / 16, modulus / 8, modulus / 4, modulus / 2, modulus}
}

func (m *Model) accelField(method solve.Method) form.Field {
	return m.outerField(labelAccel, number.Short(method.Accel), func(method *solve.Method, direction int) {
		method.Accel = nextRung(m.accels(), method.Accel, direction)
	})
}

func (m *Model) restartField(method solve.Method) form.Field {
	field := m.outerField(labelRestart, cmp.Or(string(method.Restart), "none"), func(method *solve.Method, _ int) {
		if method.Restart == "" {
			method.Restart = solve.Halpern
		} else {
			method.Restart = ""
		}
	})
	field.Set = nil
	return field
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
