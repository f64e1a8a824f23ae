package result

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/problem"
)

// Variant is one of the problems of a sweep: the file's own or a suite's, with
// some settings changed. Zero values change nothing.
type Variant struct {
	Problem string  `json:"problem,omitempty"` // the name of a suite's entry
	Lambda  float64 `json:"lambda,omitempty"`
	Size    int     `json:"size,omitempty"`
	Vary    Changes `json:"vary,omitempty"` // on any other axis
}

// Changes has a line AXIS=VALUE for each axis, in order. It is text so that
// cells can be compared, and an object in JSON.
type Changes string

func changesOf(values map[Axis]string) Changes {
	var lines strings.Builder
	for _, a := range slices.Sorted(maps.Keys(values)) {
		if values[a] != "" {
			lines.WriteString(string(a) + "=" + values[a] + "\n")
		}
	}
	return Changes(lines.String())
}

func (c Changes) all(yield func(Axis, string) bool) {
	for line := range strings.Lines(string(c)) {
		if a, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "="); !yield(Axis(a), value) {
			return
		}
	}
}

// MarshalJSON implements json.Marshaler.
func (c Changes) MarshalJSON() ([]byte, error) { return json.Marshal(maps.Collect(c.all)) }

// UnmarshalJSON implements json.Unmarshaler.
func (c *Changes) UnmarshalJSON(data []byte) error {
	var values map[Axis]string
	if err := json.Unmarshal(data, &values); err != nil {
		return err
	}
	if *c = changesOf(values); !maps.Equal(maps.Collect(c.all), values) {
		return errors.New("a varied setting is malformed")
	}
	return nil
}

// Value is the variant's place on an axis, or "" if it has none.
func (v Variant) Value(axis Axis) string {
	switch {
	case axis == Lambda && v.Lambda != 0:
		return FormatSetting(v.Lambda)
	case axis == Size && v.Size != 0:
		return strconv.Itoa(v.Size)
	}
	for a, value := range v.Vary.all {
		if a == axis {
			return value
		}
	}
	return ""
}

// With returns the variant at another place on an axis, or with "" at none.
func (v Variant) With(axis Axis, value string) Variant {
	switch {
	case axis == Lambda:
		v.Lambda, _ = strconv.ParseFloat(value, 64)
	case axis == Size:
		v.Size, _ = strconv.Atoi(value)
	case value != v.Value(axis):
		values := maps.Collect(v.Vary.all)
		values[axis] = value
		v.Vary = changesOf(values)
	}
	return v
}

// axes lists those on which the variant has a place.
func (v Variant) axes() []Axis {
	axes := slices.DeleteFunc([]Axis{Lambda, Size}, func(a Axis) bool { return v.Value(a) == "" })
	for a := range v.Vary.all {
		axes = append(axes, a)
	}
	return axes
}

// String names the variant, as in "λ=2 size=64". It is empty for no change.
func (v Variant) String() string {
	parts := []string{v.Problem}
	for _, a := range v.axes() {
		parts = append(parts, a.Symbol()+"="+v.Value(a))
	}
	return words(parts...)
}

// Compare orders variants by problem, by size, by their other changes, then by λ.
func (v Variant) Compare(w Variant) int {
	order := cmp.Or(cmp.Compare(v.Problem, w.Problem), cmp.Compare(v.Size, w.Size))
	if order == 0 && v.Vary != w.Vary {
		axes := slices.Concat(slices.Collect(maps.Keys(maps.Collect(v.Vary.all))), slices.Collect(maps.Keys(maps.Collect(w.Vary.all))))
		slices.Sort(axes)
		for _, a := range axes {
			order = cmp.Or(order, compareOn(a, v.Value(a), w.Value(a)))
		}
	}
	return cmp.Or(order, cmp.Compare(v.Lambda, w.Lambda))
}

// Apply returns a problem with the variant's changes.
func (v Variant) Apply(spec problem.Spec) (problem.Spec, error) {
	// Twice, since one setting may apply only once another is set.
	for _, last := range []bool{false, true} {
		for _, a := range v.axes() {
			key, value := string(a), v.Value(a)
			if a.IsLet() {
				key, value = problem.KeyLet, a.Name()+"="+value
			}
			changed, err := spec.WithBeside(key, value, func(path string) string { return path })
			if key == problem.KeySample {
				changed, err = spec.OnSample(value)
			}
			if err == nil {
				spec = changed
			} else if last {
				return spec, err
			}
		}
	}
	return spec, spec.Validate()
}
