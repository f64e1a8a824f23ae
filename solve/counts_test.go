package solve_test

import (
	"testing"

	"github.com/saddle/saddle/internal/testing/testenv"
)

// The counts are those of the second release.
func TestTheDefaultCertifiesThePapersInputsNoLater(t *testing.T) {
	testenv.Slow(t)
	for name, most := range map[string]int{"tvl1": 229, "graphcut": 93, "ct": 34, "emd": 102} {
		p, goal := paperProblem(t, name)
		s := solved(t, p, goal.Tol)
		if t.Logf("%s: %d iterations", name, s.Iteration()); s.Iteration() > most {
			t.Errorf("%s took %d iterations, want at most %d", name, s.Iteration(), most)
		}
	}
}
