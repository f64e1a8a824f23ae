package chart

import (
	"math"
	"strconv"

	"github.com/saddle/saddle/tui/internal/number"
)

// Axis describes one direction of a chart.
type Axis struct {
	Log      bool
	Min, Max float64 // the range to show; fitted to the data unless Min < Max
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

// level is the coordinate in which the axis is linear. It is finite or NaN, so
// that levels can be interpolated.
func (a Axis) level(v float64) float64 {
	if a.Log {
		v = math.Log10(v)
	}
	return min(max(v, -huge), huge)
}

// Beyond these limits the ratio of an axis's ends could overflow.
const tiny, huge = 1e-99, 1e99

// Extent is the range of some data. The zero value holds nothing.
type Extent struct {
	Min, Max float64
	filled   bool
}

// Include widens e to hold those values that the axis can show.
func (e *Extent) Include(a Axis, values ...float64) {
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
// whole number of rows and of decades apart, so that they are evenly spaced, and
// takes the closest labels with which e fills most of the rows.
func (a Axis) fitRows(e Extent, rows int) Axis {
	if !a.Log || !e.filled || rows < 2 {
		return a.Fit(e)
	}
	low, high := math.Log10(e.Min), math.Log10(e.Max)
	for math.Floor(high+1e-9) <= math.Ceil(low-1e-9) { // a scale needs two labels
		below, above := math.Ceil(low-1e-9)-1, math.Floor(high+1e-9)+1
		if low-below <= above-high {
			low = below
		} else {
			high = above
		}
	}
	const enough, tooFew = 0.85, 0.7 // of the rows, with three labels and with two
	steps, anchor, mostUsed := float64(rows-1), math.Ceil(low-1e-9), 0.0
	worthTrying := func(stride float64) bool {
		threeLabels, twoLabels := 2*stride <= high-low+0.5, stride <= high-low
		return mostUsed == 0 || threeLabels && mostUsed < enough*steps || twoLabels && mostUsed < tooFew*steps
	}
	for stride := 1.0; worthTrying(stride); stride++ {
		// Rows are counted up from the anchor's; each end of the range goes to its nearest.
		for apart := math.Floor((steps + 1) * stride / (high - low)); apart >= 1; apart-- {
			perDecade := apart / stride
			top, bottom := math.Round((high-anchor)*perDecade), math.Round((low-anchor)*perDecade)
			if top-bottom > steps {
				continue
			}
			if top-bottom > mostUsed {
				mostUsed, a.stride, a.anchor = top-bottom, int(stride), int(anchor)
				a.Min, a.Max = math.Pow(10, anchor+(top-steps)/perDecade), math.Pow(10, anchor+top/perDecade)
			}
			break
		}
	}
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
	if low, high := math.Log10(a.Min), math.Log10(a.Max); a.Log && (a.stride > 0 || high-low > 1-1e-9) {
		step := int(math.Ceil((high-low)/float64(n) - 1e-9))
		first := int(math.Ceil(low - 1e-9))
		if a.stride > 0 {
			step, first = a.stride, first+((a.anchor-first)%a.stride+a.stride)%a.stride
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
