package terms

import (
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// A point within this share of its size from a bound is on it.
const rounding = 1e-13

// anchor returns the data that a piece compares its coordinate with, if it has any.
func anchor(p prox.Piece) (data float64, ok bool) {
	if p.Lower == p.Upper {
		return p.Lower, true
	}
	return p.Center, p.MinSlope < p.MaxSlope
}

// dataRange returns the least and the greatest of a function's data. low > high if it has none.
func dataRange(function prox.Function, n int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	f, piecewise := function.(prox.Piecewise)
	_, uniform := Uniform(f)
	switch _, anchored := anchor(f.At(0)); {
	case piecewise && !uniform && (max(len(f.Lower), len(f.Upper)) > 1 || !slices.Equal(f.MinSlope, f.MaxSlope)):
		for j := range n {
			if data, ok := anchor(f.At(j)); ok {
				low, high = min(low, data), max(high, data)
			}
		}
	case !piecewise || anchored:
		if low, high = 0, 0; len(Data(function)) > 0 {
			low, high = floats.Min(Data(function)), floats.Max(Data(function))
		}
	}
	return low, high
}

// level returns the least value that the data suggests for x, and the range of the fit's own
// data. Adding a number to x and to the data adds it to the level.
func (p *Problem) level() (level, spread float64) {
	if low, high := dataRange(p.Fit(), p.Cols); low <= high {
		return low, high - low
	}
	for _, t := range p.Terms {
		if level, ok := t.level(); ok {
			return level, 0
		}
	}
	return 0, 0
}

// level is the least ratio of the data to A·1, for an operator that averages x. For any other
// it is the constant that fits the data, where that leaves little of it.
func (t Term) level() (level float64, ok bool) {
	data := Data(t.G)
	g, piecewise := t.G.(prox.Piecewise)
	_, anchored := anchor(g.At(0))
	_, summed := t.A.(linops.Summed)
	if len(data) != t.Rows() || piecewise && !anchored || !summed && !t.Stored() || t.Differences() {
		return 0, false
	}
	_, cols := t.A.Dims()
	sums := make([]float64, len(data))
	t.A.Apply(sums, slices.Repeat([]float64{1}, cols))
	if floats.Norm(sums, 2) <= 1e-6*EstimateNorm(t.A) {
		return 0, false // A·1 is 0 but for rounding
	}
	if most := floats.Max(sums); most > 0 && floats.Min(sums) >= 0 {
		level = math.Inf(1)
		for i, sum := range sums {
			if sum >= most/2 {
				level = min(level, data[i]/sum)
			}
		}
		return level, true
	}
	level = floats.Dot(sums, data) / floats.Dot(sums, sums)
	floats.Scale(level, sums)
	return level, floats.Distance(sums, data, 2) < 1e-2*floats.Norm(data, 2)
}

// Origin returns the point that scales are measured from, or nil if it is 0: x at the data's
// level, within f's box. Where some term would object to a constant, the coordinates for
// which f has no data stay at 0.
func (p *Problem) Origin(level float64) []float64 {
	f, _ := p.F.(prox.Piecewise)
	if level == 0 && (len(f.Lower) == 0 || floats.Max(f.Lower) <= 0) && (len(f.Upper) == 0 || floats.Min(f.Upper) >= 0) {
		return nil
	}
	objects := len(f.Center) > 1 && slices.ContainsFunc(p.Terms, func(t Term) bool {
		return Data(t.G) == nil && !t.Constraint() && !t.Differences()
	})
	x := make([]float64, p.Cols)
	for j := range x {
		piece := f.At(j)
		if _, anchored := anchor(piece); anchored || !objects {
			x[j] = level
		}
		if piece.Lower < piece.Upper {
			x[j] = min(max(x[j], piece.Lower), piece.Upper)
		}
	}
	if AllZero(x) {
		return nil
	}
	return x
}

// imageOf returns A·origin, or nil if that is 0 or the term has no data to compare it with.
func (t Term) imageOf(origin []float64) []float64 {
	if origin == nil || Data(t.G) == nil && !t.Constraint() {
		return nil
	}
	image := make([]float64, t.Rows())
	t.A.Apply(image, origin)
	return image
}

// offsets returns the mean distance of the term's data from a point, where a bound counts as
// data if the point breaks it, and the distance of the point from the term's set.
func (t Term) offsets(point []float64) (mean, distance float64) {
	point = Expand(point, t.Rows())
	nearest := slices.Clone(point)
	if t.Constraint() {
		prox.DomainOf(t.G).Project(nearest, point)
		if distance = floats.Distance(nearest, point, 2); distance <= rounding*floats.Norm(point, 2) {
			distance = 0
			copy(nearest, point)
		}
	}
	g, piecewise := t.G.(prox.Piecewise)
	_, isBall := t.G.(prox.Ball)
	for i, data := range Expand(prox.CenterOf(t.G), t.Rows()) {
		if p := g.At(i); piecewise && p.MinSlope < p.MaxSlope || !piecewise && (!isBall || distance > 0) {
			nearest[i] = data
		}
	}
	return floats.Distance(nearest, point, 1) / float64(t.Rows()), distance
}

// reach returns the median distance from a point to the nearest bound of f that it is not on,
// or +Inf.
func reach(f prox.Function, point []float64, n int) float64 {
	g, piecewise := f.(prox.Piecewise)
	if ball, ok := f.(prox.Ball); ok && ball.Radius > 0 {
		return ball.Radius / math.Sqrt(float64(n))
	} else if !piecewise || g.Domain() == nil {
		return math.Inf(1)
	}
	if point == nil && max(len(g.Lower), len(g.Upper)) == 1 {
		n = 1
	}
	var distances []float64
	for i, v := range Expand(point, n) {
		p, nearest := g.At(i), math.Inf(1)
		for _, distance := range [2]float64{math.Abs(v - p.Lower), math.Abs(v - p.Upper)} {
			if distance > rounding*math.Abs(v) {
				nearest = min(nearest, distance)
			}
		}
		if Finite(nearest) {
			distances = append(distances, nearest)
		}
	}
	if slices.Sort(distances); distances == nil {
		return math.Inf(1)
	}
	// Large ones beyond a wide gap stand for no bound, however many they are.
	const wideGap, large = 1e3, 1e5
	near := 1
	for near < len(distances) && distances[near] < max(large, wideGap*distances[near-1]) {
		near++
	}
	return distances[(near-1)/2]
}

// clearance returns how far each entry of a point may move within a ball or a box, and otherwise 0.
func clearance(f prox.Function, point []float64, n int) float64 {
	switch f := f.(type) {
	case prox.Ball:
		return (f.Radius - floats.Distance(Expand(point, n), Expand(f.Center, n), 2)) / math.Sqrt(float64(n))
	case prox.Piecewise:
		if f.Domain() == nil {
			return 0
		}
		least := math.Inf(1)
		for i, v := range Expand(point, n) {
			least = min(least, v-f.At(i).Lower, f.At(i).Upper-v)
		}
		return least
	}
	return 0
}
