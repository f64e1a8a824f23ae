package number_test

import (
	"math"
	"strings"
	"testing"

	"github.com/saddle/saddle/tui/internal/number"
)

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{number.Short(0.01), "0.01"}, {number.Short(3e-6), "3e-6"}, {number.Short(1.25e-4), "1.25e-4"},
		{number.Short(2500), "2500"}, {number.Short(1e9), "1e9"}, {number.Short(0), "0"},
		{number.Scientific(9.94e-7), "9.9e-7"}, {number.Scientific(math.NaN()), number.None}, {number.Scientific(math.Inf(1)), "∞"},
		{number.Compact(20000), "20k"}, {number.Compact(1.5e6), "1.5M"}, {number.Compact(0.1 + 0.2), "0.3"},
		{number.Times(3.64), "3.6×"}, {number.Times(120.4), "120×"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestStep(t *testing.T) {
	for _, c := range []struct{ from, down, up float64 }{
		{0.01, 0.005, 0.02}, {0.3, 0.2, 0.5}, {7, 5, 10}, {1e-12, 1e-12, 2e-12}, {1e12, 5e11, 1e12},
	} {
		if down, up := number.Step(c.from, -1), number.Step(c.from, 1); down != c.down || up != c.up {
			t.Errorf("from %g got %g and %g, want %g and %g", c.from, down, up, c.down, c.up)
		}
	}
}

func TestRefusalsNameTheValueAndTheFix(t *testing.T) {
	for text, want := range map[string]string{"0,01": "with a point", "NaN": "type a number", "fast": "type a number"} {
		if _, err := number.Parse("τ", text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), text) {
			t.Errorf("%s: got %v, want it to say %q", text, err, want)
		}
	}
	if n, err := number.ParseCount("the limit", "1e3", 1, 1000); n != 1000 || err != nil {
		t.Errorf("1e3 gave %d, %v", n, err)
	}
	if _, err := number.ParseCount("p", "1.5", 1, 9); err == nil {
		t.Error("1.5 passed as a whole number")
	}
}
