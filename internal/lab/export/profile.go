package export

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/saddle/saddle/internal/lab/result"
)

// writeProfile draws Dolan and Moré's performance profile.
func writeProfile(w io.Writer, f result.File, format Format, o Options) error {
	b := f.Benchmark(o.Metric)
	if b.Finished == 0 {
		return errors.New("no problem has all its runs, so there is no profile to draw")
	}
	p := newPlot("within this factor of the fewest "+o.Metric.Label(), "fraction of the problems solved")
	var labels []string
	var keys []look
	for i, s := range b.Scores {
		s.Of = b.Finished
		factors, fractions := s.Profile(b.Reach())
		line := curve{look: lookOf(i), phase: float64(i) / float64(len(b.Scores))}
		for k := range factors {
			line.samples = append(line.samples, sample{math.Log2(factors[k]), fractions[k]})
		}
		p.Add(line)
		labels, keys = append(labels, result.Cell{Method: s.Method}.Title()), append(keys, line.look)
	}
	styleAxis(&p.X)
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, math.Log2(b.Reach()), plot.TickerFunc(doublingTicks)
	p.Y.Max = 1
	setLinear(&p.Y)
	legend := newLegend(labels, keys)
	return render(w, format, figureWidth, titleHeight+panelHeight+legend.height(), func(c draw.Canvas) {
		c = drawTitle(c, fmt.Sprintf("Performance profile of %s (%d problems)", heading(f), b.Finished))
		legend.draw(c)
		p.Draw(draw.Crop(c, 0, 0, legend.height(), 0))
	})
}

// doublingTicks marks an axis that holds logarithms to base 2, from 0.
func doublingTicks(_, high float64) []plot.Tick {
	const mostLabels = 11
	var ticks []plot.Tick
	for e := 0.0; e <= high; e += math.Floor(high/mostLabels) + 1 {
		ticks = append(ticks, plot.Tick{Value: e, Label: strconv.FormatFloat(math.Exp2(e), 'g', 5, 64)})
	}
	return ticks
}
