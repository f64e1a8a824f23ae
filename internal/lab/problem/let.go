package problem

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/linops"
)

// KeyLet is the setting that gives a formula's names their values.
const KeyLet = "let"

var letSetting = Setting{Key: KeyLet, Label: "Names", Placeholder: "NAME=VALUE", Repeated: true, Advanced: true, Parse: parseLets,
	Help: "give a name in the formula a number or a file's contents; repeat it for each"}.AsInput()

// lets are the values of names: each a number, or else a file.
type lets map[string]string

// splitLets reads a line "NAME=VALUE" for each name.
func splitLets(lines string) (lets, error) {
	all := lets{}
	for line := range strings.Lines(lines) {
		name, value, _ := strings.Cut(formula.Unquote(strings.TrimSpace(line)), "=")
		name, value = strings.TrimSpace(name), formula.Unquote(strings.TrimSpace(value))
		number, err := text.Number(value)
		_, withComma := setting.ParseNumber(strings.Replace(value, ",", ".", 1))
		switch {
		case value == "":
			return nil, errors.New("use NAME=NUMBER or NAME=FILE")
		case all[name] != "":
			return nil, fmt.Errorf("%s is given twice", name)
		case math.IsInf(unlimited(value), 0):
			value = setting.FormatNumber(unlimited(value))
		case errors.Is(err, text.ErrNotFinite):
			return nil, fmt.Errorf("%s %w", name, err)
		case err == nil:
			value = setting.FormatNumber(number)
		case withComma:
			return nil, fmt.Errorf("write %s with a decimal point", name)
		}
		if err := formula.CheckName(name); err != nil {
			return nil, err
		}
		all[name] = value
	}
	return all, nil
}

// unlimited reads a number that may be infinite. Anything else is NaN.
func unlimited(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func parseLets(lines string) (string, error) {
	all, err := splitLets(lines)
	return all.String(), err
}

func (s Spec) lets() lets {
	all, _ := splitLets(s.Set[KeyLet])
	return all
}

func (l lets) names() []string { return slices.Sorted(maps.Keys(l)) }

func (l lets) String() string {
	var lines []string
	for _, name := range l.names() {
		lines = append(lines, name+"="+l[name])
	}
	return strings.Join(lines, "\n")
}

// file returns the file that a name stands for, or nothing for a number.
func (l lets) file(name string) string {
	if !math.IsNaN(unlimited(l[name])) {
		return ""
	}
	return l[name]
}

// moved returns the names with each file's path changed.
func (l lets) moved(move func(path string) string) lets {
	out := lets{}
	for name, value := range l {
		if out[name] = value; l.file(name) != "" {
			out[name] = move(value)
		}
	}
	return out
}

// WithBeside is With for a setting from a lesson or a formula file, where beside
// says where the files that it names are. A repeated setting adds to those before it.
func (s Spec) WithBeside(key, value string, beside func(path string) string) (Spec, error) {
	if flag, _ := setting.Find(Flags(), key); flag.Path && value != "" {
		value = beside(value)
	} else if flag.Repeated && key != KeyLet && value != "" && s.Set[key] != "" {
		value = s.Set[key] + "\n" + value
	}
	if key != KeyLet {
		return s.With(key, value)
	}
	more, err := splitLets(cmp.Or(value, "\n"))
	if err != nil {
		return s, fmt.Errorf("let %s: %w", text.Quote(value), err)
	}
	all := s.lets()
	maps.Copy(all, more.moved(beside))
	return s.With(key, all.String())
}

// readNames reads the files that f uses: first those that go entry by entry with
// x, since they decide how far a kernel is reduced.
func (b *builder) readNames(f *formula.Formula) error {
	all, roles := b.Spec.lets(), f.Roles()
	names := all.names()
	slices.SortStableFunc(names, func(p, q string) int { return cmp.Compare(roles[p], roles[q]) })
	b.sizeIsFixed = b.Spec.fixesSize(f)
	if b.sizeIsFixed && b.Spec.source() == fromNames && b.Spec.Size() > 0 {
		b.note("--size is ignored, since a matrix, a scanner, an index or a shape fixes the size")
	}
	for _, name := range names {
		if _, taken := b.scope.Data[name]; taken {
			return fmt.Errorf("--let %s: %s has a %[1]s of its own; choose another name", name, b.Spec.Problem)
		}
		isNumber := all.file(name) == ""
		data, err := array.Number(unlimited(all[name])), error(nil)
		switch {
		case roles[name] == formula.Unused:
			if b.note("the formula does not use %s", name); !isNumber {
				b.scope.Unread = append(b.scope.Unread, name)
				continue
			}
		case isNumber:
		case roles[name] == formula.Matrix:
			data, err = b.readMatrixData(all[name])
		case roles[name] == formula.Kernel:
			var k input.Grid
			k, err = b.readKernel(all[name])
			data = asVector(k.Array)
		default:
			data, err = b.readEntries(all[name])
		}
		if err != nil {
			return err
		}
		b.provide(name, data)
	}
	return nil
}

// asVector takes an array of one row or one column as a vector.
func asVector(a array.Array) array.Array {
	if len(a.Shape) == 2 && slices.Min(a.Shape) == 1 {
		a.Shape, a.Row = linops.Shape{a.Size()}, a.Shape[0] == 1
	}
	return a
}

func (b *builder) readMatrixData(path string) (a array.Array, err error) {
	m, err := b.readMatrix(path, format.Options{DropMissing: b.Spec.isOn(dropMissingSetting.Key)})
	if err != nil {
		return a, err
	}
	a = array.Array{Layout: array.Of(m.Rows, m.Cols), MATLAB: m.ColumnMajor}
	if m.IsDense() || min(m.Rows, m.Cols) == 1 {
		a.Values = m.Dense().Values
	}
	if min(m.Rows, m.Cols) > 1 {
		a.Operator, err = input.Operator(m)
		b.columnNames = m.Names
	}
	return asVector(a), err
}

// readEntries reads data that goes entry by entry with x. Pictures are reduced
// together, and a stack of them keeps all its slices.
func (b *builder) readEntries(path string) (array.Array, error) {
	r := b.reading()
	r.Axes, r.VolumeSide, r.KeepVector = 0, 0, true
	r.Infinite, r.Complex, r.DropMissing = true, true, b.Spec.isOn(dropMissingSetting.Key)
	if b.sizeIsFixed {
		r.Side = 0
	}
	g, err := b.readGrid(path, r)
	plane := func(g *input.Grid) linops.Shape { return g.Full[len(g.Full)-2:] }
	switch {
	case err != nil:
		return array.Array{}, err
	case g.IsVector():
		return asVector(g.Array), nil
	case b.noteReduced(g) && b.first != nil && !slices.Equal(plane(b.first), plane(&g)):
		return array.Array{}, input.Mismatch(*b.first, g)
	case b.Spec.isOn(graySetting.Key):
		g = g.Gray()
	}
	b.first = cmp.Or(b.first, &g)
	if b.pictures = append(b.pictures, g); g.Complex { // its modulus has another range
		b.pictures[len(b.pictures)-1].Span = draw.Span{}
	}
	return g.Array, nil
}
