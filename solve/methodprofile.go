package solve

import "cmp"

// profile is what the solver may know of a method, so that it never compares names.
// The rows of the preconditioner and of the inner iterator state it between them.
type profile struct {
	// proved is true if the steps are exact, or converge by a theorem of their own.
	proved bool
	// stepCost is a step's rough cost, in steps of PDHG.
	stepCost float64
	polish   polishing
}

// polishing says how a method serves feasibility polishing.
type polishing struct {
	// steps is the least length of a polish by this method, or 0 if it needs none.
	steps int
	// lead is the estimated error, in tolerances, at which a run of it is polished.
	lead float64
}

var usualPolishing = polishing{steps: 40, lead: 0.7}

func (m Method) profile() profile {
	pair, iterator := m.pair(), m.iterator()
	p := profile{proved: !pair.HasP, stepCost: max(1, pair.stepCost, iterator.stepCost), polish: cmp.Or(pair.polish, usualPolishing)}
	if m.Inner != "" {
		p.proved = iterator.exact != nil && iterator.exact(m)
	}
	return p
}
