package sweep

import (
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

func TestParseAxis(t *testing.T) {
	for _, c := range []struct {
		axis       result.Axis
		text, want string
	}{
		{result.Tau, "10, 1,0.10,1e-1,auto", "10,1,0.1,auto"},
		{result.Tau, "10:0.001", "10,1,0.1,0.01,0.001"},
		{result.Tau, "1e-6..1e-4", "1e-6,1e-5,0.0001"},
		{result.Tau, "0.01:1:5", "0.01,0.032,0.1,0.32,1"},
		{result.Tau, "1:1.02:3", "1,1.01,1.02"},
		{result.Tau, "2:2", "2"},
		{result.P, "1:3,8", "1,2,3,8"},
		{result.P, "1:16:5", "1,2,4,8,16"},
		{result.Size, "32:256", "32,64,128,256"},
		{result.Inner, "bcd,exact", "bcd,exact"},
	} {
		if got, err := ParseAxis(c.axis, c.text); err != nil || strings.Join(got, ",") != c.want {
			t.Errorf("%s %q: got %v, %v; want %s", c.axis, c.text, got, err, c.want)
		}
	}
}

func TestParseAxisRefuses(t *testing.T) {
	for _, c := range []struct {
		axis       result.Axis
		text, want string
	}{
		{result.Tau, "0,01", "with a point"}, {result.Tau, "-1", `"-1"`}, {result.Tau, "NaN", `"NaN"`},
		{result.Tau, "", `""`}, {result.Tau, "1,,2", `""`}, {result.Tau, "1:inf", `"inf"`},
		{result.Tau, "1:2:3:4", "not a range"}, {result.Tau, "1:2:1000000000", "4096"},
		{result.Tau, "1:2:4000,3:4:4000", "4096"}, {result.Lambda, "auto", `"auto"`},
		{result.P, "0", "whole numbers"}, {result.P, "1.5", "whole numbers"}, {result.P, "1:1000000", "4096"},
		{result.Inner, "newton", "bcd"},
	} {
		if _, err := ParseAxis(c.axis, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %q: got %v, want an error with %s", c.axis, c.text, err, c.want)
		}
	}
}

func TestRefineAndShift(t *testing.T) {
	taus := []string{"1", "0.1", "0.01", "auto"}
	for want, got := range map[string][]string{
		"1,0.46,0.22,0.1,0.046,0.022,0.01": Refine(result.Tau, taus, "0.1"),
		"10,4.6,2.2,1,0.46,0.22,0.1":       Refine(result.Tau, taus, "1"),
		"":                                 Refine(result.Tau, taus, "auto"),
		"2,3,4,5,6,8":                      Refine(result.P, []string{"1", "4", "8"}, "4"),
		"0.1,0.01,0.001,auto":              Shift(taus, -1),
		"1e100":                            Shift([]string{"1e100"}, 1),
	} {
		if strings.Join(got, ",") != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestCellsSkipAxesThatDoNotApply(t *testing.T) {
	plan := Plan{
		Methods: []solve.Method{{Preconditioner: solve.ADMM}, {Preconditioner: solve.Diagonal}, {Preconditioner: solve.PDHG}},
		Axes:    Axes{result.Tau: {"auto", "1"}, result.P: {"10", "2"}, result.Inner: {"exact", "bcd"}},
	}
	cells, err := plan.Cells(problem.Spec{Problem: "tvl1"})
	var names []string
	for _, cell := range cells {
		names = append(names, cell.String())
	}
	const want = "pdhg:tau=1 pdhg:tau=auto diagonal admm:inner=bcd,tau=1,p=2 admm:inner=bcd,tau=1,p=10 " +
		"admm:inner=bcd,tau=auto,p=2 admm:inner=bcd,tau=auto,p=10 admm:inner=exact,tau=1 admm:inner=exact,tau=auto"
	if got := strings.Join(names, " "); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestCellsRefuse(t *testing.T) {
	many, _ := ParseAxis(result.P, "1:4000")
	admm := []solve.Method{{Preconditioner: solve.ADMM}}
	for want, plan := range map[string]Plan{
		"at most 4096": {Methods: admm, Axes: Axes{result.Tau: many, result.P: many}},
		"4096 cells":   {Methods: admm, Axes: Axes{result.Lambda: many, result.Size: many}},
		"size":         {Methods: admm, Axes: Axes{result.Size: {"8", "900000"}}},
		"--optimum":    {Methods: admm, Axes: Axes{result.Lambda: {"1", "2"}}, Goal: lab.Goal{Reference: lab.Given(1)}},
	} {
		if _, err := plan.Cells(problem.Spec{Problem: "tvl1"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for _, text := range []string{"0/2", "3/2", "1", "a/b", "1/0", ""} {
		if _, err := ParseShard(text); err == nil {
			t.Errorf("shard %q was accepted", text)
		}
	}
}
