package lessons

import (
	"math"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/diagram"
	"github.com/saddle/saddle/tui/internal/layout"
)

// iterates keeps the whole path of one run of a tiny problem, for the figures that show z.
type iterates struct {
	instance *lab.Instance
	method   solve.Method
	path     []study.Iterate
}

// upTo returns the run's iterates as far as the race has come, or nil before it starts.
func (c *iterates) upTo(race lab.Snapshot, run int) []study.Iterate {
	const most = 10_000
	if race.Instance == nil || run >= len(race.Runs) {
		return nil
	}
	if m := race.Runs[run].Method; c.instance != race.Instance || c.method != m {
		path, _ := study.Path(race.Instance.Problem, m, most) // the race reports a method that cannot run
		*c = iterates{race.Instance, m, path}
	}
	return c.path[:min(race.Runs[run].Iterations+1, len(c.path))]
}

func (f *figures) chartPanel(panel layout.Panel, c chart.Chart, w, h int) string {
	innerW, innerH := panel.Inner(w, h)
	return panel.Render(f.own.Theme, c.Render(f.own.Theme, innerW, innerH), w, h)
}

// lag charts the first entry of z beside the best reply to x, over the first swings.
func (f *figures) lag(path []study.Iterate, w, h int) string {
	const swings = 4
	th, p := f.own.Theme, f.own.Snapshot.Instance.Problem
	var steps, z, reply []float64
	for k, turns := 1, 0; k < len(path) && turns < swings; k++ {
		steps, z, reply = append(steps, float64(k)), append(z, path[k].Z[0]), append(reply, study.BestReply(p, path[k].X, 0))
		if n := len(z); n > 2 && (z[n-1]-z[n-2])*(z[n-2]-z[n-3]) < 0 {
			turns++
		}
	}
	ink := th.Series(f.about)
	return f.chartPanel(layout.Panel{
		Title: "z of the first row", Note: f.session.Runs[f.about],
		Foot: th.Muted.Render("── best for this x  ") + th.Style(ink).Render("━━ z"),
	}, chart.Chart{X: chart.Axis{Label: "iteration"}, Series: []chart.Series{
		{X: steps, Y: reply, Color: th.Colors.Muted, Label: "best"}, {X: steps, Y: z, Color: ink, Stroke: chart.Heavy, Label: "z"},
	}}, w, h)
}

// balance charts, against the knob, when x and z come near their ends and when the run converges.
func (f *figures) balance(w, h int) string {
	th, s := f.own.Theme, f.session
	knob := s.Knobs[0]
	panel := layout.Panel{Title: "Iterations, by " + knob.Name, Note: s.Runs[f.about]}
	if s.Findings == nil {
		return f.waiting(panel, w, h)
	}
	values := knob.Values
	series := []chart.Series{
		{X: values, Color: th.Series(f.about + 2), Label: "x"},
		{X: values, Color: th.Series(f.about + 3), Label: "z"},
		{X: values, Color: th.Series(f.about), Stroke: chart.Heavy, Label: strconv.Itoa(f.about + 1)},
	}
	for at := range values {
		all, x, z := s.Findings.Travel(f.about, knob.With(s.At, at))
		for i, count := range []float64{x, z, all} {
			if math.IsInf(count, 1) {
				count = math.NaN()
			}
			series[i].Y = append(series[i].Y, count)
		}
	}
	panel.Foot = th.Style(series[0].Color).Render("x at 90%  ") + th.Style(series[1].Color).Render("z at 90%  ") + th.Style(series[2].Color).Render("converged")
	return f.chartPanel(panel, chart.Chart{
		Series: series, Y: chart.Axis{Log: true}, Cursor: values[knob.Index(s.At)], HasCursor: true,
		X: chart.Axis{Log: values[0] > 0, Min: values[0], Max: slices.Max(values), Label: knob.Name},
	}, w, h)
}

// ellipse draws the M₂ of the run that the page is about.
func (f *figures) ellipse(w, h int) string {
	race := f.own.Snapshot
	if race.Instance == nil || f.about >= len(race.Runs) {
		return f.waiting(layout.Panel{}, w, h)
	}
	m2, least, err := lesson.Ellipses(race.Instance.Problem, race.Runs[f.about].Method)
	if err != nil {
		return f.message(layout.Panel{}, err.Error(), w, h)
	}
	return diagram.Ellipse(f.own.Theme, m2, least, f.session.Runs[f.about], f.own.Theme.Series(f.about), w, h)
}

func (f *figures) waiting(panel layout.Panel, w, h int) string {
	return f.message(panel, "Computing…", w, h)
}

func (f *figures) message(panel layout.Panel, text string, w, h int) string {
	th := f.own.Theme
	innerW, innerH := panel.Inner(w, h)
	return panel.Render(th, layout.Message(th, th.Muted, text, innerW, innerH), w, h)
}
