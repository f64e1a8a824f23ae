package solve

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Setting is one key=value of a method's name.
type Setting struct{ Key, Value string }

// Settings returns what the method's name says after its preconditioner, in order.
func (m Method) Settings() []Setting {
	m = m.Normalized()
	var settings []Setting
	for _, key := range methodKeys {
		if value := key.get(&m); value != "" && !key.isIdle(m) {
			settings = append(settings, Setting{key.Name, value})
		}
	}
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

// ParseMethod reads PRECONDITIONER[:key=value,…] and returns it normalized. [Keys]
// lists the keys.
func ParseMethod(text string) (Method, error) {
	name, settings := SplitName(text)
	m := Method{Preconditioner: name}
	if err := m.checkSettings(); err != nil {
		return Method{}, err
	}
	if found := decimalComma.FindStringSubmatch(text); found != nil {
		key, whole, fraction := found[1], found[2], found[3]
		if entry, known := findKey(key); known && entry.integer {
			return Method{}, entry.refuse(whole + "," + fraction)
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
	entry, known := findKey(key)
	if !known {
		var all []string
		for _, k := range methodKeys {
			all = append(all, k.Name)
		}
		return fmt.Errorf("unknown setting %q: use %s", key, alternatives(all))
	}
	return entry.parse(m, value)
}

// checkKeysApply refuses a setting that would silently have no effect.
func (m Method) checkKeysApply(keys []string) error {
	m = m.Normalized()
	for _, key := range keys {
		if entry, _ := findKey(key); entry.isIdle(m) {
			return errors.New(entry.idle(m))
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

func choiceNames(choices []Choice) []string {
	list := make([]string, len(choices))
	for i, choice := range choices {
		list[i] = choice.Name
	}
	return list
}

// alternatives writes "a, b or c".
func alternatives(list []string) string {
	last := len(list) - 1
	if last == 0 {
		return list[0]
	}
	return strings.Join(list[:last], ", ") + " or " + list[last]
}
