package export

import (
	"math"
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

// roundTicks marks a linear axis from 0 in steps of 1, 2 or 5 times a power of ten.
func roundTicks(_, high float64) []plot.Tick {
	const mostSteps = 7
	step := math.Pow(10, math.Floor(math.Log10(high/mostSteps)))
	for _, factor := range []float64{2, 2.5, 2} {
		if high/step > mostSteps {
			step *= factor
		}
	}
	var ticks []plot.Tick
	for i := 0.0; i <= mostSteps && i*step <= high; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: strconv.FormatFloat(i*step, 'g', 8, 64)})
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
