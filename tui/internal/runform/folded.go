package runform

import (
	"math"
	"slices"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Folded returns the selected run's other settings: a field for each of [solve.Keys]
// that its name may leave out, and that would have an effect on it.
func (f *Form) Folded() []form.Field {
	if run, _, ok := f.Selected(); !ok || run.Label != "" {
		return nil
	}
	var fields []form.Field
	for _, key := range solve.Keys() {
		if key.Default != "" && f.method().Value(key.Name) != "" {
			fields = append(fields, f.keyField(key))
		}
	}
	return fields
}

func (f *Form) keyField(key solve.Key) form.Field {
	method := f.method()
	value := method.Value(key.Name)
	field := form.Field{Label: key.Title, Value: value, About: key.Summary}
	if v, err := strconv.ParseFloat(value, 64); err == nil && v != math.Trunc(v) {
		field.Value = number.Short(v)
	}
	if choice, isOuter := outerStep(key.Title); isOuter {
		field.About = choice.Summary + " " + form.Sentence(origin(choice))
	}
	switch key.Name {
	case "overstep":
		field.Warn = method.Overstep > 1
	case "accel":
		key.Values = f.accels()
	}
	field.Step = func(direction int) tea.Cmd {
		if err := f.set(key.Name, nextValue(key.Values, value, direction)); err != nil {
			f.Fail(err)
		}
		return nil
	}
	if key.Open {
		field.Set = f.setter(key.Name)
	} else {
		field.Open = func() { f.listValues(key, value) }
	}
	// A key that is set stays on, so that it can be cleared.
	if err := f.whyNot(key); err != nil && value == key.Default {
		field.Value, field.Off = number.None, err.Error()+"."
	}
	return field
}

// whyNot says why the selected run could take no value of a key but its default.
func (f *Form) whyNot(key solve.Key) error {
	method := f.method()
	other := slices.IndexFunc(key.Values, func(value string) bool { return value != key.Default })
	tried, err := method.With(key.Name, key.Values[other])
	if err == nil && f.refusal(method) == nil {
		return f.refusal(tried)
	}
	return err
}

func (f *Form) listValues(key solve.Key, current string) {
	items := make([]screen.Item, len(key.Values))
	for i, value := range key.Values {
		items[i] = screen.Item{Name: value, Title: value, About: key.Summary, Current: value == current, Choose: func() {
			if err := f.set(key.Name, value); err != nil {
				f.Fail(err)
			}
		}}
	}
	f.Open(screen.NewMenu(f.State, key.Title, items))
}

// nextValue goes round a list of words, and along a ladder of numbers to its end.
func nextValue(values []string, value string, direction int) string {
	at := slices.Index(values, value)
	if _, err := strconv.ParseFloat(values[len(values)-1], 64); err != nil {
		return values[form.Cycle(max(at, 0), direction, len(values))]
	}
	if at >= 0 {
		return values[min(max(at+direction, 0), len(values)-1)]
	}
	var rungs []float64
	for _, text := range values {
		if rung, err := strconv.ParseFloat(text, 64); err == nil {
			rungs = append(rungs, rung)
		}
	}
	v, _ := strconv.ParseFloat(value, 64)
	return result.FormatSetting(number.NextRung(rungs, v, direction))
}

// outerStep returns the one of [solve.OuterSteps] that the field of this label sets.
func outerStep(label string) (solve.Choice, bool) {
	for _, key := range solve.Keys() {
		for _, choice := range solve.OuterSteps() {
			if key.Title == label && key.Name == choice.Name {
				return choice, true
			}
		}
	}
	return solve.Choice{}, false
}

// accels rises from 0 to f's modulus of strong convexity, or to 1 if it gives none.
func (f *Form) accels() (values []string) {
	modulus := 1.0
	if in := f.Snapshot.Instance; in != nil {
		if known := prox.ConvexityOf(in.Problem.F); known > 0 && !math.IsInf(known, 1) {
			modulus = known
		}
	}
	for _, share := range []float64{0, 1.0 / 16, 1.0 / 8, 1.0 / 4, 1.0 / 2, 1} {
		values = append(values, result.FormatSetting(share*modulus))
	}
	return values
}
