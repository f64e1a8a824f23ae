package problem

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/formula"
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
	objective: fixed("sum_squares(project(x) - b)/2 + lambda*norm1(grad(x))"),
	source:    scanSource,
	check:     checkCT,
	build:     buildCT,
	memory:    footprint{sample: 8, posed: 16, solver: 420, entries: sampleEntries},
}

func sampleEntries(s Spec) int {
	scanner, _ := s.scanner(s.Size(), s.Size(), 0, s.angles(0)) // checkCT has passed
	return scanner.MaxEntries()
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
	sinogram grid
	result   grid // the shape, range and depth of the reconstruction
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
	s.sinogram.Pix = b.withRelativeNoise(s.sinogram.Pix)
	s.sinogram.span = span{floats.Min(s.sinogram.Pix), floats.Max(s.sinogram.Pix)}
	b.view, b.layout = pictures(s.sinogram, s.result), s.result.layout()
	b.layout.stretched = s.result.span == span{}
	b.provide("b", s.sinogram.array())
	b.env.X = s.result.array().Shape
	b.env.Scanner = &builtScanner{b.env.X, formula.Array{Operator: s.system, Product: s.sinogram.array().Shape}}
	return nil
}

// simulatedScan projects a phantom or the user's picture.
func (b *builder) simulatedScan() (scan, error) {
	object, err := b.picture()
	if err != nil {
		return scan{}, err
	}
	object = b.grayed(object)
	if !b.isSample() && object.depth == 0 {
		b.note("%s: taken as an object to scan; give measured data with --sinogram", object.name)
	}
	angles := b.Spec.angles(0)
	b.noteRadians(angles)
	scanner, err := b.Spec.scanner(object.Rows, object.Cols, 0, angles)
	if err != nil {
		return scan{}, err
	}
	system, err := b.projector(scanner)
	if err != nil {
		return scan{}, err
	}
	sinogram := samples.NewImage(len(scanner.Angles), scanner.Cells, 1)
	system.Apply(sinogram.Pix, object.Pix)
	return scan{system, grid{Image: sinogram}, object}, nil
}
