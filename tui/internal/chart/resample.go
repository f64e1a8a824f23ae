package chart

import (
	"math"
	"sort"
)

// resample returns the height of a series, from 0 to 1, at n+1 evenly spaced
// stations across the frame, and NaN where it has none. Of the points that
// share a station it keeps the extreme that lies farthest from the station
// before, so spikes survive; at the two ends it keeps the end points.
func resample(s Series, f Frame, n int) []float64 {
	heights := make([]float64, n+1)
	height := func(y float64) float64 { return min(max(f.YAxis.Fraction(y), 0), 1) }
	next := sort.SearchFloat64s(s.X, f.XAxis.Value(-0.5/float64(n)))
	previous := math.NaN()
	for j := range heights {
		edge := f.XAxis.Value((float64(j) + 0.5) / float64(n))
		first := next
		low, high := math.Inf(1), math.Inf(-1)
		for ; next < len(s.X) && s.X[next] < edge; next++ {
			if y := s.Y[next]; !math.IsNaN(y) {
				low, high = min(low, y), max(high, y)
			}
		}
		switch {
		case first == next && (next == 0 || next == len(s.X)):
			previous = math.NaN()
		case first == next:
			from, to := f.XAxis.Fraction(s.X[next-1]), f.XAxis.Fraction(s.X[next])
			t := min(max((float64(j)/float64(n)-from)/(to-from), 0), 1)
			previous = (1-t)*height(s.Y[next-1]) + t*height(s.Y[next])
		case low > high:
			previous = math.NaN()
		case next == len(s.X) && first > 0 && !math.IsNaN(s.Y[next-1]):
			previous = height(s.Y[next-1])
		case math.Abs(height(low)-previous) > math.Abs(height(high)-previous):
			previous = height(low)
		default:
			previous = height(high)
		}
		heights[j] = previous
	}
	return heights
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
