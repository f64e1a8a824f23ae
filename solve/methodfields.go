package solve

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/solve/internal/terms"
)

// field reads and writes one member of a Method.
type field struct {
	get     func(*Method) string // "" if it is not set
	set     func(m *Method, text string) (ok bool)
	clear   func(*Method)
	want    string // what set takes
	integer bool
}

// word is a member that holds its own spelling, or "" for the word unset.
func word[T ~string](member func(*Method) *T, unset string) field {
	return field{
		clear: func(m *Method) { *member(m) = "" },
		get: func(m *Method) string {
			if text := string(*member(m)); text != unset {
				return text
			}
			return ""
		},
		set: func(m *Method, text string) bool {
			if *member(m) = T(text); text == unset {
				*member(m) = ""
			}
			return true
		},
	}
}

func number(member func(*Method) *float64, want string, allows func(float64) bool) field {
	return field{
		want: want, clear: func(m *Method) { *member(m) = 0 },
		get: func(m *Method) string {
			if *member(m) == 0 {
				return ""
			}
			return formatNumber(*member(m))
		},
		set: func(m *Method, text string) bool {
			v, err := strconv.ParseFloat(text, 64)
			*member(m) = v
			return err == nil && allows(v)
		},
	}
}

func zeroOrInRange(v float64) bool { return v == 0 || terms.InRange(v) }

func whole(member func(*Method) *int, least, most int) field {
	return field{
		want: fmt.Sprintf("a whole number from %d to %d", least, most), integer: true, clear: func(m *Method) { *member(m) = 0 },
		get: func(m *Method) string {
			if *member(m) == 0 {
				return ""
			}
			return strconv.Itoa(*member(m))
		},
		set: func(m *Method, text string) bool {
			v, err := strconv.Atoi(text)
			*member(m) = v
			return err == nil && v >= least && v <= most
		},
	}
}

// positiveOrAuto is a number that is automatic at one value.
func positiveOrAuto(member func(*Method) *float64, automatic float64) field {
	plain := number(member, "auto, or "+wantPositive, terms.InRange)
	f := plain
	f.get = func(m *Method) string {
		if *member(m) == automatic {
			return auto
		}
		return plain.get(m)
	}
	f.set = func(m *Method, text string) bool {
		*member(m) = automatic
		return text == auto || plain.set(m, text)
	}
	return f
}

var (
	tauField     = positiveOrAuto(func(m *Method) *float64 { return &m.Tau }, AutoTau)
	balanceField = positiveOrAuto(func(m *Method) *float64 { return &m.Balance }, AutoBalance)
)

var alphaField = field{
	want: "a number from 0 to 2", clear: func(m *Method) { m.Alpha = 0 },
	get: func(m *Method) string {
		switch m.Alpha {
		case 0:
			return ""
		case ZeroAlpha:
			return "0"
		}
		return formatNumber(m.Alpha)
	},
	set: func(m *Method, text string) bool {
		v, err := strconv.ParseFloat(text, 64)
		m.Alpha = max(v, ZeroAlpha)
		return err == nil && v >= 0 && v <= 2
	},
}

var coldField = field{
	clear: func(m *Method) { m.Cold = false },
	get: func(m *Method) string {
		if m.Cold {
			return "off"
		}
		return ""
	},
	set: func(m *Method, text string) bool {
		m.Cold = text == "off"
		return true
	},
}

var m2Field = func() field {
	f := word(func(m *Method) *string { return &m.M2 }, auto)
	store := f.set
	f.want = "scalar, diagonal or gram for each term, joined by +, as in scalar+gram"
	f.set = func(m *Method, text string) bool {
		unknown := func(w string) bool { return w != m2Scalar && w != m2Diagonal && w != m2Gram }
		return store(m, text) && (text == auto || !slices.ContainsFunc(strings.Split(text, "+"), unknown))
	}
	return f
}()
