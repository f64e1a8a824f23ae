package solve

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// numberKey is a setting whose value is a real number.
type numberKey struct {
	name, want string
	field      func(*Method) *float64
}

const (
	wantP        = "a whole number from 1 to 1000000"
	wantPositive = "a positive number from 1e-100 to 1e100"
)

var numberKeys = []numberKey{
	{"tau", "auto, or " + wantPositive, func(m *Method) *float64 { return &m.Tau }},
	{"innertol", wantPositive, func(m *Method) *float64 { return &m.InnerTol }},
	{"ridge", "0, or " + wantPositive, func(m *Method) *float64 { return &m.Ridge }},
	{"overstep", wantPositive, func(m *Method) *float64 { return &m.Overstep }},
}

// String returns the method's name, such as "admm:inner=bcd,tau=0.01,p=1",
// which [ParseMethod] reads back.
func (m Method) String() string {
	m = m.Normalized()
	var settings []string
	add := func(shown bool, key, value string) {
		if shown {
			settings = append(settings, key+"="+value)
		}
	}
	add(m.Inner != "", "inner", string(m.Inner))
	add(m.tunesTau(), "tau", "auto")
	add(m.Tau != 0, "tau", formatNumber(m.Tau))
	add(m.P != 0, "p", strconv.Itoa(m.P))
	add(m.InnerTol != 0, "innertol", formatNumber(m.InnerTol))
	add(m.Ridge != 0, "ridge", formatNumber(m.Ridge))
	add(m.Overstep != 0, "overstep", formatNumber(m.Overstep))
	add(m.Form != FormPDHG, "form", string(m.Form))
	if settings == nil {
		return string(m.Preconditioner)
	}
	return string(m.Preconditioner) + ":" + strings.Join(settings, ",")
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

func formatNumber(v float64) string {
	return shortExponent.Replace(strconv.FormatFloat(v, 'g', -1, 64))
}

var decimalComma = regexp.MustCompile(`(\w+)=(\d+),(\d[\deE+-]*)(?:,|$)`)

// ParseMethod reads PRECONDITIONER[:key=value,…] and returns it normalized. The
// keys are inner, tau, p, innertol, ridge, overstep and form.
func ParseMethod(text string) (Method, error) {
	name, list, _ := strings.Cut(text, ":")
	m := Method{Preconditioner: Preconditioner(strings.TrimSpace(name))}
	if err := m.checkSettings(); err != nil {
		return Method{}, err
	}
	if found := decimalComma.FindStringSubmatch(list); found != nil {
		key, whole, fraction := found[1], found[2], found[3]
		if key == "p" {
			return Method{}, fmt.Errorf("p=%s,%s is not allowed: use %s", whole, fraction, wantP)
		}
		return Method{}, fmt.Errorf("%s=%s,%s has a comma, which separates settings: write one number with a point, as in %s.%s", key, whole, fraction, whole, fraction)
	}
	var keys []string
	for setting := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		key, value, _ := strings.Cut(setting, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		if value == "" {
			return Method{}, fmt.Errorf("%q has no value: write key=value, as in tau=0.01", setting)
		}
		if slices.Contains(keys, key) {
			return Method{}, fmt.Errorf("%s is set twice: give it once", key)
		}
		keys = append(keys, key)
		if err := m.set(key, value); err != nil {
			return Method{}, err
		}
	}
	if err := m.checkSettings(); err != nil {
		return Method{}, err
	}
	if err := m.checkKeysApply(keys); err != nil {
		return Method{}, err
	}
	return m.Normalized(), nil
}

func (m *Method) set(key, value string) error {
	switch key {
	case "inner":
		m.Inner = Inner(value)
		return nil
	case "form":
		m.Form = Form(value)
		return nil
	case "p":
		p, err := strconv.Atoi(value)
		if err != nil || p < 1 {
			return fmt.Errorf("p=%s is not allowed: use %s", quoteIfOdd(value), wantP)
		}
		m.P = p
		return nil
	}
	at := slices.IndexFunc(numberKeys, func(k numberKey) bool { return k.name == key })
	if at < 0 {
		return fmt.Errorf("unknown setting %q: use inner, tau, p, innertol, ridge, overstep or form", key)
	}
	if key == "tau" && value == "auto" {
		return nil
	}
	v, err := strconv.ParseFloat(value, 64)
	if allowed := inRange(v) || key == "ridge" && v == 0; err != nil || !allowed {
		return fmt.Errorf("%s=%s is not allowed: use %s", key, quoteIfOdd(value), numberKeys[at].want)
	}
	*numberKeys[at].field(m) = v
	return nil
}

// checkKeysApply refuses a setting that would silently have no effect.
func (m Method) checkKeysApply(keys []string) error {
	pair, _ := findPreconditioner(m.Preconditioner)
	for _, key := range keys {
		switch {
		case key == "tau" && !pair.HasTau:
			return fmt.Errorf("%s takes its steps from A and has no τ: leave out tau", m.Preconditioner)
		case (key == "inner" || key == "p") && !pair.HasInner:
			return fmt.Errorf("%s solves its z-step in closed form and has no inner iterations: leave out %s", m.Preconditioner, key)
		case key == "p" && m.Inner == Exact:
			return fmt.Errorf("inner=%s runs to a tolerance, not p times: leave out p, or use inner=%s", Exact, FISTA)
		case key == "innertol" && m.Inner != Exact:
			return fmt.Errorf("innertol is where inner=%s stops: leave it out for other iterators", Exact)
		}
	}
	return nil
}

// quoteIfOdd keeps control characters in a user's text out of messages.
func quoteIfOdd(text string) string {
	if quoted := strconv.Quote(text); quoted[1:len(quoted)-1] != text {
		return quoted
	}
	return text
}

func names(choices []Choice) string {
	list := make([]string, len(choices))
	for i, choice := range choices {
		list[i] = choice.Name
	}
	last := len(list) - 1
	return strings.Join(list[:last], ", ") + " or " + list[last]
}
