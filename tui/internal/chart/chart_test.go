package chart_test

import (
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func series(n int, y func(i int) float64) chart.Series {
	s := chart.Series{Label: "1"}
	for i := range n {
		s.X, s.Y = append(s.X, float64(i)), append(s.Y, y(i))
	}
	return s
}

func lines(c chart.Chart, w, h int) []string {
	return strings.Split(ansi.Strip(c.Render(uitest.Themes()[0], w, h)), "\n")
}

func TestGeometricDecayIsAStaircaseOnALogAxis(t *testing.T) {
	c := chart.Chart{
		Series: []chart.Series{series(13, func(i int) float64 { return math.Pow10(-i / 4) })},
		X:      chart.Axis{Max: 20}, Y: chart.Axis{Log: true}, Marks: []chart.Mark{{Y: 1e-4, Label: "tol"}},
	}
	want := []string{
		"    1┤───╮                  ",
		" 1e-1┤   ╰───╮              ",
		" 1e-2┤       ╰───╮          ",
		" 1e-3┤           ╰╴1        ",
		" 1e-4┤╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌ tol ",
		"     0        10        20  ",
	}
	if got := strings.Join(lines(c, 28, 6), "\n"); got != strings.Join(want, "\n") {
		t.Errorf("got\n%s\nwant\n%s", got, strings.Join(want, "\n"))
	}
}

func TestASingleSpikeSurvivesResampling(t *testing.T) {
	for _, braille := range []bool{false, true} {
		spiky := series(100_000, func(int) float64 { return 1e-3 })
		spiky.Y[30_001], spiky.Y[70_001] = 1, 1e-6
		got := lines(chart.Chart{Series: []chart.Series{spiky}, Y: chart.Axis{Log: true}, Braille: braille}, 40, 8)
		for _, row := range []string{got[0], got[6]} {
			if _, drawn, _ := strings.Cut(row, "┤"); strings.TrimSpace(drawn) == "" {
				t.Errorf("braille %v: a spike is missing:\n%s", braille, strings.Join(got, "\n"))
			}
		}
	}
}

func TestAnyDataFitsAnySize(t *testing.T) {
	odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, -1, 1e308, 5e-324, 1}
	sets := [][]chart.Series{
		nil,
		{{}},
		{series(1, func(int) float64 { return 3 })},
		{series(9, func(int) float64 { return math.NaN() }), series(9, func(int) float64 { return 0 })},
		{series(64, func(i int) float64 { return odd[i%len(odd)] })},
	}
	for _, th := range uitest.Themes() {
		for _, set := range sets {
			for flags := range 8 {
				c := chart.Chart{Series: set, X: chart.Axis{Log: flags&1 != 0, Label: "τ"}, Y: chart.Axis{Log: flags&2 != 0},
					Braille: flags&4 != 0, HasCursor: true, Cursor: 2}
				for _, size := range [][2]int{{1, 1}, {10, 3}, {11, 4}, {40, 12}} {
					uitest.CheckBlock(t, th, c.Render(th, size[0], size[1]), size[0], size[1])
				}
			}
		}
	}
}

func TestTheCursorIsDrawnWhereXAtPoints(t *testing.T) {
	for _, log := range []bool{false, true} {
		c := chart.Chart{X: chart.Axis{Log: log, Min: 1, Max: 1000}, HasCursor: true}
		c.Cursor = c.Frame(50, 6).XAt(31)
		if row := []rune(lines(c, 50, 6)[2]); row[31] != '┊' {
			t.Errorf("log %v: no cursor in column 31 of %q", log, string(row))
		}
	}
}

func TestDecadesAreEvenlySpaced(t *testing.T) {
	for h := 4; h < 40; h++ {
		for _, top := range []float64{2e-5, 0.03, 1, 2.5, 700} {
			c := chart.Chart{Series: []chart.Series{{X: []float64{0, 1}, Y: []float64{top, 1e-6}}}, Y: chart.Axis{Log: true}}
			drawn := lines(c, 30, h)
			var labelled []int
			for y, line := range drawn {
				if strings.Contains(line, "┤") {
					labelled = append(labelled, y)
				}
			}
			whole := strings.Join(drawn, "\n")
			for i := 2; i < len(labelled); i++ {
				if labelled[i]-labelled[i-1] != labelled[1]-labelled[0] {
					t.Fatalf("the labels are uneven:\n%s", whole)
				}
			}
			if !strings.Contains(whole, "1e-6┤") {
				t.Fatalf("the lowest decade has no label:\n%s", whole)
			}
		}
	}
}

func TestCurvesThatCoincideTakeTurns(t *testing.T) {
	under := series(20, func(i int) float64 { return float64(i / 10) })
	over := under
	over.Stroke = chart.Heavy
	got := strings.Join(lines(chart.Chart{Series: []chart.Series{under, over}}, 40, 8), "\n")
	if !strings.Contains(got, "━━──━━──") || !strings.Contains(got, "┃") || !strings.Contains(got, " │ ") {
		t.Errorf("want both strokes, along and up:\n%s", got)
	}
}
