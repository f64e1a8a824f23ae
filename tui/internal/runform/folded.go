package runform

import (
	"cmp"
	"math"
	"slices"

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

// Folded returns the selected run's other settings. A new key of a method needs only a row here.
func (f *Form) Folded() []form.Field {
	if run, _, ok := f.Selected(); !ok || run.Label != "" {
		return nil
	}
	method := f.method()
	formField := f.choiceField(labelForm, "Form", forms, choiceNamed(forms, string(cmp.Or(method.Form, solve.FormPDHG))),
		func(method *solve.Method, name string) { method.Form = solve.Form(name) })
	return []form.Field{
		f.unless(f.overstepField(method), "overstep", "2"),
		f.unless(f.ridgeField(method), "ridge", "1"),
		f.unless(formField, "form", string(solve.FormADMM)),
		f.unless(f.relaxField(method), "relax", "1.5"),
		f.unless(f.accelField(method), "accel", result.FormatSetting(f.accels()[1])),
		f.unless(f.restartField(method), "restart", string(solve.Halpern)),
	}
}

// unless turns a field off, with the reason, if the method could not take key=example.
// A field that is set stays on, so that it can be cleared.
func (f *Form) unless(field form.Field, key, example string) form.Field {
	method := f.method()
	if slices.ContainsFunc(method.Settings(), func(s solve.Setting) bool { return s.Key == key }) {
		return field
	}
	tried, err := method.With(key, example)
	if err == nil && f.refusal(method) == nil {
		err = f.refusal(tried)
	}
	if err != nil {
		field.Value, field.Off = number.None, err.Error()+"."
	}
	return field
}

var forms = []solve.Choice{
	{Name: string(solve.FormPDHG), Title: "PDHG", FromPaper: true, Summary: "Algorithm 1, in x and z. Both forms give the same iterates."},
	{Name: string(solve.FormADMM), Title: "ADMM", FromPaper: true, Summary: "Algorithm 2, in z, y and u. Both forms give the same iterates."},
}

var oversteps = []float64{0.1, 0.2, 0.5, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 2, 3, 5, 10}

func (f *Form) overstepField(method solve.Method) form.Field {
	factor := cmp.Or(method.Overstep, 1)
	return form.Field{
		Label: labelOverstep, Value: number.Short(factor), Warn: factor > 1,
		About: "Divides M₂. Over 1 it breaks the step condition on purpose, to show what the condition is for.",
		Step: f.stepper(func(method *solve.Method, direction int) {
			method.Overstep = number.NextRung(oversteps, factor, direction)
		}),
		Set: f.setter("overstep"),
	}
}

var ridges = []float64{0, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100}

func (f *Form) ridgeField(method solve.Method) form.Field {
	return form.Field{
		Label: labelRidge, Value: number.Short(method.Ridge),
		About: "Adds γI to M₂. The paper's theorems need M₂ to be invertible, and τAAᵀ alone seldom is.",
		Step: f.stepper(func(method *solve.Method, direction int) {
			method.Ridge = number.NextRung(ridges, method.Ridge, direction)
		}),
		Set: f.setter("ridge"),
	}
}

// outerField describes one of [solve.OuterSteps].
func (f *Form) outerField(label, value string, step func(method *solve.Method, direction int)) form.Field {
	choice := choiceNamed(solve.OuterSteps(), outerKeys[label])
	return form.Field{
		Label: label, Value: value, About: choice.Summary + " " + form.Sentence(origin(choice)),
		Step: f.stepper(step), Set: f.setter(choice.Name),
	}
}

var relaxations = []float64{0.5, 0.8, 1, 1.2, 1.4, 1.5, 1.6, 1.8, 1.9, 1.95}

func (f *Form) relaxField(method solve.Method) form.Field {
	factor := cmp.Or(method.Relax, 1)
	return f.outerField(labelRelax, number.Short(factor), func(method *solve.Method, direction int) {
		method.Relax = number.NextRung(relaxations, factor, direction)
	})
}

// accels rises from 0 to f's modulus of strong convexity, or to 1 if it gives none.
func (f *Form) accels() []float64 {
	modulus := 1.0
	if in := f.Snapshot.Instance; in != nil {
		if known := prox.ConvexityOf(in.Problem.F); known > 0 && !math.IsInf(known, 1) {
			modulus = known
		}
	}
	return []float64{0, modulus / 16, modulus / 8, modulus / 4, modulus / 2, modulus}
}

func (f *Form) accelField(method solve.Method) form.Field {
	return f.outerField(labelAccel, number.Short(method.Accel), func(method *solve.Method, direction int) {
		method.Accel = number.NextRung(f.accels(), method.Accel, direction)
	})
}

func (f *Form) restartField(method solve.Method) form.Field {
	field := f.outerField(labelRestart, cmp.Or(string(method.Restart), "none"), func(method *solve.Method, _ int) {
		if method.Restart == "" {
			method.Restart = solve.Halpern
		} else {
			method.Restart = ""
		}
	})
	field.Set = nil
	return field
}
