package stopping

import (
	"math"
	"testing"
)

func TestDecide(t *testing.T) {
	inf := math.Inf(1)
	closed := Statistics{Objective: 2, Lower: 2 - 1e-7, Upper: 2, Rounding: 1e-15, Allowance: 1e-15, Residual: inf}
	for name, c := range map[string]struct {
		change func(*Statistics)
		want   Grounds
	}{
		"close bounds":                 {func(*Statistics) {}, Bounds},
		"an objective outside them":    {func(s *Statistics) { s.Objective, s.Residual = 4, 0 }, None},
		"an infinite objective":        {func(s *Statistics) { s.Objective, s.Residual = inf, 0 }, None},
		"a broken row":                 {func(s *Statistics) { s.Violation = 1e-5 }, None},
		"a costly violation":           {func(s *Statistics) { s.Priced = 1e-5 }, None},
		"too few digits":               {func(s *Statistics) { s.Allowance, s.Residual = 1e-5, 0 }, None},
		"small residuals and no bound": {func(s *Statistics) { s.Lower, s.Upper, s.Residual = -inf, inf, 1e-7 }, Residuals},
		"large ones":                   {func(s *Statistics) { s.Lower, s.Residual = -inf, 1e-5 }, None},
		"zero to rounding":             {func(s *Statistics) { s.Objective, s.Lower, s.Upper = 6e-15, 0, 6e-15 }, Zero},
		"a tiny optimum":               {func(s *Statistics) { s.Objective, s.Lower, s.Upper = 1e-12, 0, 1e-12 }, None},
		"wild multipliers":             {func(s *Statistics) { s.Lower, s.Allowance = 0, 10 }, None},
	} {
		s := closed
		c.change(&s)
		if gap, got := Decide(s, Goal{Tol: 1e-6}); got != c.want || got != None && gap >= 1e-6 {
			t.Errorf("%s: grounds %d with a gap of %g, want %d", name, got, gap, c.want)
		}
	}
}
