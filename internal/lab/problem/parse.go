package problem

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
)

// largest is the value of --divide that stands for the input's largest magnitude.
const largest = "max"

func positiveOrMax(text string) (string, error) {
	if text == largest {
		return text, nil
	}
	return setting.Positive(text)
}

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
	v, ok := setting.ParseNumbers(text, ",")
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
	if list, ok := setting.ParseNumbers(text, ","); ok {
		return list, nil
	}
	parts, ok := setting.ParseNumbers(text, ":")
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
