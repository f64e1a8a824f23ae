package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// ParseAxis reads a comma-separated list of values and ranges. A range is
// FROM:TO:COUNT, spaced logarithmically. Without COUNT it takes every p and
// seed, doublings of other whole numbers, and otherwise powers of ten. A range of
// relax, or one with an end that is not positive, is spaced evenly.
func ParseAxis(axis result.Axis, text string) ([]string, error) {
	var values []string
	seen := map[string]bool{}
	for _, item := range splitList(text) {
		more, err := parseItem(axis, strings.TrimSpace(item))
		if err != nil {
			if strings.HasPrefix(text, "0,") && !whole(axis) && slices.Contains(result.Axes, axis) {
				return nil, fmt.Errorf("%q is a list that starts with 0: write decimals with a point, as in 0.01", text)
			}
			return nil, err
		}
		for _, value := range more {
			if !seen[value] {
				values, seen[value] = append(values, value), true
			}
		}
		if len(values) > maxCells {
			return nil, errTooMany
		}
	}
	return values, nil
}

var errTooMany = fmt.Errorf("a sweep has at most %d cells: use fewer values", maxCells)

// splitList cuts at the commas that are outside brackets, so that a value may be a formula.
func splitList(text string) []string {
	items, depth := []string{""}, 0
	for _, r := range text {
		switch {
		case r == ',' && depth <= 0:
			items = append(items, "")
			continue
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		}
		items[len(items)-1] += string(r)
	}
	return items
}

// counted reports whether a range takes every whole number.
func counted(axis result.Axis) bool {
	return axis == result.P || axis == result.Seed || axis == result.MethodSeed
}

func whole(axis result.Axis) bool {
	flag, _ := axis.Flag()
	return counted(axis) || flag.Placeholder == "N"
}

// numeral matches what starts as a number or a range does.
var numeral = regexp.MustCompile(`^[-+]?\.?\d[-+.:\deE]*$`)

func parseItem(axis result.Axis, item string) ([]string, error) {
	if axis == result.Inner {
		if slices.ContainsFunc(solve.Inners(), func(c solve.Choice) bool { return c.Name == item }) {
			return []string{item}, nil
		}
		_, err := solve.Method{Preconditioner: solve.ADMM}.With(string(axis), item)
		return nil, cmp.Or(err, errors.New("an inner iterator's name is empty: write a list such as bcd,fista"))
	}
	if axis == result.Tau && item == "auto" {
		return []string{item}, nil
	}
	// A word is checked by the problem or the method that it is given to.
	if !slices.Contains(result.Axes, axis) && !axis.IsLet() && !numeral.MatchString(item) {
		if item == "" || strings.ContainsAny(item, "\r\n") {
			return nil, fmt.Errorf("%q is not a value: write a list with commas between, on one line", item)
		}
		return []string{item}, nil
	}
	parts := strings.Split(strings.Replace(item, "..", ":", 1), ":")
	if len(parts) > 3 {
		return nil, fmt.Errorf("%q is not a range: write FROM:TO or FROM:TO:COUNT", item)
	}
	var ends []float64
	for _, part := range parts[:min(len(parts), 2)] {
		end, err := parseNumber(axis, part)
		if err != nil {
			return nil, err
		}
		ends = append(ends, end)
	}
	switch len(parts) {
	case 1:
		return []string{spell(axis, ends[0], -1)}, nil
	case 2:
		return naturalRange(axis, ends[0], ends[1])
	}
	count, err := strconv.Atoi(parts[2])
	if err != nil || count < 2 || count > maxCells {
		return nil, fmt.Errorf("the count in %q is not allowed: use a whole number from 2 to %d", item, maxCells)
	}
	if axis == result.Relax || min(ends[0], ends[1]) <= 0 {
		return evenRange(axis, ends[0], ends[1], count), nil
	}
	return logRange(axis, ends[0], ends[1], count), nil
}

func parseNumber(axis result.Axis, text string) (float64, error) {
	const largestWhole, largest = 1e6, 1e100
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case !slices.Contains(result.Axes, axis):
		if err != nil || !(math.Abs(v) <= largest) || whole(axis) && (v != math.Trunc(v) || math.Abs(v) > 1<<53) {
			return 0, fmt.Errorf("%q is not a value of %s: use numbers, as in 1,2,5 or the range 1:5", text, axis)
		}
	case whole(axis) && (err != nil || v != math.Trunc(v) || v < 1 || v > largestWhole):
		return 0, fmt.Errorf("%q is not allowed: use whole numbers from 1 to %.0f, as in 1,2,4", text, largestWhole)
	case axis == result.Relax && (err != nil || !(v >= 1/largest && v < 2)):
		return 0, fmt.Errorf("%q is not allowed: use numbers between 0 and 2, as in 1,1.5 or the range 1:1.9", text)
	case err != nil || !(v >= 1/largest && v <= largest):
		return 0, fmt.Errorf("%q is not allowed: use positive numbers, as in 1,0.1 or the range 0.001:10", text)
	}
	return v, nil
}

