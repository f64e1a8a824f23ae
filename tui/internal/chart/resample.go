package chart

import (
	"math"
	"slices"
	"sort"
)

// narrowest is the width in columns of the narrowest valley that a curve follows.
// A faster oscillation would fill the chart with strokes.
const narrowest = 4

// outline is a series at evenly spaced stations across the frame, in the levels
// of the vertical axis. It is NaN where the series has no value.
type outline struct {
	line []float64 // the upper envelope, which is the series itself where that is smooth
	low  []float64 // the least value at each station
}

// outlineOf samples s at perColumn stations to each of the frame's columns.
func outlineOf(s Series, f Frame, perColumn int) outline {
	o := resample(s, f, f.W*perColumn)
	o.line = bridge(o.line, narrowest*perColumn)
	return o
}

// resample keeps the extremes of the points that share each of n+1 stations,
// and interpolates where there are none. The line ends on the last point.
func resample(s Series, f Frame, n int) outline {
	o := outline{make([]float64, n+1), make([]float64, n+1)}
	next := sort.SearchFloat64s(s.X, f.XAxis.Value(-0.5/float64(n)))
	for j := range o.line {
		edge, first := f.XAxis.Value((float64(j)+0.5)/float64(n)), next
		low, high := math.NaN(), math.NaN()
		for ; next < len(s.X) && s.X[next] < edge; next++ {
			if y := s.Y[next]; math.IsNaN(low) {
				low, high = y, y
			} else if !math.IsNaN(y) {
				low, high = min(low, y), max(high, y)
			}
		}
		switch {
		case first == next && next > 0 && next < len(s.X):
			from, to := f.XAxis.Fraction(s.X[next-1]), f.XAxis.Fraction(s.X[next])
			t := min(max((float64(j)/float64(n)-from)/(to-from), 0), 1)
			o.line[j] = (1-t)*f.YAxis.level(s.Y[next-1]) + t*f.YAxis.level(s.Y[next])
			o.low[j] = o.line[j]
			continue
		case first < next && first > 0 && next == len(s.X) && !math.IsNaN(s.Y[next-1]):
			high = s.Y[next-1]
		}
		o.line[j], o.low[j] = f.YAxis.level(high), f.YAxis.level(low)
	}
	// A series that ends within the first station needs a second to show where.
	if n > 0 && lastStation(o.line) == 0 && len(s.Y) > 1 {
		o.line[1] = f.YAxis.level(s.Y[len(s.Y)-1])
		o.low[1] = o.line[1]
	}
	return o
}

// bridge fills each valley whose rims are at most width stations apart, up to
// its lower rim. This is a morphological closing, so a monotone stretch is unchanged.
func bridge(line []float64, width int) []float64 {
	closed := slices.Clone(line)
	for a := range line {
		for b := a + 2; b <= a+width && b < len(line); b++ {
			rim := min(line[a], line[b])
			for j := a + 1; j < b; j++ {
				if rim > closed[j] {
					closed[j] = rim
				}
			}
		}
	}
	return closed
}

// dips returns the stations where the series falls more than least below its
// line: the deepest within reach stations on either side.
func (o outline) dips(least float64, reach int) []int {
	around := func(values []float64, j, reach int) []float64 {
		return values[max(j-reach, 0):min(j+reach+1, len(values))]
	}
	depths := make([]float64, len(o.low))
	for j, low := range o.low {
		if depth := slices.Min(around(o.line, j, 1)) - low; depth > least {
			depths[j] = depth
		}
	}
	var found []int
	for j := 0; j < len(depths); j++ {
		if depths[j] > 0 && depths[j] == slices.Max(around(depths, j, reach)) {
			found = append(found, j)
			j += reach
		}
	}
	return found
}

// onto turns levels into heights on the axis, from 0 to 1.
func (o outline) onto(a Axis) {
	bottom, top := a.level(a.Min), a.level(a.Max)
	for _, levels := range [][]float64{o.line, o.low} {
		for j, level := range levels {
			levels[j] = min(max((level-bottom)/(top-bottom), 0), 1)
		}
	}
}

// steady rounds heights to rows. A curve turns back only for a whole row, since
// one that runs along the edge between two would flicker from one to the other.
func steady(heights []float64, rows int) {
	steps := float64(rows - 1)
	row, heading := math.NaN(), 0.0
	for j, height := range heights {
		move := height*steps - row
		if !(move*heading < 0 && math.Abs(move) < 1) {
			next := math.Round(height * steps)
			if next != row {
				heading = next - row
			}
			row = next
		}
		heights[j] = row / steps
	}
}

// lastStation returns the index of the last height that is a number, or −1.
func lastStation(heights []float64) int {
	j := len(heights) - 1
	for j >= 0 && math.IsNaN(heights[j]) {
		j--
	}
	return j
}
