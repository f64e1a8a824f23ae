package setting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Parser checks a value and returns its usual spelling. Its error says what is
// allowed.
type Parser func(text string) (string, error)

// Parsers of numbers.
var (
	Positive    = number("a number above 0, from 1e-100 to 1e100", func(v float64) bool { return v >= 1e-100 && v <= 1e100 })
	NotNegative = number("a number from 0 up", func(v float64) bool { return v >= 0 })
	Finite      = number("a finite number", func(float64) bool { return true })
)

// NumberFrom accepts numbers from low to high.
func NumberFrom(low, high float64) Parser {
	return number(fmt.Sprintf("a number from %g to %g", low, high), func(v float64) bool { return v >= low && v <= high })
}

func number(allowed string, accept func(float64) bool) Parser {
	return func(text string) (string, error) {
		if v, ok := ParseNumber(text); ok && accept(v) {
			return FormatNumber(v), nil
		}
		if v, ok := ParseNumber(strings.Replace(text, ",", ".", 1)); ok && accept(v) {
			return "", fmt.Errorf("use %s with a decimal point, such as %s", allowed, FormatNumber(v))
		}
		return "", errors.New("use " + allowed)
	}
}

// WholeNumber accepts whole numbers from low to high.
func WholeNumber(low, high float64) Parser {
	return func(text string) (string, error) {
		v, ok := ParseNumber(text)
		if !ok || v != math.Trunc(v) || v < low || v > high {
			return "", fmt.Errorf("use a whole number from %.0f to %.0f", low, high)
		}
		return strconv.FormatInt(int64(v), 10), nil
	}
}

// AnyText accepts everything.
func AnyText(text string) (string, error) { return text, nil }

func choice(choices []string) Parser {
	return func(text string) (string, error) {
		if !slices.Contains(choices, text) {
			return "", errors.New("use " + Either(choices))
		}
		return text, nil
	}
}

// ParseNumber accepts finite numbers only.
func ParseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

// ParseNumbers reads a list of finite numbers.
func ParseNumbers(text, separator string) ([]float64, bool) {
	var values []float64
	for part := range strings.SplitSeq(text, separator) {
		v, ok := ParseNumber(part)
		if !ok {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}

// FormatNumber gives the fewest digits that read back exactly.
func FormatNumber(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// Either joins words as "a, b or c".
func Either(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
