package text

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The ways in which Number fails. Each reads on from the quoted text.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrNotFinite = errors.New("is not a finite number")
)

var (
	respell = strings.NewReplacer("−", "-", "D", "e", "d", "e", "Q", "e", "q", "e")
	// Fortran drops the letter from an exponent of three digits: 0.1234-105.
	bareExponent = regexp.MustCompile(`^([+-]?\d*\.\d+)([+-]\d{3})$`)
)

// Number reads a finite decimal number with a point, as C or Fortran prints it.
func Number(s string) (float64, error) {
	value, err := Float(s)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, ErrNotFinite
	}
	return value, err
}

// Float is Number, but also reads infinities and NaN.
func Float(s string) (float64, error) {
	value, err := strconv.ParseFloat(s, 64)
	if err != nil {
		value, err = strconv.ParseFloat(bareExponent.ReplaceAllString(respell.Replace(s), "${1}e${2}"), 64)
	}
	switch {
	case err != nil && strings.EqualFold(s, "-nan"):
		return math.NaN(), nil
	case errors.Is(err, strconv.ErrRange):
		return 0, ErrNotFinite
	case err != nil, isGoLiteral(s):
		return 0, ErrNotNumber
	}
	return value, nil
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

// Short writes x as people do, 1e-6 and not 1e-06, to so many significant
// digits. With −1 it takes as many as read back exactly.
func Short(x float64, digits int) string {
	return shortExponent.Replace(strconv.FormatFloat(x, 'g', digits, 64))
}

// isGoLiteral spots 0x1p4 and 1_000, which strconv takes and no data file means.
func isGoLiteral(s string) bool {
	for i := range len(s) {
		if s[i] == '_' || s[i]|0x20 == 'x' {
			return true
		}
	}
	return false
}
