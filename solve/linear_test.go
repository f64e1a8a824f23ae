package solve

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// plantedProgram returns a degenerate linear program whose optimum is known, since its
// costs and bounds are made to suit a chosen x and z. Its rows and columns differ in
// scale by up to so many decades.
func plantedProgram(seed uint64, rows, cols, perRow int, decades float64) (p Problem, optimum float64) {
	random, far := rand.New(rand.NewPCG(seed, 7)), math.Inf(1)
	scales := func(n int) []float64 {
		v := uniform(random, n, -decades/2, decades/2)
		for i := range v {
			v[i] = math.Pow(10, v[i])
		}
		return v
	}
	r, c := scales(rows), scales(cols)
	starts, columns, values := []int{0}, []int32{}, []float64{}
	for i := range rows {
		for len(values) < starts[i]+perRow {
			if j := int32(random.IntN(cols)); !slices.Contains(columns[starts[i]:], j) {
				columns, values = append(columns, j), append(values, r[i]*random.NormFloat64()*c[j])
			}
		}
		starts = append(starts, len(values))
	}
	a, _ := linops.NewSparse(rows, cols, starts, columns, values)
	x, reduced, z, ax, cost := make([]float64, cols), make([]float64, cols), make([]float64, rows), make([]float64, rows), make([]float64, cols)
	for j := range x {
		if kind := random.IntN(5); kind < 2 {
			x[j] = random.ExpFloat64() / c[j]
		} else if kind < 4 {
			reduced[j] = random.ExpFloat64() * c[j]
		}
	}
	a.Apply(ax, x)
	g := prox.Piecewise{Lower: slices.Clone(ax), Upper: slices.Clone(ax)}
	for i := range z {
		switch z[i] = random.NormFloat64() / r[i]; random.IntN(3) {
		case 0:
			g.Lower[i], z[i] = -far, math.Abs(z[i])
		case 1:
			g.Lower[i], g.Upper[i], z[i] = ax[i]-r[i], far, 0
		}
	}
	a.Adjoint(cost, z)
	floats.SubTo(cost, reduced, cost)
	return Problem{prox.Piecewise{MinSlope: cost, MaxSlope: cost, Lower: []float64{0}}, g, a}, floats.Dot(cost, x)
}

func TestTheFirstRaceSolvesBadlyScaledPrograms(t *testing.T) {
	for seed := range uint64(3) {
		p, optimum := plantedProgram(seed, 30, 50, 5, 2*float64(seed))
		for _, text := range []string{
			"pdhg:scale=on,restart=halpern", "admm:scale=on,order=symmetric,restart=halpern", "admm:inner=direct,restart=halpern", "columns:inner=direct,restart=halpern",
		} {
			s := mustNew(t, p, mustParse(t, text))
			if _, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 30_000}); status != Converged || Gap(s.Objective(), optimum) > 1e-5 || s.method.Restart == "" {
				t.Errorf("seed %d, %s: %s at %v after %d, want %v. %s", seed, text, status, s.Objective(), s.Iteration(), optimum, s.Note())
			}
		}
	}
}

