package lab

import (
	"math"

	"github.com/saddle/saddle/solve"
)

// Reference is the optimum that runs are measured against. With the zero
// Reference each run stops on its own certificate.
type Reference struct {
	Known      bool
	Optimum    float64
	Bounds     solve.Bounds
	Accuracy   float64 // how far Optimum is certified, as a gap
	Iterations int     // to certify it
	Seconds    float64
}

// Given returns the reference for an optimum that the user vouches for.
func Given(optimum float64) Reference {
	return Reference{Known: true, Optimum: optimum, Bounds: solve.Bounds{Lower: math.Inf(-1), Upper: math.Inf(1)}}
}

// Resolves reports whether the reference is fine enough to tell that a run has
// reached tol. If it is not, runs stop on their own certificates.
func (r Reference) Resolves(tol float64) bool {
	return r.Known && (tol == 0 || r.Accuracy <= tol/2)
}
