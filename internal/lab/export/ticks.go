package export

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// decadeTicks marks an axis that holds logarithms, with labels for powerText.
func decadeTicks(low, high float64) []plot.Tick {
	const mostLabels = 9
	stride := int((high-low)/mostLabels) + 1
	var ticks []plot.Tick
	for e := int(math.Ceil(low)); e <= int(math.Floor(high)); e++ {
		if e%stride == 0 {
			ticks = append(ticks, plot.Tick{Value: float64(e), Label: "10^" + strings.Replace(strconv.Itoa(e), "-", "−", 1)})
		} else if stride <= 3 {
			ticks = append(ticks, plot.Tick{Value: float64(e)})
		}
	}
	return ticks
}

// roundTicks marks a linear axis in steps of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) []plot.Tick {
	const mostSteps = 7
	step := math.Pow(10, math.Floor(math.Log10((high-low)/mostSteps)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > mostSteps {
			step *= factor
		}
	}
	var ticks []plot.Tick
	for i := range mostSteps + 1 {
		if value := (math.Ceil(low/step)+float64(i))*step + 0; value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: strings.Replace(strconv.FormatFloat(value, 'g', 8, 64), "-", "−", 1)})
		}
	}
	return ticks
}

// powerText is a text.Handler that raises what follows a caret.
type powerText struct{ text.Handler }

func (h powerText) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	base, exponent, _ := strings.Cut(label, "^")
	style.Handler = h.Handler
	raised := style
	raised.Font.Size *= 0.72
	at.X += style.Width(base) + vg.Length(style.XAlign)*(style.Width(base)+raised.Width(exponent))
	style.XAlign, raised.XAlign = text.XRight, text.XLeft
	h.Handler.Draw(c, base, style, at)
	lift := style.Font.Size * vg.Length(0.42+0.28*style.YAlign)
	h.Handler.Draw(c, exponent, raised, at.Add(vg.Point{Y: lift}))
}

func styleAxis(a *plot.Axis) {
	a.Label.TextStyle.Font.Size, a.Tick.Label.Font.Size = labelSize, smallSize
	a.Label.TextStyle.Handler, a.Tick.Label.Handler = anchoredText{a.Label.TextStyle.Handler}, anchoredText{a.Tick.Label.Handler}
	a.Label.Padding, a.Padding, a.Tick.Length = 3, 0, 4
}

func setLogarithmic(a *plot.Axis) {
	styleAxis(a)
	if a.Min > a.Max { // no data
		a.Min, a.Max = 0, 1
	}
	a.Min = math.Floor(a.Min)
	a.Max = max(math.Ceil(a.Max), a.Min+1)
	a.Tick.Marker = plot.TickerFunc(decadeTicks)
	a.Tick.Label.Handler = powerText{a.Tick.Label.Handler}
}

func setLinear(a *plot.Axis) {
	styleAxis(a)
	if a.Max < 1e-9 {
		a.Max = 1
	}
	a.Min, a.Max = 0, min(a.Max*1.02, math.MaxFloat64)
	a.Tick.Marker = plot.TickerFunc(roundTicks)
}

// setSnug fits an axis closely to its data, which are logarithms if log is set.
func setSnug(a *plot.Axis, log bool) {
	styleAxis(a)
	if a.Min > a.Max { // no data
		a.Min, a.Max = 0, 1
	}
	pad := max(0.07*(a.Max-a.Min), 1e-3*max(math.Abs(a.Max), 1e-9))
	a.Min, a.Max, a.Tick.Marker = a.Min-pad, a.Max+pad, plot.TickerFunc(roundTicks)
	switch {
	case log && a.Max-a.Min > 2.5:
		a.Tick.Marker, a.Tick.Label.Handler = plot.TickerFunc(decadeTicks), powerText{a.Tick.Label.Handler}
	case log:
		a.Tick.Marker = plot.TickerFunc(narrowLogTicks)
	}
}

// narrowLogTicks marks an axis that holds logarithms, and spans too little for decades.
func narrowLogTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	if high-low < 0.7 {
		ticks = roundTicks(math.Pow(10, low), math.Pow(10, high))
	} else {
		for e := int(math.Floor(low)); e <= int(high); e++ {
			for _, digit := range []float64{1, 2, 5} {
				ticks = append(ticks, plot.Tick{Value: digit * math.Pow10(e), Label: strconv.FormatFloat(digit*math.Pow10(e), 'g', 5, 64)})
			}
		}
	}
	for i := range ticks {
		ticks[i].Value = math.Log10(ticks[i].Value)
	}
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < low || t.Value > high })
}
