package problem

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/quality"
)

// truth is the x that the data came of.
type truth struct {
	array.Array
	dataRange float64 // 1 for a picture, and an array's own
}

// HasTruth reports whether the x that the data came of is known.
func (in *Instance) HasTruth() bool { return in.truth.Values != nil }

// Error returns ‖x − truth‖/‖truth‖ in one pass, or NaN without a truth.
func (in *Instance) Error(x []float64) float64 {
	if !in.HasTruth() || len(x) < len(in.truth.Values) {
		return math.NaN()
	}
	return quality.Error(x, in.truth.Values)
}

// Quality measures x against the truth, if that is known. PSNR and SSIM take
// the moduli of complex values. A measure with no finite value is left out.
func (in *Instance) Quality(x []float64) []Extra {
	relative := in.Error(x)
	if math.IsNaN(relative) {
		return nil
	}
	t, x := in.truth, draw.Moduli(in.unknowns[0].In(x))
	want := draw.Moduli(t.Array)
	return slices.DeleteFunc([]Extra{
		{"psnr", "PSNR in dB", quality.PSNR(x, want, t.dataRange)},
		{"ssim", "SSIM", quality.SSIM(x, want, in.unknowns[0].Grid(), t.dataRange)},
		{"error", "relative error", relative},
	}, func(e Extra) bool { return math.IsNaN(e.Value) || math.IsInf(e.Value, 0) })
}
