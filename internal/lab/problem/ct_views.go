package problem

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
)

// angles returns the angle of each view in degrees. Where they are left to a
// sinogram of so many views, they are spread over half a turn, as iradon does.
func (s Spec) angles(views int) []float64 {
	if text := s.Value(anglesSetting.Key); text != auto {
		list, _ := parseAngles(text) // the spec is valid
		return list
	}
	list := make([]float64, views)
	for i := range list {
		list[i] = 180 * float64(i) / float64(views)
	}
	return list
}

// everyNthView keeps the first view and every nth after it, but not a last one
// that repeats the first after a whole turn.
func everyNthView(sinogram input.Grid, angles []float64, n int) (input.Grid, []float64) {
	if n <= 1 {
		return sinogram, angles
	}
	var kept, values []float64
	for view := 0; view < len(angles); view += n {
		if view+n >= len(angles) && math.Abs(math.Abs(angles[view]-angles[0])-360) < 1e-9 {
			break
		}
		kept, values = append(kept, angles[view]), append(values, sinogram.Values[view*sinogram.Cols():][:sinogram.Cols()]...)
	}
	sinogram.Shape, sinogram.Values = linops.Shape{len(kept), sinogram.Cols()}, values
	return sinogram, kept
}

// noteRadians warns of views that all lie within a whole turn's 2π, taken as degrees.
func (b *builder) noteRadians(angles []float64) {
	const wholeTurn = 6.3 // as people round it
	if span := slices.Max(angles) - slices.Min(angles); span > 0 && span <= wholeTurn {
		b.note("the views span only %.3g°; if --angles is in radians, give it in degrees, which would span %.3g°", span, span*180/math.Pi)
	}
}
