package chart_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/tui/internal/chart"
)

func TestOnlyACurveThatHasArrivedTouchesTheFinishLine(t *testing.T) {
	for _, style := range cellStyles {
		for _, tol := range []float64{1e-4, 3e-4, 7e-9} {
			for _, share := range []float64{2.6, 1.01, 1, 0.3} {
				for h := 4; h < 16; h++ {
					falling := series(20, func(i int) float64 { return math.Pow(share*tol, min(float64(i)/10, 1)) })
					c := chart.Chart{Series: []chart.Series{falling}, X: chart.Axis{Max: 30}, Y: chart.Axis{Log: true}, Marks: []chart.Mark{{Y: tol, Label: "tol"}}}
					c.Y.Span.Include(c.Y, tol, 1)
					got := linesIn(style, c, 40, h)
					line := got[slices.IndexFunc(got, func(line string) bool { return strings.Contains(line, "tol") })]
					if touched := strings.Trim(string([]rune(line)[6:]), "╌ tol") != ""; touched != (share <= 1) {
						t.Fatalf("%s, ending at %g of %g:\n%s", style, share, tol, strings.Join(got, "\n"))
					}
				}
			}
		}
	}
}
