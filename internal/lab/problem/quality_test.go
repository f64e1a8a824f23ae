package problem_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/samples"
)

func TestSamplesAndSimulatedDamageKnowTheirTruth(t *testing.T) {
	clean := speckled(8, 9, 3)
	path := pictureFile(t, "clean.png", clean)
	for text, known := range map[string]bool{
		"rof noise=0.1": true, "tvl1 noise=0.1": true, "deblur simulate=true": true, "inpaint simulate=true": true,
		"rof": false, "deblur noise=0.1": false, "graphcut noise=0.1": false,
	} {
		if in := build(t, text, path); in.HasTruth() != known || known && in.Error(clean.Pix) != 0 {
			t.Errorf("%s: the error of the clean picture is %g", text, in.Error(clean.Pix))
		}
	}
	wantNear(t, "the phantom's error", build(t, "ct size=8").Error(must(samples.SheppLogan.Draw(8, 1)).Pix), 0, 0)
}

func TestATruthIsTreatedAsTheInputAndLeavesTheProblemAlone(t *testing.T) {
	path := pictureFile(t, "b.png", speckled(20, 30, 3))
	const text = "tvl1 size=15 gray=true invert=true"
	plain, in := build(t, text, path), build(t, text, path, "--truth="+path)
	if in.Fingerprint != plain.Fingerprint || in.Label != plain.Label {
		t.Errorf("%s is another problem", in.Label)
	}
	x := slices.Clone(data(in))
	floats.AddConst(0.1, x)
	wantNear(t, "a picture's PSNR", measure(t, in, x, "psnr"), 20, 1e-9)

	array := arrayFile(t, "t.npy", 2, 10, 20, 30, 110)
	wantNear(t, "an array's PSNR", measure(t, build(t, "rof", array, "--truth="+array), []float64{11, 19, 31, 109}, "psnr"), 40, 1e-9)
	wantRefusal(t, spec("rof size=3", "--truth="+array), "2×2, but x is 3×3")
}

func TestTermsAddUpAndTheTradeoffLeavesLambdaOut(t *testing.T) {
	b := arrayFile(t, "b.npy", 1, 1, 4)
	for _, objective := range []string{"lambda*sum_squares(x - b) + norm1(x)", "sum_squares(x - b) + lambda*norm1(x) + nonneg(x)"} {
		in, x := build(t, "formula lambda=5", "--objective="+objective, "--let=b="+b), []float64{1, 2}
		if fit, penalty, ok := in.Tradeoff(x); fit != 4 || penalty != 3 || !ok {
			t.Errorf("%s: the fit is %g and the penalty %g", objective, fit, penalty)
		}
	}
	for _, kind := range problem.Kinds() {
		in := build(t, kind.Name+" size=6")
		s, sum := solved(t, in, "", 1e-4), 0.0
		for _, term := range in.Terms(s.Primal(nil)) {
			if !term.Constraint {
				sum += term.Value
			}
		}
		wantNear(t, kind.Name+"'s terms", sum, s.Objective(), 1e-3*math.Abs(sum))
	}
}
