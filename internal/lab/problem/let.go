package problem

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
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
	if _, isNumber := setting.ParseNumber(l[name]); isNumber {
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
// says where the files that it names are. A let adds to those before it.
func (s Spec) WithBeside(key, value string, beside func(path string) string) (Spec, error) {
	if flag, _ := setting.Find(Flags(), key); flag.Path && value != "" {
		value = beside(value)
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
		b.note("--size is ignored, since a matrix, a scanner or --shape fixes the size")
	}
	for _, name := range names {
		if _, taken := b.env.Data[name]; taken {
			return fmt.Errorf("--let %s: %s has a %[1]s of its own; choose another name", name, b.Spec.Problem)
		}
		number, isNumber := setting.ParseNumber(all[name])
		data, err := formula.Number(number), error(nil)
		switch {
		case roles[name] == formula.Unused:
			if b.note("the formula does not use %s", name); !isNumber {
				b.env.Unread = append(b.env.Unread, name)
				continue
			}
		case isNumber:
		case roles[name] == formula.Matrix:
			data, err = b.readMatrixData(all[name])
		case roles[name] == formula.Kernel:
			data, err = b.readKernelData(all[name])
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
func asVector(a formula.Array) formula.Array {
	if a.Planes() == 1 && min(a.Rows, a.Cols) == 1 {
		a.Shape, a.Row = formula.VectorOf(a.Size()), a.Rows == 1
	}
	return a
}

func (b *builder) readMatrixData(path string) (formula.Array, error) {
	m, err := b.readMatrix(path)
	if err != nil {
		return formula.Array{}, err
	}
	if min(m.Rows, m.Cols) == 1 {
		return asVector(formula.Array{Shape: formula.GridOf(m.Rows, m.Cols, 1), Values: m.Dense().Values}), nil
	}
	return matrixData(m)
}

func matrixData(m format.Matrix) (formula.Array, error) {
	a, err := operator(m)
	data := formula.Array{Shape: formula.GridOf(m.Rows, m.Cols, 1), Operator: a}
	if m.IsDense() {
		data.Values = m.Values
	}
	return data, err
}

func (b *builder) readKernelData(path string) (formula.Array, error) {
	k, err := b.readKernel(path)
	return asVector(k.array()), err
}

// readKernel reads a kernel, and reduces it as the picture was.
func (b *builder) readKernel(path string) (grid, error) {
	usage := b.usage
	k, err := b.readGrid(path, 0)
	if err != nil {
		return k, err
	}
	b.usage.rows, b.usage.cols = usage.rows, usage.cols // --size is about the picture
	k = b.grayed(k)
	if p := b.firstPicture; p != nil && p.reduction() < 1 {
		k.Image = samples.ScaledKernel(k.Image, p.reduction())
		b.note("%s: reduced with the picture, to %d×%d", path, k.Rows, k.Cols)
	}
	return k, nil
}

// readEntries reads data that goes entry by entry with x. Pictures are reduced together.
func (b *builder) readEntries(path string) (formula.Array, error) {
	side := cmp.Or(b.Spec.Size(), b.MaxSide)
	if b.sizeIsFixed {
		side = 0
	}
	g, err := b.readGridOrVector(path, side)
	switch first := b.firstPicture; {
	case err != nil:
		return formula.Array{}, err
	case g.isVector():
		return asVector(g.array()), nil
	case g.reduction() < 1:
		if first != nil && (first.fullRows != g.fullRows || first.fullCols != g.fullCols) {
			return formula.Array{}, errShapes(*first, g)
		}
		if b.note("%s: reduced from %d×%d to %d×%d", path, g.fullRows, g.fullCols, g.Rows, g.Cols); b.Spec.Size() == 0 {
			b.reduce()
		}
	}
	if b.Spec.isOn(graySetting.Key) {
		g.Image = g.Gray()
	}
	b.pictures = append(b.pictures, g)
	b.firstPicture = cmp.Or(b.firstPicture, &g)
	return g.array(), nil
}

func (g grid) isVector() bool {
	return g.depth == 0 && g.Channels == 1 && min(g.fullRows, g.fullCols) == 1
}

// reduction returns the ratio of the grid's size to its file's.
func (g grid) reduction() float64 {
	return float64(max(g.Rows, g.Cols)) / float64(max(g.fullRows, g.fullCols))
}

func errShapes(a, b grid) error {
	return fmt.Errorf("%s is %d×%d but %s is %d×%d: crop or pad them to one shape", a.name, a.fullRows, a.fullCols, b.name, b.fullRows, b.fullCols)
}
