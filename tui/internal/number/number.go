// Package number writes numbers for people to read, and reads the ones they type.
package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

// None stands where there is no number to show.
const None = "–"

// Short writes v with up to three significant digits: 0.01, 250, 3e-6.
func Short(v float64) string {
	if math.IsNaN(v) {
		return None
	}
	return text.Brief(v)
}

// Scientific writes v with two significant digits and an exponent: 9.9e-7.
func Scientific(v float64) string {
	switch {
	case math.IsNaN(v):
		return None
	case math.IsInf(v, 0):
		return "∞"
	case v == 0:
		return "0"
	}
	return trimExponent(strconv.FormatFloat(v, 'e', 1, 64))
}

func trimExponent(s string) string {
	mantissa, exponent, found := strings.Cut(s, "e")
	if !found {
		return s
	}
	n, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(n)
}

// Compact writes v in few cells, for an axis: 500, 20k, 1.5M.
func Compact(v float64) string {
	switch a := math.Abs(v); {
	case a >= 1e6 && a < 1e9:
		return strconv.FormatFloat(v/1e6, 'g', 6, 64) + "M"
	case a >= 1e4 && a < 1e6:
		return strconv.FormatFloat(v/1e3, 'g', 6, 64) + "k"
	case a >= 1e-3 && a < 1e4:
		return strconv.FormatFloat(v, 'g', 6, 64)
	}
	return Short(v)
}

// Seconds writes a duration given in seconds, with more decimals the shorter it is.
func Seconds(s float64) string {
	switch {
	case math.IsNaN(s):
		return None
	case s > 0 && s < 0.001:
		return Scientific(s)
	case s < 0.1:
		return fmt.Sprintf("%.4f", s)
	case s < 10:
		return fmt.Sprintf("%.3f", s)
	}
	return fmt.Sprintf("%.1f", s)
}

// Times writes a ratio: 3.6×, 120×.
func Times(ratio float64) string {
	if ratio < 9.95 {
		return fmt.Sprintf("%.1f×", ratio)
	}
	return fmt.Sprintf("%.0f×", ratio)
}

// Parse reads a finite number typed for the setting called name.
func Parse(name, typed string) (float64, error) {
	typed = strings.TrimSpace(typed)
	v, err := strconv.ParseFloat(typed, 64)
	switch {
	case err == nil && !math.IsNaN(v) && !math.IsInf(v, 0):
		return v, nil
	case strings.Contains(typed, ","):
		return 0, fmt.Errorf("%s is %q: write decimals with a point, as in 0.01", name, typed)
	}
	return 0, fmt.Errorf("%s is %q: type a number, such as 0.01 or 1e-3", name, typed)
}

// ParseCount reads a whole number from least to most.
func ParseCount(name, typed string, least, most int) (int, error) {
	v, err := Parse(name, typed)
	if err != nil || v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		return 0, fmt.Errorf("%s is %q: type a whole number from %d to %d", name, typed, least, most)
	}
	return int(v), nil
}

// Step returns the next value above (direction > 0) or below a positive v on
// the ladder …, 0.5, 1, 2, 3, 5, 10, …, which ends at 1e±12.
func Step(v float64, direction int) float64 {
	v = min(max(v, 1e-12), 1e12)
	decade := int(math.Floor(math.Log10(v)))
	below := v
	for e := decade - 1; e <= decade+2; e++ {
		for _, m := range []int{1, 2, 3, 5} {
			// Parsing gives the very number that typing it would.
			rung, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", m, e), 64)
			if rung < v*(1-1e-9) {
				below = rung
			} else if direction > 0 && rung > v*(1+1e-9) {
				return min(rung, 1e12)
			}
		}
	}
	return max(below, 1e-12)
}

// NextRung returns the rung of a rising ladder next to v in the given direction, or v at the end.
func NextRung(ladder []float64, v float64, direction int) float64 {
	below := v
	for _, rung := range ladder {
		if direction > 0 && rung > v {
			return rung
		}
		if direction < 0 && rung < v {
			below = rung
		}
	}
	return below
}
