package export

import (
	"math"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

func TestTheSentenceClaimsOnlyWhatTheBoundsShow(t *testing.T) {
	converged := []result.Run{{Status: solve.Converged, Certified: new(true), Gap: 1e-7}}
	short := []result.Run{{Status: solve.MaxIter}}
	for _, c := range []struct {
		lower, upper, given result.Number
		runs                []result.Run
		want                string
	}{
		{1, 1 + 1e-7, 0, converged, "[1, 1.0000001], certified to 1.0e-07."},
		{1e9, 1e9 + 0.01, 0, converged, "[1000000000, 1000000000.01], certified to 1.0e-11."},
		{44.4, 65.9, 0, converged, "[44.4, 65.9], a relative width of 3.3e-01."},
		{-1e-16, 1e-16, 0, converged, "which counts as 0, so the gap is absolute."},
		{0, 3, 0, short, "is in [0, 3]."},
		{1, 3, 2, converged, "optimum 2, which is taken on trust. The optimum is in [1, 3], a relative width of 6.7e-01."},
		{5, result.Number(math.Inf(1)), 2, short, "optimum 2, which cannot be right. The optimum is in [5, ∞]."},
	} {
		o := result.Optimum{Lower: c.lower, Upper: c.upper, Value: c.given, Given: c.given != 0}
		if got := optimumNote(o, c.runs, 1e-6, false); !strings.HasSuffix(got, c.want) {
			t.Errorf("got %q, want it to end %q", got, c.want)
		}
	}
}
