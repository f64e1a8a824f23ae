package problem

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/setting"
)

const typedName = "formula"

var typedKind = Kind{
	Name: typedName, Title: "Formula",
	Summary: "Minimise a sum of terms that you type, or a worked one.",
	Formula: "a sum of convex terms, as typed",
	Files:   []string{"FILE"},
	Samples: workedNames(),
	Tol:     1e-6,
	Race:    untunedRace,
	Taus:    paperTaus,
	settings: slices.Concat([]Setting{
		sizeSetting.StartingAt("128").Described("a sample's side in pixels, or its number of unknowns").Only(fromSample),
		sizeSetting.Only(^fromSample), lambdaSetting, seedSetting.Only(fromSample), graySetting.Only(^fromSample), shapeSetting,
	}, geometrySettings()),
	objective: func(s Spec) string { return worked[s.Value(KeySample)].objective },
	source:    typedSource,
	check:     checkTyped,
	build:     buildTyped,
	memory:    formulaFootprint,
}

var formulaFootprint = footprint{sample: 16, posed: 40, solver: 300, perChannel: true, perEntry: 14}

var shapeSetting = Setting{Key: "shape", Label: "Shape", Placeholder: "N|RxC", Advanced: true, Parse: checkShape,
	Help: "the shape of x where the data does not give it: 100, 64x64, or 64x64x3 for colour"}.AsInput().Only(^fromSample)

// geometrySettings describe the scanner of project.
func geometrySettings() (settings []Setting) {
	projects := func(set setting.Values) bool { return strings.Contains(set[KeyObjective], "project") }
	for _, s := range []Setting{
		beamSetting, anglesSetting, cellsSetting, pitchSetting, sourceDistanceSetting, detectorDistanceSetting,
		detectorOffsetSetting, flipDetectorSetting, pixelSizeSetting,
	} {
		settings = append(settings, s.OnlyIf(projects, "a formula that has project"))
	}
	return settings
}

var shapeSeparator = regexp.MustCompile(`\s*[x×X,]\s*`)

func parseShape(text string) (formula.Shape, error) {
	sides, ok := setting.ParseNumbers(shapeSeparator.ReplaceAllString(strings.Trim(text, "(), "), ","), ",")
	ok = ok && !slices.ContainsFunc(sides, func(v float64) bool { return v < 1 || v > limits.Pixels || v != float64(int(v)) })
	switch {
	case ok && len(sides) == 1:
		return formula.VectorOf(int(sides[0])), nil
	case ok && len(sides) == 2:
		sides = append(sides, 1)
	case !ok || len(sides) != 3 || sides[2] != 3:
		return formula.Shape{}, fmt.Errorf("use N, ROWSxCOLUMNS or ROWSxCOLUMNSx3, with at most %d entries in a channel", limits.Pixels)
	}
	return formula.GridOf(int(sides[0]), int(sides[1]), int(sides[2])), limits.Grid(int(sides[0]), int(sides[1]))
}

func checkShape(text string) (string, error) {
	shape, err := parseShape(text)
	switch {
	case shape.Cols == 0:
		return strconv.Itoa(shape.Rows), err
	case shape.Layers == 1:
		return fmt.Sprintf("%dx%d", shape.Rows, shape.Cols), err
	}
	return fmt.Sprintf("%dx%dx3", shape.Rows, shape.Cols), err
}

func typedSource(s Spec) setting.Source {
	if s.Set[KeySample] == "" && s.Set[KeyLet]+s.Set[shapeSetting.Key] != "" {
		return fromNames
	}
	return 0
}

// hasFixedSize reports a formula on a person's data that --size cannot reduce.
func (s Spec) hasFixedSize() bool {
	f, err := formula.Parse(s.Objective())
	return err == nil && s.source() == fromNames && s.fixesSize(f)
}

// fixesSize reports whether f has a matrix, a scanner or a shape, each of which is made for one size.
func (s Spec) fixesSize(f *formula.Formula) bool {
	return f.Calls("project") || s.Set[shapeSetting.Key] != "" || slices.Contains(slices.Collect(maps.Values(f.Roles())), formula.Matrix)
}

func checkTyped(s Spec) error {
	if s.source() == fromNames && !s.IsTyped() {
		return errors.New("formula needs --objective TEXT, or a formula FILE")
	}
	return nil
}

