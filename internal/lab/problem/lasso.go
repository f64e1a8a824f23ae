package problem

import (
	"fmt"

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
	Race:    []string{"pdhg:tau=0.1", "diagonal", "admm:inner=bcd,tau=0.1,p=2"},
	Taus:    paperTaus,
	settings: []Setting{
		sizeSetting.startingAt("256").described("the number of unknowns").parsedBy(wholeNumber(1, maxUnknowns)).only(fromSample),
		lambdaSetting.startingAt("0.1").described("the price of each coefficient: a larger λ leaves fewer"),
		relativeNoise.startingAt("0.01").only(fromSample), relativeNoise.only(fromFiles),
		seedSetting,
	},
	build: buildLasso,
}

var regressions = map[string]func(n int, seed uint64) (samples.Regression, error){
	"sensors": samples.Sensors,
	"spikes":  samples.Spikes,
}

func buildLasso(b *builder) error {
	r, err := b.regression()
	if err != nil {
		return err
	}
	b.Rows, b.Cols = r.A.Dims()
	r.B = b.withRelativeNoise(r.B)
	b.view, b.layout = stemView{r.B, r.Truth}, layout{planes: 1, rows: b.Cols, drawn: true}
	b.Problem, err = samples.Lasso(r.A, r.B, b.Spec.number(KeyLambda))
	return err
}

func (b *builder) regression() (r samples.Regression, err error) {
	if b.isSample() {
		return regressions[b.Spec.Value(KeySample)](b.Spec.Size(), b.seed())
	}
	matrix, vector := b.Spec.Files[0], b.Spec.Files[1]
	if r.A, err = b.readMatrix(matrix); err != nil {
		return r, err
	}
	if r.B, err = b.readVector(vector); err != nil {
		return r, err
	}
	if rows, cols := r.A.Dims(); rows != len(r.B) {
		return r, fmt.Errorf("%s has %d values but %s is %d×%d: %s", vector, len(r.B), matrix, rows, cols, rowAdvice(len(r.B), cols))
	}
	return r, nil
}