// spell rounds v to so many figures, or not at all if that is negative.
func spell(axis result.Axis, v float64, figures int) string {
	if whole(axis) {
		return strconv.FormatFloat(math.Round(v)+0, 'f', 0, 64)
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', figures, 64), 64)
	return result.FormatSetting(v)
}

func naturalRange(axis result.Axis, from, to float64) ([]string, error) {
	if axis == result.Relax {
		return evenRange(axis, from, to, max(int(math.Round(10*math.Abs(to-from))), 1)+1), nil
	}
	if !counted(axis) && min(from, to) <= 0 {
		return nil, fmt.Errorf("the range %g:%g needs a count, as in %[1]g:%g:5", from, to)
	}
	if !counted(axis) {
		ratio := 10.0
		if whole(axis) {
			ratio = 2
		}
		steps := math.Round(math.Abs(math.Log(to/from)) / math.Log(ratio))
		return logRange(axis, from, to, max(int(steps), 1)+1), nil
	}
	if math.Abs(to-from) >= maxCells {
		return nil, errTooMany
	}
	var values []string
	for p := min(from, to); p <= max(from, to); p++ {
		values = append(values, spell(axis, p, -1))
	}
	return values, nil
}

func evenRange(axis result.Axis, from, to float64, count int) []string {
	const figures = 8
	values := []string{spell(axis, from, -1)}
	for i := 1; i < count-1; i++ {
		values = append(values, spell(axis, from+(to-from)*float64(i)/float64(count-1), figures))
	}
	return slices.Compact(append(values, spell(axis, to, -1)))
}

// logRange keeps its ends exact, and rounds the values between them to as few
// figures as keep the spacing even. Rounding also hides the last bits of
// math.Pow, so that all machines name the same cells.
func logRange(axis result.Axis, from, to float64, count int) []string {
	ratio := math.Pow(to/from, 1/float64(count-1))
	values := []string{spell(axis, from, -1)}
	for i := 1; i < count-1; i++ {
		values = append(values, spell(axis, from*math.Pow(ratio, float64(i)), figuresFor(ratio)))
	}
	return slices.Compact(append(values, spell(axis, to, -1)))
}

func figuresFor(ratio float64) int {
	step := max(math.Abs(math.Log(ratio)), 1e-9)
	return max(2, int(math.Ceil(1.6-math.Log10(step))))
}

// Refine returns values that zoom in on centre: from one neighbour to the other,
// three times as finely. At the end of an axis they reach as far beyond it.
// Words, such as auto, have no neighbours, and give nil.
func Refine(axis result.Axis, values []string, centre string) []string {
	middle, err := strconv.ParseFloat(centre, 64)
	if err != nil {
		return nil
	}
	ratio := math.Inf(1)
	for _, text := range values {
		if v, err := strconv.ParseFloat(text, 64); err == nil && v != middle {
			ratio = min(ratio, max(v/middle, middle/v))
		}
	}
	if math.IsInf(ratio, 1) {
		ratio = 10
	}
	const subdivisions = 3
	ratio = math.Pow(ratio, 1.0/subdivisions)
	var refined []string
	for i := -subdivisions; i <= subdivisions; i++ {
		value := spell(axis, middle*math.Pow(ratio, float64(i)), figuresFor(ratio))
		if i == 0 {
			value = centre
		}
		if _, err := parseNumber(axis, value); err == nil {
			refined = append(refined, value)
		}
	}
	if axis == result.Tau {
		slices.Reverse(refined) // as the map shows it
	}
	return slices.Compact(refined)
}

// Shift multiplies values of τ by ten, or for a negative direction divides them.
// It leaves them as they are at the end of what τ can be.
func Shift(taus []string, direction int) []string {
	shifted := slices.Clone(taus)
	for i, text := range taus {
		if tau, err := strconv.ParseFloat(text, 64); err == nil {
			shifted[i] = spell(result.Tau, tau*math.Pow10(direction), 12)
			if _, err := parseNumber(result.Tau, shifted[i]); err != nil {
				return taus
			}
		}
	}
	return shifted
}
