package result

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/solve"
)

// suiteOf has a run for each count: negative at the limit, and 0 for a failure.
func suiteOf(counts map[string][][2]int) File {
	f := File{Problem: Problem{Name: SuiteName, Fingerprint: SuiteName}, Sweep: &Sweep{Varied: []Axis{Seed}}}
	for name, seeds := range counts {
		f.Sweep.Suite = append(f.Sweep.Suite, Entry{Name: name})
		for seed, pair := range seeds {
			for i, method := range []string{"pdhg:tau=auto", "default"} {
				run := Run{Cell: Cell{method, Variant{Problem: name}.With(Seed, FormatSetting(float64(seed+1)))}, Status: solve.Converged, Iterations: pair[i]}
				if pair[i] < 0 {
					run.Status, run.Iterations = solve.MaxIter, -pair[i]
				} else if pair[i] == 0 {
					run.Status = Failed
				}
				f.Runs = append(f.Runs, run)
			}
		}
	}
	return f
}

func TestBenchmarkAgainstSumsByHand(t *testing.T) {
	f := suiteOf(map[string][][2]int{
		"a": {{40, 10}, {30, 30}}, "b": {{-990, 90}, {20, 60}}, "c": {{70, 0}, {90, 15}}, "unreadable": {{0, 0}, {0, 0}},
	})
	b := f.Benchmark(Iterations)
	pdhg, own := b.Scores[0], b.Scores[1]
	if b.Of != 8 || pdhg.Solved != 5 || own.Solved != 5 || pdhg.Wins != 3 || own.Wins != 4 ||
		!slices.Equal(pdhg.Ratios, []Number{1, 1, 1, 4, 6}) || !slices.Equal(own.Ratios, []Number{1, 1, 1, 1, 3}) {
		t.Fatalf("got %+v", b.Scores)
	}
	// The failure costs the most that any run spent, and the problem that none could read is left out.
	for i, product := range []float64{50 * 40 * 1000 * 30 * 80 * 100, 20 * 40 * 100 * 70 * 1000 * 25} {
		if s := b.Scores[i]; !s.AtLeast || math.Abs(float64(s.Mean)-(math.Pow(product, 1.0/6)-10)) > 1e-9 {
			t.Errorf("%s has the mean %v", s.Method, s.Mean)
		}
	}
	if pdhg.Low.Amount != 30 || pdhg.Median.Amount != 50 || pdhg.High.Amount != 70 {
		t.Errorf("the seeds' medians are 70 and 30, not %+v", pdhg.Spread)
	}
	factors, fractions := pdhg.Profile(b.Reach())
	if !slices.Equal(factors, []float64{1, 4, 4, 6, 6, 8}) || !slices.Equal(fractions, []float64{0.375, 0.375, 0.5, 0.5, 0.625, 0.625}) {
		t.Errorf("the profile is %v over %v", fractions, factors)
	}

	back, err := Read(strings.NewReader(encode(t, f)))
	if err != nil || encode(t, back) != encode(t, f) {
		t.Errorf("it does not read back: %v", err)
	}
}

func TestAProblemCountsOnceAllItsRunsAreThere(t *testing.T) {
	f := suiteOf(map[string][][2]int{"a": {{40, 10}, {30, 20}}})
	f.Runs, f.Sweep.Missing = f.Runs[:3], []Cell{f.Runs[3].Cell}
	if b := f.Benchmark(Iterations); b.Finished != 1 || b.Of != 2 || b.Scores[0].Wins != 0 || !b.Problems[0].Open {
		t.Errorf("got %+v", b)
	}
}

func TestVariantsOrderByNumberAndRefuseOddText(t *testing.T) {
	nine, ten := Variant{}.With(Seed, "9").With("noise", "0.1"), Variant{}.With("noise", "0.1").With(Seed, "10")
	if nine.Compare(ten) >= 0 || nine.With(Seed, "10") != ten || ten.String() != "noise=0.1 seed=10" {
		t.Errorf("%v against %v", nine, ten)
	}
	if err := new(Changes).UnmarshalJSON([]byte(`{"seed": "1\nnoise=2"}`)); err == nil {
		t.Error("a value with a line break was read")
	}
}
