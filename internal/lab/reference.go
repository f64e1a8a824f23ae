package lab

import "github.com/saddle/saddle/solve"

// Reference is the optimum that runs are measured against. With the zero
// Reference each run stops on its own certificate.
type Reference struct {
	Known      bool
	Optimum    float64
	Bounds     solve.Bounds
	Accuracy   float64 // how far Optimum is certified, as a gap
	Iterations int     // to certify it
	Seconds    float64
	// Estimated means that no bounds close enough were found: Optimum is where the
	// residuals fell to Accuracy, which proves nothing.
	Estimated bool
	// Verdict is a status for which [NoOptimum] holds, or empty. Note gives its reason.
	Verdict solve.Status
	Note    string
}

// Given returns the reference for an optimum that the user gives.
func Given(optimum float64) Reference {
	return Reference{Known: true, Optimum: optimum, Bounds: NoBounds()}
}

// IsGiven reports whether the optimum is the user's.
func (r Reference) IsGiven() bool { return r == Given(r.Optimum) }

// Resolves reports whether the reference is fine enough to tell that a run has
// reached tol. If it is not, runs stop on their own certificates. So they do
// where it found 0, to which no gap is relative.
func (r Reference) Resolves(tol float64) bool {
	return r.Known && (tol == 0 || r.Accuracy <= tol/2 && (r.Optimum != 0 || r.IsGiven()))
}
