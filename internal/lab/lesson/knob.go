package lesson

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

const (
	maxKnobs      = 3
	maxKnobValues = 9
	maxPositions  = 100
)

// Knob is a setting that the student turns.
type Knob struct {
	Name   string
	Labels []string  // the values as they were written
	Values []float64 // rising; for words, their indices among all the lesson's words
	Start  int       // an index of Values

	words  bool
	stride int // between the positions at which only this knob differs, by one value
}

// Index returns the index of the knob's value at a position.
func (k Knob) Index(at int) int { return at / k.stride % len(k.Values) }

// With returns the position that at becomes when the knob takes its value with that index.
func (k Knob) With(at, index int) int { return at + (index-k.Index(at))*k.stride }

// Label returns the knob's value at a position, as it was written.
func (k Knob) Label(at int) string { return k.Labels[k.Index(at)] }

// find returns the index of a value, or −1. A number may be spelt in another way.
func (k Knob) find(label string) int {
	if value, err := text.Number(label); err == nil && !k.words {
		return slices.Index(k.Values, value)
	}
	return slices.Index(k.Labels, label)
}

// Knobs are all of a lesson's. A position numbers one value of each, from 0.
type Knobs []Knob

// Start returns the position at which a lesson begins.
func (ks Knobs) Start() (at int) {
	for _, k := range ks {
		at = k.With(at, k.Start)
	}
	return at
}

// Setting names a position, as in "τ = 0.1, p = 2".
func (ks Knobs) Setting(at int) string {
	var parts []string
	for _, k := range ks {
		parts = append(parts, k.Name+" = "+k.Label(at))
	}
	return strings.Join(parts, ", ")
}

func (ks Knobs) positions() int {
	count := 1
	for _, k := range ks {
		count *= len(k.Values)
	}
	return count
}

func (ks Knobs) index(name string) int {
	return slices.IndexFunc(ks, func(k Knob) bool { return k.Name == name })
}

func (ks Knobs) names() string {
	var names []string
	for _, k := range ks {
		names = append(names, k.Name)
	}
	return strings.Join(names, ", ")
}

// addKnob keeps the name even of a knob whose values are wrong, so that its uses are no further mistakes.
func (l *Lesson) addKnob(name, list string) error {
	k := Knob{Name: name, stride: l.Knobs.positions()}
	err := l.parseValues(&k, list)
	switch {
	case err == nil && len(l.Knobs) == maxKnobs:
		err = fmt.Errorf("a lesson has at most %d knobs: remove one", maxKnobs)
	case err == nil && k.stride*len(k.Values) > maxPositions:
		err = fmt.Errorf("the knobs have %d positions between them, and all are measured: keep to %d", k.stride*len(k.Values), maxPositions)
	}
	if err != nil {
		k.Labels, k.Values, k.Start, l.badKnob = []string{"1"}, []float64{1}, 0, true
	}
	l.Knobs = append(l.Knobs, k)
	return err
}

func (l *Lesson) parseValues(k *Knob, list string) error {
	marked := 0
	for i, label := range strings.Fields(list) {
		label = strings.TrimSuffix(label, ",")
		if inner, ok := strings.CutPrefix(label, "["); ok && strings.HasSuffix(inner, "]") {
			label, k.Start, marked = strings.TrimSuffix(inner, "]"), i, marked+1
		}
		if i == 0 {
			k.words = l.version >= 3 && namePattern.MatchString(label)
		}
		parse := k.number
		if k.words {
			parse = func(word string) (float64, error) { return l.word(k, word) }
		}
		value, err := parse(label)
		if err != nil {
			return err
		}
		k.Labels, k.Values = append(k.Labels, label), append(k.Values, value)
	}
	switch {
	case len(k.Values) < 2 || len(k.Values) > maxKnobValues:
		return fmt.Errorf("a knob has from 2 to %d values, not %d", maxKnobValues, len(k.Values))
	case marked > 1:
		return errors.New("put brackets round one value only, the one that the knob starts at")
	}
	return nil
}

// number reads the knob's next value.
func (k *Knob) number(label string) (float64, error) {
	value, err := text.Number(label)
	if err != nil {
		return 0, fmt.Errorf("%s %w: list the knob's values with spaces between and a decimal point, as in 0.01 [0.1] 1", text.Quote(label), err)
	}
	if last := len(k.Values) - 1; last >= 0 && value <= k.Values[last] {
		return 0, fmt.Errorf("%s comes after %s: list the knob's values from least to greatest", label, k.Labels[last])
	}
	return value, nil
}

// word reads the next value of a knob of words, which it may share with other knobs.
func (l *Lesson) word(k *Knob, word string) (float64, error) {
	if word == k.Name || slices.Contains(k.Labels, word) {
		return 0, fmt.Errorf("this knob has %s twice: remove one", word)
	}
	if !slices.Contains(l.words, word) {
		if err := l.checkName(word); err != nil {
			return 0, err
		}
		l.words = append(l.words, word)
	}
	return float64(slices.Index(l.words, word)), nil
}

// turn is one knob at one of its values, both as indices.
type turn struct{ knob, index int }

// parseTurn reads "NAME = VALUE", or a value of the first knob.
func (l *Lesson) parseTurn(source string) (turn, error) {
	t, label := turn{}, source
	if name, value, named := strings.Cut(source, "="); named {
		if t.knob, label = l.Knobs.index(strings.TrimSpace(name)), value; t.knob < 0 {
			return turn{}, fmt.Errorf("a knob's name (%s)", l.Knobs.names())
		}
	}
	k := l.Knobs[t.knob]
	if t.index = k.find(strings.TrimSpace(label)); t.index >= 0 {
		return t, nil
	}
	if l.badKnob {
		return turn{}, nil
	}
	return turn{}, fmt.Errorf("one of the knob's values (%s)", strings.Join(k.Labels, " "))
}

// arrive returns the position that at becomes on coming to a page.
func (l *Lesson) arrive(p Page, at int) int {
	for _, t := range p.turns {
		at = l.Knobs[t.knob].With(at, t.index)
	}
	return l.allow(p, at)
}

// allow puts each knob that does not turn on a page back to its start.
func (l *Lesson) allow(p Page, at int) int {
	for i, k := range l.Knobs {
		if !p.MayTurn || !slices.Contains(p.Knobs, i) {
			at = k.With(at, k.Start)
		}
	}
	return at
}

// reach returns the positions at which a page can be seen.
func (l *Lesson) reach(p Page) []int {
	var reached []int
	for at := range l.Knobs.positions() {
		if l.allow(p, at) == at {
			reached = append(reached, at)
		}
	}
	return reached
}
