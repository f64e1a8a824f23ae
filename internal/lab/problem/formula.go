package problem

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/linops"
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
		pageSetting, volumeSetting, dropMissingSetting,
	}, geometrySettings()),
	objective: func(s Spec) string { return worked.Named(s.Value(KeySample)).Objective },
	source:    typedSource,
	check:     checkTyped,
	build:     buildTyped,
	memory:    formulaFootprint,
	extent:    workedExtent,
}

var formulaFootprint = footprint.Footprint{Sample: 16, Posed: 40, Solver: 300, PerChannel: true, PerEntry: 14}

var shapeSetting = Setting{Key: "shape", Label: "Shape", Placeholder: "SHAPE", Advanced: true, Parse: checkShape,
	Help: "the shape of x where the data does not give it: 100, 64x64, 64x64x3 for colour, or up to five axes"}.AsInput().Without(KeySample)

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

func checkShape(text string) (string, error) {
	l, err := array.ParseShape(text)
	return strings.ReplaceAll(l.Shape.String(), "×", "x"), err
}

func workedNames() (names []string) {
	for _, f := range worked.All {
		names = append(names, f.Name)
	}
	return names
}

func workedExtent(s Spec) (e extent) {
	e.grid, e.values, e.generated = worked.Named(s.Value(KeySample)).Extent(s.Size())
	return e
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

// fixesSize reports whether f is made for data of one size, as k-space is.
func (s Spec) fixesSize(f *formula.Formula) bool {
	return f.FixesSize() || f.Calls("fft2c") || s.Set[shapeSetting.Key] != ""
}

func checkTyped(s Spec) error {
	if s.source() == fromNames && s.Set[KeyObjective] == "" {
		return errors.New("formula needs --objective TEXT, or a formula FILE")
	}
	return nil
}

func buildTyped(b *builder) error {
	b.scope.Scanner = &typedScanner{b: b}
	if b.isSample() {
		b.take(worked.Named(b.Spec.Value(KeySample)).Generate(b.Spec.Size(), b.seed()))
		return nil
	}
	shape, err := array.ParseShape(b.Spec.Value(shapeSetting.Key))
	if err != nil {
		return nil //nolint:nilerr // none is given
	}
	if b.Spec.isOn(volumeSetting.Key) {
		shape.Colour = false
	}
	b.scope.X = shape
	return b.admit(b.Spec.extentOf(shape))
}

// take provides a worked formula's data.
func (b *builder) take(d worked.Data) {
	maps.Copy(b.scope.Data, d.Names)
	b.scope.X, b.view, b.span = d.X, d.View, d.Span
	b.truth = trueArray(array.Array{Layout: d.X, Values: d.Truth})
	if d.Shown.Values != nil {
		b.pictures, b.first = []input.Grid{d.Shown}, &d.Shown
		b.truth.dataRange = d.Shown.Span.White
	}
}

// typedScanner gives project the geometry of the flags.
type typedScanner struct {
	b     *builder
	built *builtScanner
}

func (t *typedScanner) Image(sinogram linops.Shape) linops.Shape {
	side := t.b.Spec.naturalSize(cellsOf(sinogram))
	return linops.Shape{side, side}
}

// cellsOf returns the cells in each view of a sinogram, or 0 if there is none with views.
func cellsOf(sinogram linops.Shape) int {
	if len(sinogram) < 2 {
		return 0
	}
	return sinogram[1]
}

func (t *typedScanner) Projector(image, sinogram linops.Shape) (array.Array, error) {
	if len(image) != 2 {
		return array.Array{}, fmt.Errorf("the scanner takes a grey picture, not %s", array.Of(image...))
	}
	if t.built == nil {
		s := t.b.Spec
		scanner, err := s.scanner(image[0], image[1], cellsOf(sinogram), s.angles(0))
		if err != nil {
			return array.Array{}, err
		}
		system, err := t.b.projector(scanner)
		if err != nil {
			return array.Array{}, err
		}
		t.b.note("project takes %s", describe(scanner))
		t.built = &builtScanner{image, linops.Shape{len(scanner.Angles), scanner.Cells}, system}
	}
	return t.built.Projector(image, sinogram)
}

// builtScanner is the scan of pictures of one shape.
type builtScanner struct {
	image, sinogram linops.Shape
	system          *linops.Sparse
}

func (s *builtScanner) Image(linops.Shape) linops.Shape { return s.image }

func (s *builtScanner) Projector(image, _ linops.Shape) (array.Array, error) {
	if !slices.Equal(image, s.image) {
		return array.Array{}, fmt.Errorf("the scanner takes %s, not %s", s.image, image)
	}
	system := array.Matrix(s.system)
	system.Product = s.sinogram
	return system, nil
}

// settleScanner leaves the instance no way to build another scanner, since it must not change.
func (b *builder) settleScanner() {
	if t, ok := b.scope.Scanner.(*typedScanner); ok {
		if b.scope.Scanner = nil; t.built != nil {
			b.scope.Scanner = t.built
		}
	}
}
