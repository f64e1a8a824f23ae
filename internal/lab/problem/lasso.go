package problem

import (
	"errors"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
)

// maxUnknowns is the size of the largest generated regression.
const maxUnknowns = 1 << 24

var lasso = Kind{
	Name: "lasso", Title: "Lasso",
	Summary: "Explain measurements by as few columns of a matrix as will do.",
	Formula: "λ‖x‖₁ + ½‖Ax − b‖²",
	Files:   []string{"MATRIX", "VECTOR"},
	Samples: []string{"sensors", "spikes"},
	Tol:     1e-6,
	Race:    []string{"pdhg:tau=0.1", "diagonal", "admm:inner=bcd,tau=0.1,p=2", DefaultMethod},
	Taus:    paperTaus,
	settings: []Setting{
		sizeSetting.StartingAt("256").Described("the number of unknowns").ParsedBy(setting.WholeNumber(1, maxUnknowns)).Only(fromSample),
		lambdaSetting.StartingAt("0.1").Described("the price of each coefficient: a larger λ leaves fewer"),
		relativeNoise.StartingAt("0.01").Only(fromSample), relativeNoise.Only(^fromSample),
		seedSetting, targetSetting, interceptSetting, standardizeSetting, dropMissingSetting, nonnegSetting,
	},
	objective: fixed("lambda*norm1(x) + sum_squares(A @ x - b)/2"),
	source:    lassoSource,
	check:     checkLasso,
	build:     buildLasso,
	memory:    footprint.Footprint{Sample: 190, Posed: 16, Solver: 390, PerEntry: 12, Factor: 1024},
	extent:    func(s Spec) extent { return vectorExtent(s.Size(), 0) },
}

var (
	targetSetting = Setting{Key: "target", Label: "Target", Placeholder: "NAME", Parse: setting.AnyText,
		Help: "the column of a headed table to explain by its other columns",
	}.Only(fromTable).Needing("one FILE, a table with headings")
	interceptSetting   = setting.Switch("intercept", "Intercept", "fit a constant too, which has no penalty").Only(^fromSample)
	standardizeSetting = setting.Switch("standardize", "Standardize", "divide each column by its standard deviation before the fit").Only(^fromSample)
)

func lassoSource(s Spec) setting.Source {
	if len(s.Files) == 1 {
		return fromTable
	}
	return 0
}

func checkLasso(s Spec) error {
	if s.source() == fromTable && s.Value(targetSetting.Key) == "" {
		return errors.New("lasso takes MATRIX and VECTOR, or one headed table with --target NAME, or no file for a sample")
	}
	return nil
}

var regressions = map[string]func(n int, seed uint64) (samples.Regression, error){
	"sensors": samples.Sensors,
	"spikes":  samples.Spikes,
}

func buildLasso(b *builder) error {
	if !b.isSample() {
		return b.lassoOfFiles()
	}
	r, err := regressions[b.Spec.Value(KeySample)](b.Spec.Size(), b.seed())
	if err != nil {
		return err
	}
	b.Rows, b.Cols = r.A.Dims()
	r.B = b.withRelativeNoise(r.B)
	b.view = draw.Stems{Measurements: r.B, Truth: r.Truth}
	b.truth = trueArray(array.Vector(r.Truth))
	b.regress(array.Matrix(r.A), r.B)
	return nil
}

func (b *builder) lassoOfFiles() error {
	read := b.readMatrixAndVector
	if b.Spec.source() == fromTable {
		read = b.readTable
	}
	r, err := read()
	if err != nil {
		return err
	}
	r.b = b.withRelativeNoise(r.b)
	intercept, standardize := b.Spec.isOn(interceptSetting.Key), b.Spec.isOn(standardizeSetting.Key)
	if intercept && b.Spec.IsTyped() {
		b.note("--intercept centres A and b, which is the best intercept only for a sum of squares")
	}
	if intercept { // centring fills in a copy of the matrix
		if err := b.admit(vectorExtent(max(r.a.Rows, r.a.Cols), r.a.Rows*r.a.Cols)); err != nil {
			return err
		}
	}
	if r, b.model, err = r.prepare(intercept, standardize); err != nil {
		return err
	}
	if b.columnNames = r.a.Names; intercept || b.Spec.source() == fromTable {
		b.saved.Names, b.saved.Heading = b.coefficientNames(r.a.Cols), "coefficient"
	}
	b.Rows, b.Cols = r.a.Rows, r.a.Cols
	b.view = draw.Stems{Measurements: r.b}
	a, err := input.Operator(r.a)
	if err != nil {
		return err
	}
	b.regress(array.Matrix(a), r.b)
	return nil
}

// regress provides the A and b of a regression.
func (b *builder) regress(a array.Array, measurements []float64) {
	b.scope.X = array.Of(a.Shape[1])
	b.provide("A", a)
	b.provide("b", array.Vector(measurements))
}