// Expanded returns a spec that names a formula file as the settings which that
// holds, under any that the spec has. Any other spec is returned as it is.
func (s Spec) Expanded() (Spec, error) {
	if s.Problem != typedName || len(s.Files) != 1 {
		return s, nil
	}
	file, err := readFormulaFile(s.Files[0])
	if err != nil {
		return s, err
	}
	beside := func(name string) string {
		if name = filepath.FromSlash(name); filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(file.Path), name)
	}
	// What decides the input goes first, since it decides which settings apply.
	out := Spec{Problem: typedName, file: file}.put(KeyObjective, file.Objective).put(KeySample, s.Set[KeySample])
	order := func(f formula.Field) int { return -slices.Index([]string{KeyLet, shapeSetting.Key, KeySample}, f.Key) }
	seen := map[string]int{}
	for _, f := range slices.SortedStableFunc(slices.Values(file.Fields), func(p, q formula.Field) int { return order(p) - order(q) }) {
		if out, err = out.withField(f, seen, beside); err != nil {
			return s, file.AtLine(f.Line, err)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(s.Set)) {
		if key != KeyLet {
			out = out.put(key, s.Set[key])
		} else if out, err = out.WithBeside(key, s.Set[key], func(path string) string { return path }); err != nil {
			return s, err
		}
	}
	return out, nil
}

func readFormulaFile(path string) (*formula.File, error) {
	in, err := os.Open(path)
	var file *formula.File
	if err == nil {
		defer in.Close() //nolint:errcheck // nothing was written
		file, err = formula.ReadFile(path, in)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w; give a formula file, or the formula itself with --objective", safetext.Terminal(path), failure.Err)
	}
	return file, err
}

// withField applies a line of a formula file. seen holds the line of each thing set so far.
func (s Spec) withField(f formula.Field, seen map[string]int, beside func(string) string) (Spec, error) {
	if f.Key == "λ" {
		f.Key = KeyLambda
	}
	what := f.Key
	if f.Key == KeyLet {
		what, _, _ = strings.Cut(f.Value, "=")
		what = "the name " + strings.TrimSpace(what)
	} else {
		f.Value = formula.Unquote(f.Value)
	}
	t, known := setting.Find(s.entry().Settings(), f.Key)
	switch {
	case !known:
		var keys []string
		for _, t := range s.entry().Settings() {
			keys = append(keys, t.Key)
		}
		if nearest, near := formula.Nearest(f.Key, keys); near {
			return s, fmt.Errorf("unknown setting %s: did you mean %s?", text.Quote(f.Key), nearest)
		}
		return s, fmt.Errorf(`unknown setting %s: give a name its value as "let NAME = VALUE", and start a comment with #`, text.Quote(f.Key))
	case seen[what] > 0:
		return s, fmt.Errorf("%s was given on line %d", what, seen[what])
	case f.Value == "" && t.Switch:
		f.Value = "true"
	case f.Value == "":
		return s, fmt.Errorf("%s has no value", f.Key)
	}
	if seen[what] = f.Line; f.Key == KeySample {
		_, err := t.Canonical(f.Value)
		return s.put(f.Key, f.Value), err // even the default, which tells a sample from a person's data
	}
	return s.WithBeside(f.Key, f.Value, beside)
}

func buildTyped(b *builder) error {
	b.env.Scanner = &typedScanner{b: b}
	if b.isSample() {
		return worked[b.Spec.Value(KeySample)].generate(b)
	}
	shape, err := parseShape(b.Spec.Value(shapeSetting.Key))
	if err != nil {
		return nil //nolint:nilerr // none is given
	}
	b.env.X = shape
	return b.admit(shape.Rows, max(shape.Cols, 1), shape.Layers, 0)
}

// typedScanner gives project the geometry of the flags.
type typedScanner struct {
	b     *builder
	built *builtScanner
}

func (t *typedScanner) Image(sinogram formula.Shape) formula.Shape {
	side := t.b.Spec.naturalSize(sinogram.Cols)
	return formula.GridOf(side, side, 1)
}

func (t *typedScanner) Projector(image, sinogram formula.Shape) (formula.Array, error) {
	if t.built == nil {
		s := t.b.Spec
		scanner, err := s.scanner(image.Rows, image.Cols, sinogram.Cols, s.angles(0))
		if err != nil {
			return formula.Array{}, err
		}
		system, err := t.b.projector(scanner)
		if err != nil {
			return formula.Array{}, err
		}
		t.b.note("project takes %s", describe(scanner))
		t.built = &builtScanner{image, formula.Array{Operator: system, Product: formula.GridOf(len(scanner.Angles), scanner.Cells, 1)}}
	}
	return t.built.Projector(image, sinogram)
}

// builtScanner is the scan of pictures of one shape.
type builtScanner struct {
	image  formula.Shape
	system formula.Array
}

func (s *builtScanner) Image(formula.Shape) formula.Shape { return s.image }

func (s *builtScanner) Projector(image, _ formula.Shape) (formula.Array, error) {
	if image != s.image {
		return formula.Array{}, fmt.Errorf("the scanner takes %s, not %s", s.image, image)
	}
	return s.system, nil
}

// settleScanner leaves the instance no way to build another scanner, since it must not change.
func (b *builder) settleScanner() {
	if t, ok := b.env.Scanner.(*typedScanner); ok {
		if b.env.Scanner = nil; t.built != nil {
			b.env.Scanner = t.built
		}
	}
}
