package problem

import (
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/solve"
)

// Instance is a problem with its data. It never changes, so runs may share it.
// Its label and notes hold file names as the user gave them.
type Instance struct {
	Spec        Spec // reproduces the instance, at its reduced size if it was reduced
	Problem     solve.Problem
	Rows, Cols  int    // of the grid, or of the matrix where there is no grid
	Label       string // the input and its size
	Inputs      []Input
	Fingerprint string        // the same for the same problem, whatever its files are called
	Notes       []string      // what the user should know, a line each
	Reduced     bool          // Options.MaxSide took effect
	Split       formula.Split // empty unless Problem came of a formula
	Plane       *Plane        // for a problem in two variables

	view     draw.View
	unknowns []variable
	truth    truth
	layout   layout
	model    *model // of a regression on a person's files
	extras   func(objective float64) []Extra
	files    map[fileKey]file
	usage    usage
	env      formula.Env // what a formula can use
}

// Input is a file that an instance was built from.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Plane is the window in which a two-variable problem is drawn. Its axes need
// not share a scale.
type Plane struct {
	Min, Max, Solution [2]float64
}

// Extra is a result beyond the objective.
type Extra struct {
	Key, Label string
	Value      float64
}

// Extras returns the results that follow from an objective value.
func (in *Instance) Extras(objective float64) []Extra {
	if in.extras == nil {
		return nil
	}
	return in.extras(objective)
}

// variable is one of the unknowns, and its place in x.
type variable struct {
	Name string
	array.Layout
	Offset int
}

func (v variable) In(x []float64) array.Array {
	return array.Array{Layout: v.Layout, Values: x[v.Offset:][:v.Reals()]}
}

func (l layout) array() array.Layout {
	switch {
	case l.cols == 0:
		return array.Of(l.rows)
	case l.planes == 2:
		return array.Field(l.rows, l.cols)
	}
	return array.Picture(l.rows, l.cols, l.planes)
}

func pictures(given, result grid) draw.Pictures {
	return draw.Pictures{
		Given: array.Array{Layout: given.layout().array(), Values: given.Pix}, GivenSpan: draw.Span{Black: given.span.black, White: given.span.white},
		X: result.layout().array(), Span: draw.Span{Black: result.span.black, White: result.span.white},
	}
}
