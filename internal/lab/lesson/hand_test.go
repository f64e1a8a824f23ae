package lesson

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

func TestTheIterationByHandIsTheSolvers(t *testing.T) {
	w := ByHand()
	a, err := linops.NewSparse(3, 4, []int{0, 2, 4, 6}, []int32{0, 1, 1, 2, 2, 3}, []float64{-1, 1, -1, 1, -1, 1})
	if err != nil {
		t.Fatal(err)
	}
	m, err := solve.ParseMethod("admm:tau=1,inner=bcd,p=1,order=colours")
	if err != nil {
		t.Fatal(err)
	}
	s, err := solve.NewWith(solve.Problem{F: prox.SquaredL2{Weight: 1, Center: w.B}, G: prox.L1{Weight: 1}, A: a}, m, solve.Options{Threads: 1, X0: w.X, Z0: w.Z})
	if err != nil {
		t.Fatal(err)
	}
	if s.Step(); !floats.EqualApprox(s.Primal(nil), w.NewX, 1e-12) || !floats.EqualApprox(s.Dual(nil), w.NewZ[2], 1e-12) {
		t.Errorf("the solver has x = %g and z = %g, and the figure %g and %g", s.Primal(nil), s.Dual(nil), w.NewX, w.NewZ[2])
	}
	asked := map[int]float64{2: w.NewX[3], 4: w.V[0][3], 6: w.NewZ[1][0], 8: w.NewZ[2][1]}
	for _, page := range Builtin()[5].Pages {
		if v, found := asked[page.Step]; found && page.Question.Accepts(nil, strconv.FormatFloat(v, 'g', -1, 64)) {
			delete(asked, page.Step)
		}
	}
	if len(asked) > 0 {
		t.Errorf("lesson 5 does not take %v, by step", asked)
	}
}

func built(t *testing.T, l *Lesson) solve.Problem {
	t.Helper()
	in, err := problem.Build(l.Experiments[0].Setup.Problem, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in.Problem
}

func TestTheKnobsOfLesson4ShapeM2AsItSays(t *testing.T) {
	l := Builtin()[4]
	p, cosine := built(t, l), math.Sin(65*math.Pi/180) // between A's rows, of length 1
	gram := mat.NewDense(2, 2, []float64{30, 30 * cosine, 30 * cosine, 30})
	for at, e := range l.Experiments {
		size, round := l.Knobs[0].Values[l.Knobs[0].Index(at)], l.Knobs[1].Values[l.Knobs[1].Index(at)]
		along, across := 30*size*(1+round*cosine), 30*size*(1-round)*cosine
		m2, least, err := Ellipses(p, e.Methods[1])
		if err != nil || !mat.EqualApprox(least, gram, 1e-9) || !mat.EqualApprox(m2, mat.NewDense(2, 2, []float64{along, across, across, along}), 1e-4) {
			t.Fatalf("at %s, M₂ = %v and τAAᵀ = %v: %v", l.Knobs.Setting(at), m2, least, err)
		}
		if l.Knobs.Setting(at) == "size = 0.5, round = 1" && mat.Det(m2) <= mat.Det(least) {
			t.Error("the circle of the closing question has less area")
		}
	}
}

// Lesson 12 says that its rows differ in length, and that the column sums are large beside the best M₁, which is 2.
func TestTheDataToDesignForIsAsItsLessonSays(t *testing.T) {
	rows, columns := linops.AbsSums(linops.Canonical(built(t, Builtin()[12]).A).(linops.Stack)[0])
	if slices.Sort(columns); slices.Max(rows) < 30*slices.Min(rows) || columns[len(columns)/2] < 10 {
		t.Errorf("the rows sum to %.2g, and the columns to %.2g", rows, columns)
	}
}
