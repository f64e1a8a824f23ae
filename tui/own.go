package tui

import (
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Own is a problem that your program has posed, for [Options]. The explorer only
// reads it, from several goroutines. To race an inner iterator of your own, name
// it with [solve.RegisterInner] first.
type Own struct {
	Problem solve.Problem
	Title   string // may be empty
	Formula string // the objective, for display; may be empty

	// Rows and Cols make x a picture, in grey or in three planes of colour. If they
	// are 0, it is plotted as a vector.
	Rows, Cols int
	// Input is drawn beside x, such as the noisy picture or signal. It may be nil.
	Input []float64
}

// spec returns the problem that the explorer starts on.
func (o Options) spec() (problem.Spec, error) {
	if o.Own == nil {
		return o.Input.spec()
	}
	own := problem.Own(*o.Own)
	return own.Spec(), own.Check()
}
