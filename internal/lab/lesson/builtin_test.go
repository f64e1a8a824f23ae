package lesson

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

func measureAll(t testing.TB, l *Lesson) *Findings {
	t.Helper()
	f, err := l.Measure(t.Context(), lab.RaceOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func predictions(f *Findings) string {
	var right []string
	for _, page := range f.lesson.Pages {
		if page.Stage == Predicting {
			right = append(right, page.Question.Truth(f))
		}
	}
	return strings.Join(right, " ")
}

func TestBuiltinLessonsTellTheTruth(t *testing.T) {
	answers := []string{
		"Cut it about tenfold.",
		"It never arrives.",
		"Over thirty times as many.",
		"PDHG wins clearly.",
		"11",
		"It needs more than 3.",
		"More than half as many. Stop short of the solution.",
		"Over 5 times fewer.",
		"Only BCD does.",
		"Converge, though L sometimes rises.",
		"Under half as many.",
		"Yes, over twice as fast.",
		"The data.",
	}
	if len(Builtin()) != len(answers) {
		t.Fatalf("there are %d lessons and %d answers", len(Builtin()), len(answers))
	}
	for i, l := range Builtin() {
		t.Run(l.File, func(t *testing.T) {
			t.Parallel()
			f := measureAll(t, l)
			claims, mistakes := f.Check()
			for _, mistake := range mistakes {
				t.Error(mistake)
			}
			written := strings.Count(Source(i), "\nclaim:")
			if claims == 0 || claims != written {
				t.Errorf("%d of %d claims were tested", claims, written)
			}
			if got := predictions(f); got != answers[i] {
				t.Errorf("the right predictions are %q, want %q", got, answers[i])
			}
			if last := l.Pages[len(l.Pages)-1]; last.Stage != Closing || len(last.Question.Options) < 3 {
				t.Errorf("the lesson ends on [%s], with the answers %q", last.Stage, last.Question.Texts())
			}
			for _, page := range l.Pages {
				for _, p := range page.paragraphs {
					if !slices.ContainsFunc(l.reach(page), func(at int) bool { return p.shown(scope{f.trials, at}) }) {
						t.Errorf("the paragraph at line %d is never shown", p.line)
					}
				}
			}
		})
	}
}

// The format has no word for a norm, so the CT lesson cannot claim this itself.
func TestTheScannerOutweighsTheGradientAHundredfold(t *testing.T) {
	in, err := problem.Build(Builtin()[7].Experiments[0].Setup.Problem, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	parts := in.Problem.A.(linops.Stack)
	if ratio := linops.NormSquared(parts[0]) / linops.NormSquared(parts[1]); ratio <= 100 {
		t.Errorf("‖R‖²/‖D‖² = %g", ratio)
	}
}

// Nor has it one for a picture. Neighbours' errors correlate by about 1 − ‖De‖²/(4‖e‖²).
func TestPlainPDHGsErrorLingersInPatchesThatBCDClears(t *testing.T) {
	l := Builtin()[5]
	e, until := l.Experiments[0], l.Pages[len(l.Pages)-2].Until
	in, err := problem.Build(e.Setup.Problem, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	after := func(m solve.Method, steps int) []float64 {
		s, err := solve.New(in.Problem, m, 1)
		if err != nil {
			t.Fatal(err)
		}
		for range steps {
			s.Step()
		}
		return s.Primal(nil)
	}
	solution := after(e.Methods[0], 5000)
	var wrong [2]int
	for run, m := range e.Methods {
		left := floats.SubTo(make([]float64, len(solution)), after(m, until), solution)
		wrong[run] = floats.Count(func(v float64) bool { return math.Abs(v) > 1e-4 }, left)
		edges := make([]float64, 2*len(left))
		in.Problem.A.Apply(edges, left)
		if together := 1 - floats.Dot(edges, edges)/(4*floats.Dot(left, left)); together < 0.5 {
			t.Errorf("%s: neighbours' errors correlate by only %g", m, together)
		}
	}
	if wrong[1] < len(solution)/3 || wrong[0] > wrong[1]/2 {
		t.Errorf("of %d pixels, BCD and PDHG have %v wrong", len(solution), wrong)
	}
}

func TestTheRunClassicIsTextbookCoordinateDescent(t *testing.T) {
	e := Builtin()[11].Experiments[0]
	in, err := problem.Build(e.Setup.Problem, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p := in.Problem
	s, err := solve.New(p, e.Methods[0], 1)
	if err != nil {
		t.Fatal(err)
	}
	rows, cols := p.A.Dims()
	x, column, lambda := make([]float64, cols), make([]float64, rows), prox.Canonical(p.F).(prox.Piecewise).MaxSlope[0]
	residual := slices.Clone(prox.Canonical(p.G).(prox.Piecewise).Center)
	for epoch := range 20 {
		for j, old := range x {
			unit := make([]float64, cols)
			unit[j] = 1
			p.A.Apply(column, unit)
			length := floats.Dot(column, column)
			free := old + floats.Dot(column, residual)/length
			x[j] = math.Copysign(max(math.Abs(free)-lambda/length, 0), free)
			floats.AddScaled(residual, old-x[j], column)
		}
		if s.Step(); !floats.EqualApprox(s.Primal(nil), x, 1e-10) {
			t.Fatalf("epoch %d differs by %g", epoch+1, floats.Distance(s.Primal(nil), x, 2))
		}
	}
}

// Lesson 10 says how many rays cross a pixel, in one view and in all.
func TestAPixelHasARayOrTwoInAViewAndDozensInAll(t *testing.T) {
	const views = 36
	in, err := problem.Build(Builtin()[10].Experiments[0].Setup.Problem, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := in.Problem.A.(linops.Stack)[0]
	rows, cols := r.Dims()
	pixel, rays := make([]float64, cols), make([]float64, rows)
	pixel[cols/2+in.Cols/2] = 1
	r.Apply(rays, pixel)
	if crossing := floats.Count(func(chord float64) bool { return chord > 0 }, rays); crossing < views || crossing > 2*views {
		t.Errorf("%d rays cross the middle pixel", crossing)
	}
}

func TestLessonsAreNamedByNumberOrFile(t *testing.T) {
	if l, err := Find("3"); err != nil || l != Builtin()[3] {
		t.Errorf("lesson 3: %v", err)
	}
	for name, want := range map[string]string{
		"70": "there is no lesson 70: give 0 to ", "99999999999999999999": "there is no lesson", "absent.txt": "absent.txt: ", ".": ".: ",
	} {
		if _, err := Find(name); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Find(%q) = %v, want %q", name, err, want)
		}
	}
}

// The files are built-in lessons of the two releases, and the numbers are what those printed.
func TestLessonsInEarlierFormatsKeepWorking(t *testing.T) {
	for name, want := range map[string]struct{ right, cell string }{
		"format1-steps.txt": {"It never arrives.", "3842"},
		"format1-proof.txt": {"It converges, though L sometimes rises.", "133"},
		"format2-steps.txt": {"It never arrives.", "3842"},
		"format2-admm.txt":  {"It ends far higher.", "55"},
	} {
		l, err := Read(filepath.Join("testdata", name))
		if err != nil {
			t.Fatal(err)
		}
		f := measureAll(t, l)
		if _, mistakes := f.Check(); len(mistakes) > 0 || predictions(f) != want.right || f.Cell(1, 0) != want.cell {
			t.Errorf("%s: mistakes %v, right choices %v, first count %s", name, mistakes, predictions(f), f.Cell(1, 0))
		}
	}
	const text = "Reply: soon. Wrong: never. A[[1]] stays."
	if got := words(mustEdit(t, "Turn s.", strings.ReplaceAll(text, ". ", ".\n")).Pages[1], nil, 0); got != text+"|" {
		t.Errorf("what format 2 would obey became %q", got)
	}
	const later = "Step: one. Answer: none. Goal: far."
	l, err := Parse("my.txt", strings.NewReader(strings.Replace(asking, "Turn s.", strings.ReplaceAll(later, ". ", ".\n"), 1)))
	if err != nil || words(l.Pages[1], nil, 0) != later+"|" {
		t.Errorf("what format 3 would obey was not kept as text: %v", err)
	}
}
