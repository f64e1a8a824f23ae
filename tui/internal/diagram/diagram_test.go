package diagram

import (
	"math"
	"regexp"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// thin has the eigenvalues 1.9 and 0.1.
var thin = mat.NewDense(2, 2, []float64{1, 0.9, 0.9, 1})

func diagonal(a, b float64) mat.Matrix { return mat.NewDiagDense(2, []float64{a, b}) }

func TestAnEllipseCutsInsideJustWhereTheStepConditionFails(t *testing.T) {
	th := uitest.Themes()[0]
	for m2, want := range map[mat.Matrix]string{
		thin: "a perfect fit", diagonal(1.9, 1.9): "up to 19 times", diagonal(1.85, 1.85): "cuts inside",
		diagonal(1.1, 9.2): "safe, up to", diagonal(1.1, 8): "cuts inside", // 0.1·(b − 1) ≥ 0.81
	} {
		if view := Ellipse(th, m2, thin, "", th.Series(0), 60, 20); !regexp.MustCompile(want).MatchString(ansi.Strip(view)) {
			t.Errorf("no %q for %v in\n%s", want, m2, view)
		}
	}
}

func track(pairs ...[2]float64) (t Track) {
	for _, p := range pairs {
		t.Path = append(t.Path, study.Iterate{X: []float64{p[0]}, Z: []float64{p[1]}})
	}
	return t
}

func TestEveryDiagramFitsEverySizeAndMode(t *testing.T) {
	wild := track([2]float64{}, [2]float64{1e300, -1}, [2]float64{2.5, 1})
	for _, th := range uitest.Themes() {
		for _, size := range [][2]int{{1, 1}, {5, 3}, {9, 4}, {41, 18}, {20, 50}, {150, 40}} {
			w, h := size[0], size[1]
			for _, view := range []string{Lines(th, w, h), Kink(th, 0.2, 0, w, h), Kink(th, 1e9, 300, w, h), Saddle(th, wild, w, h), Plane(th, wild, w, h)} {
				uitest.CheckBlock(t, th, view, w, h)
			}
			for step := range handSteps {
				for _, figure := range []func(*theme.Theme, int, int, int) string{Hand, Pixels, Prox, Conjugate} {
					uitest.CheckBlock(t, th, figure(th, step, w, h), w, h)
				}
			}
			for _, m2 := range []mat.Matrix{thin, diagonal(0, 0), diagonal(1e300, 1)} {
				uitest.CheckBlock(t, th, Ellipse(th, m2, thin, "Yours", th.Series(0), w, h), w, h)
			}
		}
	}
}

func TestThePlaneShowsTheStartAndTheSaddlePointWhereTheyAre(t *testing.T) {
	view := ansi.Strip(Plane(uitest.Themes()[0], track([2]float64{}, [2]float64{3, 1}), 60, 24))
	for _, want := range []string{`z=1.*●`, `0\.5.*★`, ` 0 ○`, `step 1: x = 3\.00, z = 1\.00`} {
		if !regexp.MustCompile(want).MatchString(view) {
			t.Errorf("no %s in\n%s", want, view)
		}
	}
}

func TestTheShadeIsThatOfThePointDrawnThere(t *testing.T) {
	for angle := math.Pi; angle <= 2*math.Pi; angle += 0.3 { // the front, which nothing hides
		x, z := around(0.8, angle)
		if gotX, gotZ, hit := underPoint(onSurface(x, z)); !hit || math.Hypot(gotX-x, gotZ-z) > 0.1 {
			t.Errorf("(%.2f, %.2f) is shaded as (%.2f, %.2f), %t", x, z, gotX, gotZ, hit)
		}
	}
}
