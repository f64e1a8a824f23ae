package export

import (
	"math"
	"strconv"

	"github.com/saddle/saddle/internal/lab/result"
)

// Cost is what a run needed to reach the tolerance: a number, a lower bound
// such as ">2000", or a status such as "diverged".
func Cost(r result.Run, m result.Metric) string { return CostText(m.CostOf(r), m) }

// CostText is Cost for any cost. With no run it is "-".
func CostText(c result.Cost, m result.Metric) string {
	switch {
	case c.Status == "" && c.Amount == 0:
		return "-"
	case c.Solved(), math.IsNaN(c.Amount):
		return Amount(c.Amount, m)
	case result.Unreachable(c.Status):
		return string(c.Status)
	}
	return ">" + Amount(c.Amount, m)
}

// Duration writes seconds with a unit, in few characters.
func Duration(seconds result.Number) string {
	if seconds < 0.9995 {
		return Amount(1000*float64(seconds), result.Seconds) + " ms"
	}
	return Amount(float64(seconds), result.Seconds) + " s"
}

// Amount writes iterations in full, seconds to three figures, and under 100 passes to a tenth.
func Amount(x float64, m result.Metric) string {
	decimals := 0
	if m == result.Seconds && x > 0 {
		decimals = min(max(2-int(math.Floor(math.Log10(x*1.0005))), 0), 6)
	}
	if m == result.Passes && x < 99.95 && x != math.Trunc(x) {
		decimals = 1
	}
	return number(result.Number(x), 'f', decimals)
}

func number(n result.Number, format byte, precision int) string {
	if !n.Finite() {
		return "-"
	}
	return strconv.FormatFloat(float64(n), format, precision, 64)
}

// SpeedUp says how many times cheaper run is than baseline, as "3.6×", or as
// ">3.6×" if the baseline has yet to arrive. It is empty if nothing follows.
func SpeedUp(baseline, run result.Run, m result.Metric) string {
	ratio := m.Of(baseline) / m.Of(run)
	if !run.Converged() || result.Unreachable(baseline.Status) || baseline.Cell == run.Cell ||
		baseline.Tol != nil || run.Tol != nil || !(ratio > 0) || math.IsInf(ratio, 0) {
		return ""
	}
	text := strconv.FormatFloat(ratio, 'f', 1, 64) + "×"
	if ratio < 0.95 {
		text = strconv.FormatFloat(ratio, 'g', 2, 64) + "×"
	}
	if !baseline.Converged() {
		return ">" + text
	}
	return text
}
