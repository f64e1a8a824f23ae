package problem

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/quality"
	"github.com/saddle/saddle/internal/lab/setting"
)

// KeyTruth is the setting that names the true x.
const KeyTruth = "truth"

var truthSetting = setting.Path(KeyTruth, "Truth", "the true x, against which a run reports its PSNR, SSIM and relative error").AsInput()

// truth is the x that the data came of.
type truth struct {
	Values    []float64
	dataRange float64 // 1 for a picture, and an array's own
}

func truthOf(g input.Grid) truth {
	if g.Depth > 0 {
		return truth{g.Values, 1}
	}
	return truth{g.Values, g.Span.White - g.Span.Black}
}

// trueArray takes the range from the values, which may be nil.
func trueArray(a array.Array) truth {
	if a.Values == nil {
		return truth{}
	}
	values := draw.Moduli(a)
	return truth{a.Values, floats.Max(values) - floats.Min(values)}
}

// readTruth reads --truth, and does to a picture what was done to the input.
func (b *builder) readTruth() error {
	path, x := b.Spec.Value(KeyTruth), b.unknowns[0]
	if path == "" {
		return nil
	}
	var r input.Reading
	if grid := b.drawnAs.Grid(); draw.OnGrid(b.drawnAs) {
		r.Side, r.Volume = slices.Max(grid[len(grid)-2:]), len(x.Grid()) > 2
		if b.Spec.Problem != typedName && len(grid) > 2 {
			r.VolumeSide = slices.Max(grid)
		}
	}
	r.Complex, r.Page = x.Complex, int(b.Spec.number(pageSetting.Key))
	g, err := b.readAside(path, r)
	if err == nil && b.first != nil {
		if b.Spec.Value(divideSetting.Key) == largest {
			g.Peak = b.first.Peak
		}
		g, err = b.converted(g)
	}
	if err != nil {
		return err
	}
	if g.Reduction() < 1 {
		b.note("%s: reduced from %s to %s", path, g.Full, g.Grid())
	}
	if !x.Colour {
		g = b.grayed(g)
	}
	re, im := g.NumPy()
	if g.Values, err = b.asUnknown(format.Array{Shape: g.Shape, Values: re, Imag: im, Origin: format.Origin{ColumnMajor: g.MATLAB}}, 0); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if b.truth = truthOf(g); g.Depth == 0 {
		b.truth = trueArray(x.In(g.Values))
	}
	return nil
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
	want := draw.Moduli(in.unknowns[0].In(t.Values))
	return slices.DeleteFunc([]Extra{
		{"psnr", "PSNR in dB", quality.PSNR(x, want, t.dataRange)},
		{"ssim", "SSIM", quality.SSIM(x, want, in.drawnAs.Grid(), t.dataRange)},
		{"error", "relative error", relative},
	}, func(e Extra) bool { return math.IsNaN(e.Value) || math.IsInf(e.Value, 0) })
}

// Term is one of the objective's terms, at some x.
type Term struct {
	Text       string
	Value      float64
	Constraint bool
}

// Terms returns each term's value. It is nil for a problem that has no formula.
func (in *Instance) Terms(x []float64) (terms []Term) {
	for _, t := range in.terms {
		terms = append(terms, Term{t.Text, t.Value(x), t.Constraint})
	}
	return terms
}

// Tradeoff returns the two axes of an L-curve. One is the terms that λ weighs, over λ,
// and the other the rest. The fit is the one that is larger at x = 0, where a
// penalty vanishes. ok is false unless there are both.
func (in *Instance) Tradeoff(x []float64) (fit, penalty float64, ok bool) {
	var sides [2]struct {
		value, atZero float64
		used          bool
	}
	zero := make([]float64, len(x))
	for _, t := range in.terms {
		side, weight := &sides[0], 1.0
		if strings.Contains(t.Notation, "λ") {
			side, weight = &sides[1], in.Spec.lambda()
		}
		if !t.Constraint {
			side.value, side.atZero, side.used = side.value+t.Value(x)/weight, side.atZero+math.Abs(t.Value(zero)), true
		}
	}
	if sides[1].atZero > sides[0].atZero {
		slices.Reverse(sides[:])
	}
	return sides[0].value, sides[1].value, sides[0].used && sides[1].used
}
