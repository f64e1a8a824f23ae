package problem

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
)

// edgeRays returns the values of the cells at both ends of each view, which are
// the likeliest to have met only air.
func edgeRays(sinogram input.Grid) []float64 {
	width := max(sinogram.Cols()/50, 1)
	var values []float64
	for view := range slices.Chunk(sinogram.Values, sinogram.Cols()) {
		values = append(append(values, view[:width]...), view[len(view)-width:]...)
	}
	return values
}

// shortRays is edgeRays where only the system matrix is known. It takes the
// twentieth of the rays that are shortest inside the image.
func shortRays(sinogram input.Grid, system *linops.Sparse) []float64 {
	lengths, _ := system.AbsSums()
	longest := slices.Sorted(slices.Values(lengths))[len(lengths)/20]
	var values []float64
	for ray, length := range lengths {
		if length <= longest {
			values = append(values, sinogram.Values[ray])
		}
	}
	return values
}

// lineIntegrals applies --log, or warns of a sinogram that needs it. Air reads
// about 0 in line integrals, and in counts more than anything else.
func (b *builder) lineIntegrals(sinogram input.Grid, throughAir []float64) (input.Grid, error) {
	const fewest = 50 // values, for the signs of counts to mean anything
	slices.Sort(throughAir)
	air := throughAir[len(throughAir)/2]
	looksLikeCounts := air > 0 && air > stat.Mean(sinogram.Values, nil)*(1+1e-9) && floats.Min(sinogram.Values) > -air/10
	telling := len(sinogram.Values) >= fewest
	if !b.Spec.isOn(logSetting.Key) {
		if looksLikeCounts && telling {
			b.note("%s: it is highest where the rays meet least, like counts or I/I₀; --log takes −ln(I/I₀), as is needed", sinogram.Name)
		}
		return sinogram, nil
	}
	switch given := b.Spec.number(airSetting.Key); {
	case given > 0:
		air = given
	case air <= 0, !looksLikeCounts && telling:
		return input.Grid{}, fmt.Errorf("%s is not highest at its edges, as counts are: leave out --log, or give the count through air with --air", sinogram.Name)
	case math.Abs(air-1) < 0.02:
		air = 1 // it is I/I₀ already
	}
	return b.minusLog(sinogram, air)
}

// minusLog takes −ln(I/air). A ray that counted nothing gets the least count of any other.
func (b *builder) minusLog(sinogram input.Grid, air float64) (input.Grid, error) {
	least, dark := math.Inf(1), 0
	for _, v := range sinogram.Values {
		if v > 0 {
			least = min(least, v)
		} else {
			dark++
		}
	}
	if dark == len(sinogram.Values) {
		return input.Grid{}, fmt.Errorf("%s has no count above 0: leave out --log", sinogram.Name)
	}
	b.note("%s: taken as −ln(I/I₀), with I₀ = %.6g", sinogram.Name, air)
	if dark > 0 {
		b.note("%s: %d counts of 0 or less were raised to the least of the others, %.6g", sinogram.Name, dark, least)
	}
	sinogram.Values = slices.Clone(sinogram.Values)
	for i, v := range sinogram.Values {
		sinogram.Values[i] = math.Log(air) - math.Log(max(v, least))
	}
	return sinogram, nil
}
