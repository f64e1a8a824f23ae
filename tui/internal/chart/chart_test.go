package chart_test

import (
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func series(n int, y func(i int) float64) chart.Series {
	s := chart.Series{Label: "1"}
	for i := range n {
		s.X, s.Y = append(s.X, float64(i)), append(s.Y, y(i))
	}
	return s
}

var cellStyles = []theme.Curves{theme.Lines, theme.Dots}

func lines(c chart.Chart, w, h int) []string { return linesIn(theme.Lines, c, w, h) }

func linesIn(style theme.Curves, c chart.Chart, w, h int) []string {
	th := uitest.Modes()[0].Theme()
	th.Curves = style
	return strings.Split(ansi.Strip(c.Render(th, w, h)), "\n")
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

func TestACurveShorterThanAColumnEndsAtItsLastValue(t *testing.T) {
	for _, style := range cellStyles {
		quick := series(5, func(i int) float64 { return math.Pow10(-i) })
		got := linesIn(style, chart.Chart{Series: []chart.Series{quick}, X: chart.Axis{Max: 5000}, Y: chart.Axis{Log: true}}, 28, 6)
		if _, drawn, _ := strings.Cut(got[4], "1e-4┤"); !strings.Contains(drawn, "1") {
			t.Errorf("the label is not at 1e-4:\n%s", strings.Join(got, "\n"))
		}
	}
}

func TestASingleSpikeSurvivesResampling(t *testing.T) {
	for _, style := range cellStyles {
		spiky := series(100_000, func(int) float64 { return 1e-3 })
		spiky.Y[30_001], spiky.Y[70_001] = 1, 1e-6
		got := linesIn(style, chart.Chart{Series: []chart.Series{spiky}, Y: chart.Axis{Log: true}}, 40, 8)
		for _, row := range []string{got[0], got[6]} {
			if _, drawn, _ := strings.Cut(row, "┤"); strings.TrimSpace(drawn) == "" {
				t.Errorf("%s: a spike is missing:\n%s", style, strings.Join(got, "\n"))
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
					HasCursor: true, Cursor: 2}
				th.Curves = cellStyles[flags/4]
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
	var charts []chart.Chart
	for _, top := range []float64{2e-5, 0.03, 1, 2.5, 700} {
		charts = append(charts, chart.Chart{Y: chart.Axis{Log: true, Min: 1e-6, Max: top}},
			chart.Chart{Series: []chart.Series{{X: []float64{0, 1}, Y: []float64{top, 1e-6}}}, Y: chart.Axis{Log: true}})
	}
	for h := 4; h < 40; h++ {
		for _, c := range charts {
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

// plotArea returns the characters to the right of the vertical axis, in the rows of the curves.
func plotArea(style theme.Curves, c chart.Chart, w, h int) [][]rune {
	f := c.Frame(w, h)
	var area [][]rune
	for _, line := range linesIn(style, c, w, h)[:f.H] {
		area = append(area, []rune(line)[f.X:f.X+f.W])
	}
	return area
}

func TestCurvesFillTheRows(t *testing.T) {
	for h := 12; h < 50; h++ {
		for decades := 2.0; decades < 14; decades += 0.3 {
			c := chart.Chart{Series: []chart.Series{series(200, func(i int) float64 { return 3 * math.Pow(10, -decades*float64(i)/199) })}, Y: chart.Axis{Log: true}}
			area := plotArea(theme.Lines, c, 60, h)
			empty := 0
			for _, row := range area {
				if strings.TrimSpace(string(row)) == "" {
					empty++
				}
			}
			if 4*empty > len(area) || empty != c.SpareRows(60, h) {
				t.Fatalf("%d rows are empty, and %d spare:\n%s", empty, c.SpareRows(60, h), strings.Join(lines(c, 60, h), "\n"))
			}
		}
	}
}

func TestCurvesThatOverlapStayJoined(t *testing.T) {
	steps := func(levels ...float64) chart.Series {
		s := series(len(levels), func(i int) float64 { return levels[i] })
		s.Label = ""
		return s
	}
	under, over := steps(3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 1), steps(2, 2, 2, 2, 2, 2, 2, 2, 0, 0, 0)
	over.Stroke = chart.Heavy
	c := chart.Chart{Series: []chart.Series{under, over}, X: chart.Axis{Max: 10}, Y: chart.Axis{Max: 3}, Bare: true}
	want := []string{
		"─╮        ",
		"━┷━━━┯━┓  ",
		"     ╰─╂──",
		"       ┗━━",
	}
	for y, row := range plotArea(theme.Lines, c, 18, 4) {
		if string(row) != want[y] {
			t.Errorf("row %d is %q, want %q", y, string(row), want[y])
		}
	}
}

func TestACurveThatEndsLeavesNoHoleInAnother(t *testing.T) {
	long, short := chart.Series{X: []float64{0, 10}, Y: []float64{1, 1}}, chart.Series{X: []float64{3, 6}, Y: []float64{1, 1}, Stroke: chart.Heavy}
	c := chart.Chart{Series: []chart.Series{long, short}, X: chart.Axis{Max: 10}, Y: chart.Axis{Max: 1}, Bare: true}
	if got := string(plotArea(theme.Lines, c, 18, 2)[0]); got != "──╼━━━╾───" {
		t.Errorf("got %q", got)
	}
}

func TestAnOscillationIsDrawnAsItsEnvelope(t *testing.T) {
	for _, period := range []float64{3, 17, 40, 90} {
		for _, style := range cellStyles {
			damped := series(1000, func(i int) float64 {
				return math.Exp(-float64(i)/100) * math.Abs(math.Cos(2*math.Pi*float64(i)/period))
			})
			c := chart.Chart{Series: []chart.Series{damped}, Y: chart.Axis{Log: true}}
			area, inked, dips := plotArea(style, c, 60, 24), 0, 0
			for _, row := range area {
				dips += strings.Count(string(row), "·")
				inked += len([]rune(strings.NewReplacer(" ", "", "·", "").Replace(string(row))))
			}
			// A monotone curve takes a cell for each column and each row.
			if most := (len(area[0]) + len(area)) * 5 / 4; inked > most || period > 3 && dips == 0 {
				t.Errorf("period %g: %d cells of at most %d, %d dips:\n%s", period, inked, most, dips, strings.Join(linesIn(style, c, 60, 24), "\n"))
			}
		}
	}
}
