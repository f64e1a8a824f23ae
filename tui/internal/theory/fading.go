package theory

import (
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
)

// fadingView has no tab: the Inner view includes it where there is room.
var fadingView = View{
	Name: "fading", Title: "The inner error over time",
	ready: func(r study.Report) bool { return r.Fading != nil },
	draw:  drawFading,
}

func drawFading(s Scene, w, h int) string {
	f := s.Report.Fading
	if !s.Report.Method().HasZStep() {
		return layout.Message(s.Theme, s.Theme.Plain, noZStep, w, h)
	}
	if len(f.Step) < 2 {
		return layout.Message(s.Theme, s.Theme.Plain, "ε = 0: this run's z-steps leave only rounding error.", w, h)
	}
	x, _ := iterations(len(f.Step), "")
	steps, _ := part(f.Step, 1)
	errors, _ := part(f.Error, 1)
	return plot{
		x:      chart.Axis{Min: 0, Max: x[len(x)-1], Label: "iteration"},
		curves: []curve{{chart.Series{X: x, Y: steps, Color: s.Theme.Colors.Muted}, "z's step"}, s.measured("its error", x, errors)},
	}.render(s, w, h)
}
