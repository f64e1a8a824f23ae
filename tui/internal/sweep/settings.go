package sweep

import (
	"math"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	engine "github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
)

const unswept = "not swept"

var axisHelp = map[result.Axis]string{
	result.Tau:    "←/→ shifts the range tenfold. Type a list such as 1,0.1,auto or a log range such as 0.001:10:9.",
	result.P:      "←/→ takes one off or adds one. Type a list such as 1,2,5 or a range such as 1:6.",
	result.Inner:  "←/→ turns it on or off. Press enter and type a list such as bcd,fista,exact.",
	result.Relax:  "←/→ turns it on or off. Type a list such as 1,1.5,1.9 or an even range such as 1:1.9:4.",
	result.Lambda: "←/→ turns it on or off. Type a list such as 0.5,1,2. Each λ has its own best cell.",
	result.Seed:   "←/→ turns it on or off. Type a range such as 1:5. Each problem then shows its median.",
	result.Size:   "←/→ turns it on or off. Type a list such as 32,64,128. Each size has its own best cell.",
}

// fields describes the form afresh.
func (m *Model) fields() []form.Field {
	switch m.view {
	case pathView:
		return []form.Field{m.axisField(result.Lambda)}
	case suiteView:
		return []form.Field{m.suiteField(), m.axisField(result.Seed), m.axisField(result.Size)}
	}
	method := form.Field{
		Label: "Method", Value: familyName(m.method.String()), Step: m.stepMethod,
		About: "The method to sweep. ←/→ goes through those in the race.",
	}
	if m.view == fairView {
		method.Value, method.Off = "all in the race", "This view sweeps every method in the race. Add more on the Race screen."
	}
	fields := []form.Field{method}
	for _, axis := range result.Axes {
		fields = append(fields, m.axisField(axis))
	}
	cut := form.Field{Label: "Laggards", Value: "cut short", About: "A cell far behind another can be cut short. The best cells are the same either way.",
		Step: func(int) tea.Cmd {
			m.full = !m.full
			m.start()
			return nil
		}}
	if m.full {
		cut.Value = "run to the end"
	}
	return append(fields, cut)
}

func (m *Model) suiteField() form.Field {
	return form.Field{Label: "Suite", Value: m.problems, About: "←/→ goes through the built-in suites. saddle bench FILE --live shows your own.",
		Step: func(direction int) tea.Cmd {
			m.problems = suite.BuiltIn[form.Cycle(slices.Index(suite.BuiltIn, m.problems), direction, len(suite.BuiltIn))]
			m.start()
			return nil
		}}
}

func (m *Model) axisField(axis result.Axis) form.Field {
	values := m.grid().axes[axis]
	field := form.Field{
		Label: strings.NewReplacer("inner", "Inner", "size", "Size", "relax", "Relax", "seed", "Seeds").Replace(axis.Symbol()), Value: strings.Join(values, ","), Off: m.off(axis), About: axisHelp[axis],
		Step: func(direction int) tea.Cmd {
			m.state.Fail(m.setAxis(axis, m.stepped(axis, direction)))
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			typed, err := engine.ParseAxis(axis, text)
			if err != nil {
				return nil, err
			}
			return nil, m.setAxis(axis, typed)
		},
	}
	if m.view == pathView {
		field.About = "←/→ shifts the range tenfold. Type a list such as 0.5,1,2 or a log range such as 0.1:10:9."
	}
	const roomForList = 20
	if len(values) == 0 {
		field.Value = unswept
	} else if len(field.Value) > roomForList && axis != result.Inner {
		field.Value = values[0] + "…" + values[len(values)-1] + " (" + strconv.Itoa(len(values)) + ")"
	}
	return field
}

// off says why an axis does not apply, or nothing if it does.
func (m *Model) off(axis result.Axis) string {
	if m.view == suiteView && axis != result.Lambda {
		return ""
	}
	if !axis.OfMethod() {
		spec := m.state.Snapshot.Instance.Spec
		if !slices.ContainsFunc(spec.Settings(), func(s problem.Setting) bool { return s.Key == string(axis) }) {
			return "This problem has no " + axis.Symbol() + " to set."
		}
		return ""
	}
	takes := func(method solve.Method) bool { return result.Cell{Method: method.String()}.Value(axis) != "" }
	if !slices.ContainsFunc(m.plan(nil).Methods, takes) {
		return "This method has no " + axis.Symbol() + " setting."
	}
	return ""
}

func (m *Model) stepMethod(direction int) tea.Cmd {
	methods := m.raceMethods()
	m.setMethod(methods[form.Cycle(slices.Index(methods, m.method), direction, len(methods))])
	m.start()
	return nil
}

// stepped returns an axis after an arrow key.
func (m *Model) stepped(axis result.Axis, direction int) []string {
	values := m.grid().axes[axis]
	switch {
	case len(values) == 0:
		return m.suggestion(axis)
	case axis == result.Tau, m.view == pathView:
		return engine.Shift(values, direction)
	case axis != result.P:
		return nil
	case direction < 0:
		return values[:max(len(values)-1, 1)]
	}
	last, _ := strconv.Atoi(values[len(values)-1])
	return union(values, []string{strconv.Itoa(last + 1)})
}

// suggestion returns the values that an axis starts with.
func (m *Model) suggestion(axis result.Axis) []string {
	in := m.state.Snapshot.Instance
	switch axis {
	case result.Inner:
		var names []string
		for _, inner := range solve.Inners() {
			method, err := m.method.With(string(axis), inner.Name)
			if err == nil && inner.HasP && method.Validate(in.Problem) == nil { // an exact solve is too slow to suggest
				names = append(names, inner.Name)
			}
		}
		return names
	case result.Relax:
		return []string{"1", "1.3", "1.6", "1.9"}
	case result.Lambda:
		return m.lambdas(1)
	case result.Seed:
		return []string{"1", "2", "3"}
	case result.Size:
		size := in.Spec.Size()
		if size == 0 {
			size = max(in.Rows, in.Cols)
		}
		return slices.Compact([]string{strconv.Itoa(max(size/4, 1)), strconv.Itoa(max(size/2, 1)), strconv.Itoa(size)})
	}
	return engine.PaperGrid(in.Spec.Kind(), m.plan(nil).Methods...)[axis]
}

// lambdas returns the problem's λ, between so many halvings and doublings.
func (m *Model) lambdas(reach int) []string {
	lambda, err := strconv.ParseFloat(m.state.Snapshot.Instance.Spec.Value(problem.KeyLambda), 64)
	if err != nil { // auto
		lambda = 100
	}
	var values []string
	for e := -reach; e <= reach; e++ {
		values = append(values, result.FormatSetting(math.Ldexp(lambda, e)))
	}
	return values
}
