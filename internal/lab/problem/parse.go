package problem

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/samples"
)

var (
	positive    = number("a number above 0, from 1e-100 to 1e100", func(v float64) bool { return v >= 1e-100 && v <= 1e100 })
	notNegative = number("a number from 0 up", func(v float64) bool { return v >= 0 })
	finite      = number("a finite number", func(float64) bool { return true })
)

func numberFrom(low, high float64) parser {
	return number(fmt.Sprintf("a number from %g to %g", low, high), func(v float64) bool { return v >= low && v <= high })
}

func number(allowed string, accept func(float64) bool) parser {
	return func(text string) (string, error) {
		if v, ok := parseNumber(text); ok && accept(v) {
			return formatNumber(v), nil
		}
		if v, ok := parseNumber(strings.Replace(text, ",", ".", 1)); ok && accept(v) {
			return "", fmt.Errorf("use %s with a decimal point, such as %s", allowed, formatNumber(v))
		}
		return "", errors.New("use " + allowed)
	}
}

func wholeNumber(low, high float64) parser {
	return func(text string) (string, error) {
		v, ok := parseNumber(text)
		if !ok || v != math.Trunc(v) || v < low || v > high {
			return "", fmt.Errorf("use a whole number from %.0f to %.0f", low, high)
		}
		return strconv.FormatInt(int64(v), 10), nil
	}
}

// largest is the value of --divide that stands for the input's largest magnitude.
const largest = "max"

func positiveOrMax(text string) (string, error) {
	if text == largest {
		return text, nil
	}
	return positive(text)
}

func anyText(text string) (string, error) { return text, nil }

func choice(choices []string) parser {
	return func(text string) (string, error) {
		if !slices.Contains(choices, text) {
			return "", errors.New("use " + either(choices))
		}
		return text, nil
	}
}

// parseNumber accepts finite numbers only.
func parseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

func parseNumbers(text, separator string) ([]float64, bool) {
	var values []float64
	for part := range strings.SplitSeq(text, separator) {
		v, ok := parseNumber(part)
		if !ok {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}

func formatNumber(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func colorOrAuto(text string) (string, error) {
	c, ok := parseColor(text)
	switch {
	case text == auto:
		return text, nil
	case !ok:
		return "", errors.New("use R,G,B with each from 0 to 1, #rrggbb or auto")
	}
	// #0000ff is spelt 0,0,1, but #102030 is kept.
	numbers := fmt.Sprintf("%g,%g,%g", c[0], c[1], c[2])
	if text[0] == '#' && len(text) < len(numbers) {
		return strings.ToLower(text), nil
	}
	return numbers, nil
}

func parseColor(text string) (samples.Color, bool) {
	if digits, isHex := strings.CutPrefix(text, "#"); isHex {
		b, err := hex.DecodeString(digits)
		if err != nil || len(b) != 3 {
			return samples.Color{}, false
		}
		return samples.Color{float64(b[0]) / 255, float64(b[1]) / 255, float64(b[2]) / 255}, true
	}
	v, ok := parseNumbers(text, ",")
	if !ok || len(v) != 3 || slices.Min(v) < 0 || slices.Max(v) > 1 {
		return samples.Color{}, false
	}
	return samples.Color(v), true
}

const maxViews = 100_000

func angles(text string) (string, error) {
	_, err := parseAngles(text)
	return strings.ReplaceAll(text, " ", ""), err
}

// parseAngles reads a list, or a range that ends at or before LAST.
func parseAngles(text string) ([]float64, error) {
	if list, ok := parseNumbers(text, ","); ok {
		return list, nil
	}
	parts, ok := parseNumbers(text, ":")
	if !ok || len(parts) != 3 {
		return nil, errors.New("use degrees as FIRST:STEP:LAST, such as 0:10:350, or as a list, such as 0,45,90")
	}
	first, step, last := parts[0], parts[1], parts[2]
	steps := math.Floor((last-first)/step + 1e-9) // so that rounding cannot drop LAST
	if !(steps >= 1 && steps < maxViews) {
		return nil, fmt.Errorf("FIRST:STEP:LAST must give 2 to %d views; the step goes in the middle", maxViews)
	}
	list := make([]float64, int(steps)+1)
	for i := range list {
		list[i] = first + float64(i)*step
	}
	return list, nil
}
