package text

import (
	"math"
	"strconv"
	"strings"
)

// Brief writes x for a label, with up to three significant digits: 0.01, 2500, 3e-4.
func Brief(x float64) string {
	switch a := math.Abs(x); {
	case a >= 1000 && a < 1e5:
		return strconv.FormatFloat(x, 'f', 0, 64)
	case a < 1e-3 && a > 0:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 2, 64), "e")
		return shortExponent.Replace(strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + exponent)
	}
	return Short(x, 3)
}
