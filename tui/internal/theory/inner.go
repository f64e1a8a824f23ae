package theory

import (
	"fmt"

	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

var innerView = View{
	Name: "inner", Title: "Inner error, as a share of the step",
	Formula: []string{"‖ε‖ ≤ c(p)·‖Δz‖", "c(p) = (l·λmax + 1/γ)(ρᵖ + ρᵖ⁻¹)/(1 − ρᵖ)"},
	More: "ε is what the z-step leaves unsolved. It need not be small in itself, only beside the step Δz, so it fades as the run settles " +
		"and a fixed p will do. c(p) is proved for short inner steps γ and an M₂ with a ridge. Each curve is the worst of 30 outer steps, and ends where rounding takes over.",
	ready: func(r study.Report) bool { return r.Inner != nil },
	draw:  drawInner, explain: explainInner,
}

const noZStep = "This method does not take the paper's z-step, so the paper's ε does not describe it."

func innerTitle(inner solve.Inner) string {
	choice, _ := screen.Choose(solve.Inners(), inner)
	return choice.Title
}

func drawInner(s Scene, w, h int) string {
	th, e, o := s.Theme, s.Report.Inner, s.Report.Observation
	if !s.Report.Method().HasZStep() {
		return layout.Message(th, th.Plain, noZStep, w, h)
	}
	if len(e.Curves) == 0 {
		return layout.Message(th, th.Plain, "ε = 0\n\nThis run's M₂ is diagonal, so its z-step has a closed form and needs no inner iterations.", w, h)
	}
	last := e.P[len(e.P)-1]
	p := plot{x: chart.Axis{Min: 0, Max: last, Label: "inner iterations p"}}
	if taken := float64(s.Report.Method().P); taken <= last {
		p.cursor = taken
	}
	for i, c := range e.Curves {
		errors, _ := part(c.Error, 1)
		line := s.measured(innerTitle(c.Inner), e.P, errors)
		if i < len(e.Curves)-1 {
			line.Color, line.Stroke, line.Label = th.Series(s.Report.Selected+i+1), chart.Solid, line.name[:1]
		}
		p.curves = append(p.curves, line)
	}
	switch {
	case e.InRange != nil:
		slow, _ := part(e.InRange, 1)
		p.curves = append([]curve{
			{chart.Series{X: e.P, Y: e.Proved, Stroke: chart.Dashed}, "c(p) for that step only"},
			{chart.Series{X: e.P, Y: slow, Color: s.color(), Label: "γ"}, "at the theorem's step"},
		}, p.curves...)
	case e.Proved != nil:
		p.curves = append([]curve{s.bound(solve.InnerTheorem, "c(p)", e.P, e.Proved)}, p.curves...)
	}
	if o.Room > 0 {
		p.marks = []chart.Mark{{Y: o.Room, Label: "C₂ ≻ 0 below"}}
	}
	const roomForTwo = 30
	if h < roomForTwo || s.Names != nil {
		return layout.Stack(s.verdict(solve.InnerTheorem, w), p.render(s, w, h-1))
	}
	under := h * 2 / 5
	return layout.Stack(s.verdict(solve.InnerTheorem, w), p.render(s, w, h-1-under), drawFading(s, w, under))
}

func explainInner(s Scene) string {
	e, o, m := s.Report.Inner, s.Report.Observation, s.Report.Method()
	if len(e.Curves) == 0 {
		return "Select a run with an inner iterator, such as ADMM-optimal, to see its error fall as p grows."
	}
	text := fmt.Sprintf("At this run's p = %d", m.P)
	if m.Value("innertol") != "" {
		text = "Where this run's FISTA stops,"
	}
	if worst := o.WorstInnerError(); worst > 0 {
		text += " the error is at most " + number.Short(worst) + ". "
	} else {
		text += " only rounding error is left. "
	}
	switch {
	case e.InRange != nil:
		return text + "c(p) is proved only for steps up to " + number.Short(o.Inner.StepLimit()) + ", and the run takes " +
			number.Short(o.Inner.Step) + ". The thin curve γ repeats it with a step in range."
	case e.Proved != nil:
		return text + "The measured error falls geometrically with p, and stays under the dashed c(p). The descent theorem needs c(p) under the level line."
	case o.Inner.Min == 0:
		return text + "No c(p) is drawn: M₂ is singular, so the theorem allows no step at all. The paper's own experiments run this way."
	}
	return text + "No c(p) is drawn: the paper gives one for proximal gradient and BCD only."
}
