package tuning

import (
	"math"
	"testing"
)

func TestTauSettlesWhateverItIsTold(t *testing.T) {
	for _, wavers := range []bool{false, true} {
		tu, lateMovement, primal := New(Constants{1, 1, 1, 1e3, 5}), 0.0, 1.0
		for tu.Next > 0 && tu.Next < 1e9 {
			before, iteration := tu.Tau, tu.Next
			if tu.Update(iteration, primal, 1-primal); iteration > 1e6 {
				lateMovement += math.Abs(math.Log(tu.Tau / before))
			}
			if tu.Tau > tu.Rise || tu.Tau < 1/deepestFall {
				t.Fatalf("τ = %g has left its range", tu.Tau)
			}
			if wavers {
				primal = 1 - primal
			}
		}
		if lateMovement > 0.03 {
			t.Errorf("after a million iterations log τ still moves by %g in all", lateMovement)
		}
	}
}
