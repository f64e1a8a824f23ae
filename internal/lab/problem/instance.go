package problem

import (
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/output"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/solve"
)

// Instance is a problem with its data. It never changes, so runs may share it.
// Its label and notes hold file names as the user gave them.
type Instance struct {
	Spec        Spec // reproduces the instance, at its reduced size if it was reduced
	Problem     solve.Problem
	Rows, Cols  int    // of the grid or of a volume's slice, or of the matrix where there is no grid
	Label       string // the input and its size
	Inputs      []Input
	Fingerprint string        // the same for the same problem, whatever its files are called
	Notes       []string      // what the user should know, a line each
	Reduced     bool          // Options.MaxSide took effect
	Split       formula.Split // empty unless Problem came of a formula
	Plane       *Plane        // for a problem in two variables
	Maximises   bool          // the user's objective is the negative of Problem's

	scope       formula.Scope // what a formula can use
	unknowns    []formula.Variable
	terms       []formula.Term
	truth       truth
	model       *model   // of a regression on a person's files
	columnNames []string // of a table that is a matrix
	extras      func(objective float64) []Extra

	view    draw.View
	drawnAs array.Layout    // the first unknown
	saved   output.Solution // how a solution is written, without its values

	loader input.Loader
	ledger footprint.Ledger
}

// Input is a file that an instance was built from.
type Input = input.File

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
