package problem_test

import (
	"errors"
	"math"
	"runtime"
	"testing"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
)

func TestInfiniteBoundsAreRead(t *testing.T) {
	for _, hi := range []string{arrayFile(t, "hi.npy", 1, 1, math.Inf(1)), textFile(t, "hi.csv", "1\ninf\n")} {
		in := build(t, "formula", "--objective=sum_squares(x - 3) + box(x, lo, hi)", "--let=lo=-inf\nhi="+hi)
		wantNear(t, "the optimum", solved(t, in, "", 1e-8).Objective(), 4, 1e-6)
		wantRefusal(t, spec("formula", "--objective=sum_squares(x - hi)", "--let=hi="+hi), "nf")
	}
}

func TestRowsWithHolesAreDroppedOnlyIfAsked(t *testing.T) {
	holed, whole := textFile(t, "t.csv", "a,b,y\n1,2,3\n2,,4\n4,1,9\n5,5,NA\n0,3,1\n"), textFile(t, "t.csv", "a,b,y\n1,2,3\n4,1,9\n0,3,1\n")
	wantRefusal(t, spec("lasso target=y", holed), "--drop-missing")
	want := solved(t, build(t, "lasso target=y", whole), "", 1e-9).Objective()
	for _, in := range []*problem.Instance{
		build(t, "lasso target=y drop-missing=true", holed),
		build(t, "lasso drop-missing=true", arrayFile(t, "A.npy", 5, 1, 2, 2, math.NaN(), 4, 1, 5, 5, 0, 3), arrayFile(t, "b.npy", 5, 3, 4, 9, math.NaN(), 1)),
		build(t, "formula drop-missing=true", "--objective=0.1*norm1(x) + sum_squares(a*x[0] + b*x[1] - y)/2", "--shape=2", "--let=a="+holed+":a\nb="+holed+":b\ny="+holed+":y"),
	} {
		wantNote(t, in, "2 of")
		wantNear(t, in.Label, solved(t, in, "", 1e-9).Objective(), want, 1e-7)
	}
}

func TestHolesMayBeMarkedInAnyUsualWay(t *testing.T) {
	data := func(name string) string { return testenv.Data(t, "faults/"+name) }
	for _, files := range [][]string{
		{data("holes-nan.npy"), "--mask=" + data("holes-mask.npy")}, {data("holes-nan.npy")}, {data("holes.png"), "--mask=" + data("holes-mask-clear.png")},
	} {
		wantInside(t, solved(t, build(t, "inpaint", files...), "", 1e-6).Bounds(), 98.145098, 1e-6)
	}
	wantRefusal(t, spec("inpaint", data("blurred.npy")), "--mask")
	wantNote(t, build(t, "inpaint size=32", "--mask="+data("mask-white-is-zero.tif")), "if True does, add --invert-mask")
}

func TestKernelsThatWouldGiveNonsenseDrawANote(t *testing.T) {
	data := func(name string) string { return testenv.Data(t, "faults/"+name) }
	blurred, counts := data("blurred.npy"), "--kernel="+data("psf-counts.tif")
	wantNote(t, build(t, "deblur", blurred, counts), "--normalize-kernel")
	wantNote(t, build(t, "deblur", blurred, "--kernel="+data("psf-corner.npy")), "corner")
	scaled := build(t, "deblur normalize-kernel=true", blurred, counts)
	if wantNear(t, "the optimum", solved(t, scaled, "", 1e-3).Objective(), 254.804, 0.26); len(scaled.Notes) != 1 {
		t.Errorf("the notes are %q", scaled.Notes)
	}
}

func TestLIBSVMGivesAMatrixAndItsLabels(t *testing.T) {
	heart := testenv.Data(t, "saved/heart_scale")
	in := build(t, "formula", "--objective=logistic(y * (A @ x)) + sum_squares(x)/2", "--let=A="+heart+":A\ny="+heart+":y")
	wantInside(t, solved(t, in, "", 1e-7).Bounds(), 98.2268, 1e-4)
}

func TestAMatrixFromMATLABOnAPictureDrawsANote(t *testing.T) {
	path := writeFile(t, "A.mat", format.Arrays{{Name: "A", Shape: linops.Shape{3, 6}, Values: speckled(3, 6, 1).Pix}}.WriteMAT)
	wantNote(t, build(t, "formula shape=2x3", "--objective=sum_squares(A @ x - 1)", "--let=A="+path), "vec(x)")
}

func TestAGuestsFormulaStaysWithinTheBudgetAndGivesItBack(t *testing.T) {
	account := memory.NewBudget(16 * memory.MB).Open()
	in := must(problem.Build(spec("ct size=64"), problem.Options{Memory: account}))
	const heavy = "norm1(grad(grad(grad(grad(grad(grad(project(x))))))))"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	previewed := in.Preview(heavy, func(*formula.Model) {})
	_, built := problem.Build(must(in.Spec.WithObjective(heavy)), problem.Options{Memory: account})
	runtime.ReadMemStats(&after)
	if _, short := errors.AsType[*memory.Shortage](built); !short || previewed == nil || after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("got %v and %v, after allocating %d bytes", previewed, built, after.TotalAlloc-before.TotalAlloc)
	}
	in.Release()
	if _, err := account.Reserve(t.Context(), account.Share()); err != nil {
		t.Error(err)
	}
}