func TestTheDefaultFactorisesOnlyWhereTheFillIsSmall(t *testing.T) {
	small, _ := plantedProgram(1, 200, 300, 5, 2)
	tall, _ := plantedProgram(1, 3000, 300, 40, 2)
	large, _ := plantedProgram(1, 6000, 9000, 8, 2)
	for want, p := range map[string]Problem{
		"admm:inner=direct,restart=halpern": small, "columns:inner=direct,restart=halpern": tall, "pdhg:scale=on,restart=halpern": large,
	} {
		if got := Best(p); got != mustParse(t, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func readProgram(t *testing.T, path string) Problem {
	t.Helper()
	lp, err := format.ReadProgram(path)
	if err != nil {
		t.Fatal(err)
	}
	a, err := linops.NewSparse(lp.A.Rows, lp.A.Cols, lp.A.RowStart, lp.A.Columns, lp.A.Values)
	if err != nil {
		t.Fatal(err)
	}
	f := prox.Piecewise{MinSlope: lp.Cost, MaxSlope: lp.Cost, Lower: lp.Lower, Upper: lp.Upper, Constant: lp.Constant}
	return Problem{f, prox.Piecewise{Lower: lp.RowLower, Upper: lp.RowUpper}, a}
}

func TestNetlibTakesUnderHalfOfPDLPsIterations(t *testing.T) {
	testenv.Slow(t)
	folder := testenv.Data(t, "lp")
	text, err := os.ReadFile(filepath.Join(folder, "optima.csv"))
	if err != nil {
		t.Fatal(err)
	}
	table, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	solved, ratios := 0, geometricMean{}
	for _, row := range table[1:] {
		p := readProgram(t, filepath.Join(folder, row[0]+".mps.gz"))
		optimum, _ := strconv.ParseFloat(row[1], 64)
		s := mustNew(t, p, Best(p))
		_, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 100_000})
		t.Logf("%s: %s after %d iterations and %.0f passes, off by %.1e", row[0], status, s.Iteration(), s.Passes(), Gap(s.Objective(), optimum))
		if status == Converged && Gap(s.Objective(), optimum) < 1e-4 {
			solved++
		} else if status != MaxIter {
			t.Errorf("%s: %s at %v, want %v", row[0], status, s.Objective(), optimum)
		}
		if pdlp, err := strconv.ParseFloat(row[2], 64); err == nil {
			ratios.include(float64(s.Iteration()) / pdlp)
		}
	}
	if t.Logf("%d solved, in %.3f of PDLP's iterations", solved, ratios.or(1)); solved < 21 || ratios.or(1) > 0.5 {
		t.Error("want 21, in half")
	}
}

func TestNetlibsInfeasibleProgramsAreCalledSo(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, "lp/infeasible"), "*.mps.gz"))
	if len(paths) == 0 {
		t.Fatal("no programs were found")
	}
	for _, path := range paths {
		p := readProgram(t, path)
		s := mustNew(t, p, Best(p))
		if _, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 20_000}); status != Infeasible {
			t.Errorf("%s: %s after %d iterations", filepath.Base(path), status, s.Iteration())
		}
	}
}

func BenchmarkProgramOfAMillionEntries(b *testing.B) {
	p, optimum := plantedProgram(1, 100_000, 150_000, 10, 2)
	for b.Loop() {
		s := mustNew(b, p, Best(p))
		if _, status := runTo(s, Goal{Tol: 1e-4, MaxIter: 20_000}); status != Converged || Gap(s.Objective(), optimum) > 1e-3 {
			b.Fatalf("%s at %v, want %v", status, s.Objective(), optimum)
		}
		b.ReportMetric(float64(s.Iteration()), "iterations")
		b.ReportMetric(s.Passes(), "passes")
	}
}

// withFarBounds writes a large number for each bound that a program does not have.
func withFarBounds(p Problem, far float64) Problem {
	finite := func(function prox.Function) prox.Function {
		f := function.(prox.Piecewise)
		f.Lower, f.Upper = slices.Clone(f.Lower), slices.Clone(f.Upper)
		for i := range f.Lower {
			f.Lower[i], f.Upper[i] = max(f.Lower[i], -far), min(f.Upper[i], far)
		}
		return f
	}
	return Problem{finite(p.F), finite(p.G), p.A}
}

func TestALargeNumberForNoBoundChangesNoVerdict(t *testing.T) {
	for name, optimum := range map[string]float64{
		"sc50a": -64.575077, "afiro": -464.75314286, "kb2": -1749.9001299, "blend": -30.812149846, "sc205": -52.202061212,
		"infeasible/woodinfe": math.Inf(1), "infeasible/galenet": math.Inf(1), "infeasible/itest2": math.Inf(1),
	} {
		for _, far := range []float64{1e7, 1e12, 1e20, 1e30} {
			p, want := withFarBounds(readProgram(t, testenv.Data(t, "lp/"+name+".mps.gz")), far), Converged
			if math.IsInf(optimum, 1) {
				want = Infeasible
			}
			s := mustNew(t, p, Best(p))
			if _, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 5000}); status != want || want == Converged && Gap(s.Objective(), optimum) > 2e-6 {
				t.Errorf("%s with %g: %s at %v after %d iterations. %s", name, far, status, s.Objective(), s.Iteration(), s.Note())
			}
		}
	}
}
