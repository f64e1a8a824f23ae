package problem

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

// gridInstance has a picture of 4×4, and any operator.
func gridInstance(a linops.Operator) *Instance {
	return &Instance{Spec: Spec{Problem: "tvl1"}, Problem: solve.Problem{A: a}, unknowns: []formula.Variable{{Name: "x", Layout: array.Of(4, 4)}}, drawnAs: array.Of(4, 4)}
}

var (
	backdrop, bright = color.RGBA{15, 18, 26, 255}, color.RGBA{255, 255, 255, 255}
	orange, blue     = color.RGBA{230, 140, 13, 255}, color.RGBA{64, 158, 235, 255}
)

func wantShade(t *testing.T, m *image.RGBA, x, y int, want color.RGBA) {
	t.Helper()
	if got := m.RGBAAt(x, y); got != want {
		t.Errorf("pixel (%d, %d) is %v, want %v", x, y, got, want)
	}
}

func TestThePictureOfZFollowsTheOperator(t *testing.T) {
	gradient := &linops.Gradient{Rows: 4, Cols: 4}
	z := make([]float64, 64)
	z[1], z[16+6], z[32+15], z[48+15] = -3, 3, 0.1, -0.1 // vertical, horizontal, and both in the second part
	m := gridInstance(linops.Stack{gradient, linops.Stack{gradient}}).Draw(ShowZ, Iterate{Z: z}, Window{}, 8, 8)
	if m.Rect.Size() != image.Pt(8, 4) {
		t.Fatalf("two parts take %v", m.Rect)
	}
	wantShade(t, m, 0, 0, backdrop)
	wantShade(t, m, 1, 0, orange)
	wantShade(t, m, 2, 1, blue)
	wantShade(t, m, 7, 3, bright)
}

func TestTheErrorIsSignedLogarithmicAndZooms(t *testing.T) {
	in, optimum := gridInstance(&linops.Gradient{Rows: 4, Cols: 4}), slices.Repeat([]float64{200}, 16)
	it := Iterate{X: slices.Clone(optimum), Optimum: optimum}
	it.X[0], it.X[1], it.X[2], it.X[15] = 200.001, 200.1, 210, 190
	m := in.Draw(ShowError, it, Window{}, 4, 4)
	wantShade(t, m, 0, 0, backdrop)
	if small, large, under := m.RGBAAt(1, 0), m.RGBAAt(2, 0), m.RGBAAt(3, 3); small.R <= small.B || large.R <= small.R || under.B <= under.R {
		t.Errorf("got %v, %v and %v", small, large, under)
	}
	corner := in.Draw(ShowError, it, Window{}.Zoomed(1, 0.5, 0.5).Panned(9, 9), 4, 4)
	if corner.RGBAAt(2, 2) != m.RGBAAt(3, 3) || corner.RGBAAt(1, 1) != m.RGBAAt(2, 2) {
		t.Error("the window is not the lower right quarter")
	}
}

func TestEverySubjectFitsItsBoxWhateverItsValues(t *testing.T) {
	var specs []Spec
	for _, kind := range Kinds() {
		specs = append(specs, Spec{Problem: kind.Name})
	}
	for _, sample := range strings.Fields("tgv zoom flow segment volume mri graph group-lasso") {
		specs = append(specs, Spec{Problem: typedName}.put(KeySample, sample))
	}
	for _, spec := range specs {
		if smaller, err := spec.With(KeySize, "9"); err == nil {
			spec = smaller
		}
		in, err := Build(spec, Options{})
		if err != nil {
			t.Fatal(err)
		}
		rows, cols := in.Problem.A.Dims()
		wild := func(n int) []float64 { return slices.Repeat([]float64{math.NaN(), math.Inf(-1), 1e308, 0}, n)[:n] }
		it := Iterate{X: wild(cols), Z: wild(rows), Step: wild(cols), Optimum: make([]float64, cols)}
		for subject := range ShowTruth + 1 {
			if subject > ShowInput && !in.HasTruth() {
				continue
			}
			for _, window := range []Window{{}, Window{Level: 6, Slice: 99, Unknown: 1, Light: true}.Panned(99, 99)} {
				for _, size := range []image.Point{{1, 1}, {2, 40}, {70, 60}} {
					if m := in.Draw(subject, it, window, size.X, size.Y); m.Rect.Empty() || !m.Rect.In(image.Rectangle{Max: size}) || !m.Opaque() {
						t.Errorf("%s, subject %d in %v: got %v", in.Label, subject, size, m.Rect)
					}
				}
			}
		}
	}
}
