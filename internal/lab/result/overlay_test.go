package result

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// race is a result whose optimum is 10, to a tolerance of 0.01.
func race() File {
	return File{
		Format: Format, Problem: Problem{Name: "rof", Fingerprint: "x"}, Settings: Settings{Tol: 0.01},
		Optimum: NewOptimum(lab.Given(10), solve.Bounds{Lower: 9.9999, Upper: 10.0001}),
		Runs:    []Run{{Cell: Cell{Method: "pdhg:tau=1"}, Status: solve.Converged, Iterations: 90, Seconds: 3}},
	}
}

func overlay(t *testing.T, f File, table string) (File, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.csv")
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	return f.WithOverlay(path, "mine.csv")
}

func TestOverlaysAreReadAsPeopleWriteThem(t *testing.T) {
	for _, table := range []string{
		"0,20,0\n10,11,0.5\n30,10.05,1.5\n40,10.01,2\n",
		"\ufeffIteration;Objective;Time (s)\r\n0;20;0\r\n10;11;0,5\r\n30;10,05;1,5\r\n40;10,01;2\r\n",
		",time,residual,cost,k\n0,0,7,20,0\n1,0.5,7,11,10\n2,1.5,7,10.05,30\n3,2,7,10.01,40\n",
		"# iter obj sec\n0.0e+00 2.0e+01 0\n1.0e+01 1.1e+01 0.5\n3.0e+01 1.005e+01 1.5\n4.0e+01 1.001e+01 2\n",
		"Schritt,Zielwert,Zeit\n0,20,0\n10,11,0.5\n30,10.05,1.5\n40,10.01,2\n",
	} {
		f, err := overlay(t, race(), table)
		if err == nil {
			f, err = Read(strings.NewReader(encode(t, f)))
		}
		if err != nil {
			t.Fatalf("%q: %v", table, err)
		}
		o := f.Overlays[0]
		if !o.Converged() || o.Iterations != 30 || o.Seconds != 1.5 || len(o.Trace) != 4 || o.Trace[0].Gap != 1 || math.Abs(float64(o.Gap)-0.005) > 1e-12 {
			t.Errorf("%q gives %+v", table, o)
		}
		if shown := f.Snapshot().Runs[1]; shown.Label != "mine.csv" || shown.Err != nil || shown.SpeedUp != (lab.SpeedUp{Iterations: 3, Seconds: 2}) {
			t.Errorf("%q shows as %+v", table, shown)
		}
	}
}

func TestOverlaysSayWhatTheyCannotShow(t *testing.T) {
	constrained, lone := race(), race()
	constrained.Problem.Constrained = true
	lone.Optimum = NewOptimum(lab.Reference{}, solve.Bounds{Lower: 9.8, Upper: 10})
	for _, c := range []struct {
		f            File
		table, note  string
		status       solve.Status
		atIterations int
	}{
		{race(), "1,20\n2,12\n", "", unfinished, 2},
		{race(), "1,10\n2,5\n", "under the certified lower bound", solve.Converged, 1},
		{race(), "iteration,objective,ms\n1,20,4\n2,10,9\n", `"ms" not used`, solve.Converged, 2},
		{race(), "Schritt,Wert\n1,20\n2,10\n", "read in order, as iteration, objective", solve.Converged, 2},
		{constrained, "1,10.0\n2,10.0\n", "headed violation", unchecked, 1},
		{constrained, "k,f,violation\n1,10,0.5\n2,10,0.001\n", "", solve.Converged, 2},
		{lone, "1,20.0\n2,10.0\n", "no finer than", unfinished, 2},
	} {
		f, err := overlay(t, c.f, c.table)
		if err != nil {
			t.Fatalf("%q: %v", c.table, err)
		}
		if o := f.Overlays[0]; o.Status != c.status || o.Iterations != c.atIterations || o.Seconds.Finite() || len(o.Notes) > 1 || !strings.Contains(strings.Join(o.Notes, ""), c.note) {
			t.Errorf("%q gives %+v", c.table, o)
		}
	}
}

func TestBadCurvesAreExplained(t *testing.T) {
	for table, want := range map[string]string{
		"20.5\n11.5\n":                       "needs the columns",
		"1,2,3,4\n2,3,4,5\n":                 "needs the columns",
		"objective,seconds\n20,1\n11,2\n":    "needs the columns",
		"k,cost,loss\n1,2,3\n2,3,4\n":        "mean the same",
		"20.5,1\n11.5,2\n":                   "row 1 has the iteration 20.5",
		"1,20.5\n2,11.5\n1,30.5\n":           "row 3 has iteration 1 after 2",
		"1,20,0.5\n2,11,0.4\n":               "the total so far",
		"iteration,objective\n1,20\n2,NaN\n": "line 3",
	} {
		if _, err := overlay(t, race(), table); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "mine.csv") {
			t.Errorf("%q gives %v, want %q", table, err, want)
		}
	}
	unmeasured := race()
	unmeasured.Optimum = UnknownOptimum()
	if _, err := overlay(t, unmeasured, "1,20.5\n2,11.5\n"); err == nil || !strings.Contains(err.Error(), "--optimum") {
		t.Errorf("with no optimum: %v", err)
	}
}

func TestALongOverlayIsThinnedAndSurvivesAMerge(t *testing.T) {
	var table strings.Builder
	for k := 1; k <= 50_000; k++ {
		fmt.Fprintf(&table, "%d,%.12f\n", k, 10+3000.05/float64(k))
	}
	f, err := overlay(t, race(), table.String())
	if err == nil {
		f, err = Merge(race(), f)
	}
	if err != nil {
		t.Fatal(err)
	}
	if o := f.Overlays[0]; o.Iterations != 30_001 || len(o.Trace) > 20_000 || o.Trace[len(o.Trace)-1].Iteration != 50_000 {
		t.Errorf("it arrives at %d, with %d points", o.Iterations, len(o.Trace))
	}
}
