package solve

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/solve/internal/terms"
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

func (k numberKey) allows(v float64) bool { return terms.InRange(v) && (k.name != "relax" || v < 2) }

var numberKeys = []numberKey{
	{"tau", "auto, or " + wantPositive, func(m *Method) *float64 { return &m.Tau }},
	{"innertol", wantPositive, func(m *Method) *float64 { return &m.InnerTol }},
	{"ridge", "0, or " + wantPositive, func(m *Method) *float64 { return &m.Ridge }},
	{"overstep", wantPositive, func(m *Method) *float64 { return &m.Overstep }},
	{"relax", "a number between 0 and 2", func(m *Method) *float64 { return &m.Relax }},
	{"accel", "0, or " + wantPositive, func(m *Method) *float64 { return &m.Accel }},
}

// Setting is one key=value of a method's name.
type Setting struct{ Key, Value string }

// Settings returns what the method's name says after its preconditioner, in order.
func (m Method) Settings() []Setting {
	m = m.Normalized()
	var settings []Setting
	add := func(shown bool, key, value string) {
		if shown {
			settings = append(settings, Setting{key, value})
		}
	}
	add(m.Inner != "", "inner", string(m.Inner))
	add(m.tunesTau(), "tau", "auto")
	add(m.Tau != 0, "tau", formatNumber(m.Tau))
	add(m.P != 0, "p", strconv.Itoa(m.P))
	for _, key := range numberKeys[1:] {
		add(*key.field(&m) != 0, key.name, formatNumber(*key.field(&m)))
	}
	add(m.Restart != "", "restart", string(m.Restart))
	add(m.Form != FormPDHG, "form", string(m.Form))
	return settings
}

// String returns the method's name, such as "admm:inner=bcd,tau=0.01,p=1",
// which [ParseMethod] reads back.
func (m Method) String() string { return JoinName(m.Preconditioner, m.Settings()) }

// JoinName writes PRECONDITIONER[:key=value,…].
func JoinName(p Preconditioner, settings []Setting) string {
	name, separator := string(p), ":"
	for _, s := range settings {
		name, separator = name+separator+s.Key+"="+s.Value, ","
	}
	return name
}

// SplitName undoes [JoinName]. It checks nothing and fills in no default, so it also
// reads the names of a later release.
func SplitName(text string) (Preconditioner, []Setting) {
	name, list, _ := strings.Cut(text, ":")
	var settings []Setting
	for setting := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		key, value, _ := strings.Cut(setting, "=")
		settings = append(settings, Setting{strings.TrimSpace(key), strings.TrimSpace(value)})
	}
	return Preconditioner(strings.TrimSpace(name)), settings
}

// With returns m with one setting changed, as [ParseMethod] would read it.
func (m Method) With(key, value string) (Method, error) {
	if err := m.set(key, value); err != nil {
		return Method{}, err
	}
	return m.finish([]string{key})
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

func formatNumber(v float64) string {
	return shortExponent.Replace(strconv.FormatFloat(v, 'g', -1, 64))
}

var decimalComma = regexp.MustCompile(`(\w+)=(\d+),(\d[\deE+-]*)(?:,|$)`)

// ParseMethod reads PRECONDITIONER[:key=value,…] and returns it normalized. The
// keys are inner, tau, p, innertol, ridge, overstep, relax, accel, restart and form.
func ParseMethod(text string) (Method, error) {
	name, settings := SplitName(text)
	m := Method{Preconditioner: name}
	if err := m.checkSettings(); err != nil {
		return Method{}, err
	}
	if found := decimalComma.FindStringSubmatch(text); found != nil {
		key, whole, fraction := found[1], found[2], found[3]
		if key == "p" {
			return Method{}, fmt.Errorf("p=%s,%s is not allowed: use %s", whole, fraction, wantP)
		}
		return Method{}, fmt.Errorf("%s=%s,%s has a comma, which separates settings: write one number with a point, as in %s.%s", key, whole, fraction, whole, fraction)
	}
	var keys []string
	for _, setting := range settings {
		key, value := setting.Key, setting.Value
		if value == "" {
			return Method{}, fmt.Errorf("%q has no value: write key=value, as in tau=0.01", key)
		}
		if slices.Contains(keys, key) {
			return Method{}, fmt.Errorf("%s is set twice: give it once", key)
		}
		keys = append(keys, key)
		if err := m.set(key, value); err != nil {
			return Method{}, err
		}
	}
	return m.finish(keys)
}

// finish checks a method whose keys have just been set.
func (m Method) finish(keys []string) (Method, error) {
	if err := cmp.Or(m.checkSettings(), m.checkKeysApply(keys), m.Normalized().checkCombination()); err != nil {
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
	case "restart":
		if m.Restart = Restart(value); value == "none" {
			m.Restart = ""
		}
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
		return fmt.Errorf("unknown setting %q: use inner, tau, p, innertol, ridge, overstep, relax, accel, restart or form", key)
	}
	if key == "tau" && value == "auto" {
		m.Tau = AutoTau
		return nil
	}
	v, err := strconv.ParseFloat(value, 64)
	if allowed := numberKeys[at].allows(v) || (key == "ridge" || key == "accel") && v == 0; err != nil || !allowed {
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
		case key == "inner" && !pair.HasInner && pair.HasP:
			return fmt.Errorf("%s always visits blocks: leave out inner", m.Preconditioner)
		case (key == "inner" || key == "p") && !pair.HasP:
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
