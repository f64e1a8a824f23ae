package export

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
)

const (
	panelHeight vg.Length = 200
	// Curves are held within these powers of ten, so that one that blows up or
	// reaches zero does not flatten the rest.
	highestDecade, lowestDecade, decadesUnderTol = 4, -16, 2
)

// panel is one quantity against the cost.
type panel struct {
	label string
	value func(lab.Point) float64
}

// plotted is a run with the look of its curve.
type plotted struct {
	result.Run
	look look
}

// choose picks the runs to draw, and a title that says how. Each has the colour
// of its place among the runs that the explorer shows.
func choose(f result.File, o Options) (runs []plotted, title string) {
	chosen, title := f.Highlights(o.Metric, max(len(looks)-len(f.Overlays), 1)), heading(f)
	if f.Sweep != nil && len(chosen) == len(f.ByFamily()) && len(chosen) < len(f.Runs) {
		title += " (each method at its best)"
	} else if len(chosen) < len(f.Runs) {
		title += fmt.Sprintf(" (best %d of %d runs)", len(chosen), len(f.Runs))
	}
	chosen = f.Overlaid(chosen)
	for i, run := range chosen {
		if len(o.Places) == len(chosen) {
			i = o.Places[i]
		}
		if len(run.Trace) > 0 {
			runs = append(runs, plotted{run, lookOf(i)})
		}
	}
	return runs, title
}

func writeConvergence(w io.Writer, f result.File, format Format, o Options) error {
	if f.Suite() != nil {
		return errors.New("a suite has too many problems for one plot of curves; --trace writes them all")
	}
	runs, title := choose(f, o)
	if len(runs) == 0 {
		return errors.New("there is no trace to plot; use a result written by --save")
	}
	if o.Metric == result.Passes && !slices.ContainsFunc(runs, func(r plotted) bool { return r.Passes > 0 }) {
		return errNoPasses
	}
	panels := []panel{{"relative objective gap", func(p lab.Point) float64 { return p.Gap }}}
	if f.Problem.Constrained {
		panels = append(panels, panel{"constraint violation", func(p lab.Point) float64 { return p.Violation }})
	}
	legend := legendOf(runs, o.Metric)
	return render(w, format, figureWidth, titleHeight+panelHeight+legend.height(), func(c draw.Canvas) {
		c = drawTitle(c, title)
		legend.draw(c)
		tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 14, PadBottom: legend.height()}
		for i, panel := range panels {
			panel.plot(runs, f.Settings.Tol, o).Draw(tiles.At(c, i, 0))
		}
	})
}

func (n panel) plot(runs []plotted, tol float64, o Options) *plot.Plot {
	p := newPlot(o.Metric.Label(), n.label)
	floor := float64(lowestDecade)
	if tol > 0 {
		y := math.Log10(tol)
		floor, p.Y.Min, p.Y.Max = y-decadesUnderTol, y-0.5, y
		p.Add(level{y})
	}
	for i, run := range runs {
		samples := n.samples(run.Trace, o)
		for _, s := range samples {
			y := min(max(s.y, floor), highestDecade)
			p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = min(p.X.Min, s.x), max(p.X.Max, s.x), min(p.Y.Min, y), max(p.Y.Max, y)
		}
		p.Add(curve{run.look, samples, float64(i) / float64(len(runs))})
	}
	setLogarithmic(&p.Y)
	if o.LogX {
		setLogarithmic(&p.X)
	} else {
		setLinear(&p.X)
	}
	return p
}

func (n panel) samples(trace lab.Trace, o Options) []sample {
	var samples []sample
	for _, point := range trace {
		s := sample{o.Metric.At(point), math.Log10(n.value(point))}
		if o.LogX {
			s.x = math.Log10(s.x)
		}
		if result.Number(s.x).Finite() && !math.IsNaN(s.y) {
			samples = append(samples, s)
		}
	}
	return samples
}

func legendOf(runs []plotted, m result.Metric) legend {
	var labels []string
	var keys []look
	for _, run := range runs {
		label := run.Title()
		if math.IsNaN(m.Of(run.Run)) {
			label += " (no " + string(m) + " recorded)"
		} else if !run.Converged() || run.Tol != nil {
			label += " (" + status(run.Run) + ")"
		}
		labels, keys = append(labels, label), append(keys, run.look)
	}
	return newLegend(labels, keys)
}
