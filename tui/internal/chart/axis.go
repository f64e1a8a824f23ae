package chart

import (
	"math"
	"strconv"

	"github.com/saddle/saddle/tui/internal/number"
)

// Axis describes one direction of a chart.
type Axis struct {
	Log      bool
	Min, Max float64 // the range shown; fitted to the data unless Min < Max
	Span     Extent  // if set, what to fit in place of the data
	Label    string  // shown for the horizontal axis only; title the panel for the other

	stride, anchor int // if stride is set, the decades anchor + k·stride are labelled
}

// Fraction returns where v lies along the axis: 0 at Min and 1 at Max. On a log
// axis 0 gives −Inf, and a negative number NaN.
func (a Axis) Fraction(v float64) float64 {
	if a.Log {
		return math.Log(v/a.Min) / math.Log(a.Max/a.Min)
	}
	return (v - a.Min) / (a.Max - a.Min)
}

// Value is the inverse of Fraction.
func (a Axis) Value(fraction float64) float64 {
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, fraction)
	}
	return a.Min + fraction*(a.Max-a.Min)
}

// Extent is the range of some data. The zero value holds nothing.
type Extent struct {
	Min, Max float64
	filled   bool
}

// Include widens e to hold those values that the axis can show.
func (e *Extent) Include(a Axis, values ...float64) {
	// Beyond these limits the ratio of an axis's ends could overflow.
	const tiny, huge = 1e-99, 1e99
	for _, v := range values {
		switch {
		case !(v > -huge && v < huge) || a.Log && v < tiny:
		case !e.filled:
			*e = Extent{v, v, true}
		case v < e.Min:
			e.Min = v
		case v > e.Max:
			e.Max = v
		}
	}
}

// Fit returns the axis widened from e to round numbers, which are whole decades
// on a log axis. They seldom change, so a growing curve does not make the chart jitter.
func (a Axis) Fit(e Extent) Axis {
	if a.Log {
		if !e.filled {
			e.Min, e.Max = 1, 10
		}
		low, high := math.Floor(math.Log10(e.Min)+1e-9), math.Ceil(math.Log10(e.Max)-1e-9)
		a.Min, a.Max = math.Pow10(int(low)), math.Pow10(int(max(high, low+1)))
		return a
	}
	if e.Max-e.Min <= 1e-12*math.Abs(e.Max) {
		e.Min, e.Max = min(e.Min, 0), max(e.Max, 0)
		if e.Min == e.Max {
			e.Max = 1
		}
	}
	step := roundStep((e.Max - e.Min) / 10)
	a.Min, a.Max = step*math.Floor(e.Min/step+1e-9), step*math.Ceil(e.Max/step-1e-9)
	return a
}

// fitRows is Fit for an axis that is rows high. On a log axis it puts labels a
// whole number of rows and of decades apart, so that they are evenly spaced.
func (a Axis) fitRows(e Extent, rows int) Axis {
	a = a.Fit(e)
	if !a.Log || !e.filled || rows < 2 {
		return a
	}
	steps, low := float64(rows-1), math.Round(math.Log10(a.Min))
	span := max(math.Log10(e.Max)-low, 1)
	// A curve may start up to half a row above the top, where it is drawn anyway.
	const leastUsed = 0.72
	most, perDecade := (steps+0.5)/span, 0.0
	for a.stride = 0; perDecade < leastUsed*most; {
		a.stride++
		perDecade = math.Floor(most*float64(a.stride)) / float64(a.stride)
	}
	top := low + min(math.Round(span*perDecade), steps)/perDecade
	a.Min, a.Max, a.anchor = math.Pow(10, top-steps/perDecade), math.Pow(10, top), int(low)
	return a
}

func (a Axis) fixed() bool { return a.Min < a.Max && (!a.Log || a.Min > 0) }

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least v.
func roundStep(v float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= v*(1-1e-9) {
			return m * unit
		}
	}
	return 10 * unit
}

// ticks returns round values on the axis that cut it into at most n parts.
func (a Axis) ticks(n int) []float64 {
	n = max(n, 1)
	var ticks []float64
	if low, high := math.Log10(a.Min), math.Log10(a.Max); a.Log && high-low > 1-1e-9 {
		step := int(math.Ceil((high-low)/float64(n) - 1e-9))
		first := int(math.Ceil(low - 1e-9))
		if a.stride > 0 {
			step, first = a.stride, first+(a.anchor-first)%a.stride
		}
		for e := first; float64(e) <= high+1e-9; e += step {
			ticks = append(ticks, math.Pow10(e))
		}
		return ticks
	}
	step := roundStep((a.Max - a.Min) / float64(n))
	first := math.Ceil(a.Min/step - 1e-9)
	for i := range n + 1 {
		if v := (first + float64(i)) * step; v <= a.Max+step*1e-9 {
			ticks = append(ticks, v)
		}
	}
	return ticks
}

// verticalLabel writes decades as 1e-3, so that they line up.
func (a Axis) verticalLabel(v float64) string {
	e := math.Round(math.Log10(v))
	switch {
	case !a.Log || math.Abs(math.Log10(v)-e) > 1e-9:
		return number.Compact(v)
	case e >= 0 && e <= 2:
		return number.Short(v)
	}
	return "1e" + strconv.Itoa(int(e))
}
