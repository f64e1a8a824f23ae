package problem

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

var ct = Kind{
	Name: "ct", Title: "CT",
	Summary: "Reconstruct a slice of a body from a few X-ray views.",
	Formula: "½‖Ru − b‖² + λ‖Du‖₁",
	Files:   []string{"PICTURE"},
	Samples: sceneNames(samples.SheppLogan, samples.Chest),
	Tol:     1e-4,
	Race:    []string{"pdhg:tau=0.001", "diagonal", "ct-block:inner=bcd,tau=0.01,p=2", DefaultMethod},
	Taus:    paperTaus,
	settings: slices.Concat(
		pictureSettings(64, relativeNoise, "0",
			lambdaSetting.Described("the weight of smoothness against the fit to the measurements"), isotropicSetting, nonnegSetting),
		scanSettings(),
	),
	objective: func(s Spec) string { return "sum_squares(project(x) - b)/2 + lambda*" + s.variation("grad(x)") },
	source:    scanSource,
	check:     checkCT,
	build:     buildCT,
	memory:    footprint.Footprint{Sample: 8, Posed: 16, Solver: 420},
	extent:    scanExtent,
}

func scanExtent(s Spec) extent {
	scanner, _ := s.scanner(s.Size(), s.Size(), 0, s.angles(0)) // checkCT has passed
	return extent{grid: linops.Shape{s.Size(), s.Size()}, values: s.Size() * s.Size(), entries: scanner.MaxEntries()}
}

func checkCT(s Spec) error {
	if s.number(airSetting.Key) > 0 && !s.isOn(logSetting.Key) {
		return errors.New("--air is the I₀ of --log: add that, or leave it out")
	}
	switch s.source() {
	case fromSample:
		_, err := s.scanner(s.Size(), s.Size(), 0, s.angles(0))
		return err
	case fromSinogram:
		fan := s.Value(beamSetting.Key) != string(linops.ParallelBeam)
		if fan && s.number(pitchSetting.Key) > 0 && (s.number(sourceDistanceSetting.Key) == 0 || s.number(detectorDistanceSetting.Key) == 0) {
			return errors.New("a fan beam with --pitch also needs --source-distance and --detector-distance; or use --beam parallel")
		}
	case fromMatrix:
		if s.Value(KeySinogram) == "" {
			return errors.New("--matrix needs the measurements too: give them with --sinogram FILE")
		}
	}
	return nil
}

// scan is a system matrix with its measurements.
type scan struct {
	system   *linops.Sparse
	sinogram input.Grid
	result   input.Grid // the shape, range and depth of the reconstruction
}

func buildCT(b *builder) error {
	read := b.simulatedScan
	switch b.Spec.source() {
	case fromSinogram, fromRadon:
		read = b.measuredScan
	case fromMatrix:
		read = b.matrixScan
	}
	s, err := read()
	if err != nil {
		return err
	}
	s.sinogram.Values = b.withRelativeNoise(s.sinogram.Values)
	s.sinogram.Span = draw.Span{Black: floats.Min(s.sinogram.Values), White: floats.Max(s.sinogram.Values)}
	b.show(s.sinogram, s.result)
	b.saved.Stretched = s.result.Span == draw.Span{}
	b.provide("b", s.sinogram.Array)
	b.scope.X, b.scope.Scanner = s.result.Layout, &builtScanner{s.result.Shape, s.sinogram.Shape, s.system}
	return nil
}

// simulatedScan projects a phantom or the user's picture.
func (b *builder) simulatedScan() (scan, error) {
	object, err := b.picture()
	if err != nil {
		return scan{}, err
	}
	object = b.grayed(object)
	if !b.isSample() && object.Depth == 0 {
		b.note("%s: taken as an object to scan; give measured data with --sinogram", object.Name)
	}
	angles := b.Spec.angles(0)
	b.noteRadians(angles)
	scanner, err := b.Spec.scanner(object.Rows(), object.Cols(), 0, angles)
	if err != nil {
		return scan{}, err
	}
	system, err := b.projector(scanner)
	if err != nil {
		return scan{}, err
	}
	sinogram := input.FromImage(samples.NewImage(len(scanner.Angles), scanner.Cells, 1))
	b.truth = truthOf(object)
	system.Apply(sinogram.Values, object.Values)
	return scan{system, input.Grid{Array: sinogram}, object}, nil
}
