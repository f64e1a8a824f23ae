package sweep

import (
	"math"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// cutFactor is how many times behind a leader a cell must be to be cut short.
const cutFactor = 4

// checkpoints are the leading digits of the iterations at which a cell is recorded
// and can be cut short.
var checkpoints = []int{10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90}

// checkpointFrom returns the first checkpoint at or after an iteration.
func checkpointFrom(iteration int) int {
	if iteration <= checkpoints[0] {
		return iteration
	}
	for scale := 1; ; scale *= 10 {
		for _, checkpoint := range checkpoints {
			if checkpoint*scale >= iteration {
				return checkpoint * scale
			}
		}
	}
}

// leaders holds the least costs of the converged cells of one family: one method on
// one problem, with any τ and p.
type leaders struct {
	fewest  map[int]int // iterations, by p
	fastest result.Run
	passes  result.Number // the fewest
}

// leadersOf finds the leaders in each family that has any.
func leadersOf(runs []result.Run) map[result.Cell]*leaders {
	families := map[result.Cell]*leaders{}
	for _, run := range runs {
		addIfConverged(families, run)
	}
	return families
}

func addIfConverged(families map[result.Cell]*leaders, run result.Run) {
	if !run.Converged() {
		return
	}
	r := families[run.Family()]
	if r == nil {
		r = &leaders{fewest: map[int]int{}, fastest: run, passes: run.Passes}
		families[run.Family()] = r
	}
	p := innerCount(run.Cell)
	if fewest, ok := r.fewest[p]; !ok || run.Iterations < fewest {
		r.fewest[p] = run.Iterations
	}
	if run.Seconds < r.fastest.Seconds {
		r.fastest = run
	}
	r.passes = min(r.passes, run.Passes)
}

func innerCount(c result.Cell) int {
	p, _ := strconv.Atoi(c.Value(result.P))
	return max(p, 1)
}

// limit returns the iteration at which a cell is cut short: where it has spent
// factor times the outer and the inner iterations of some leader. An iteration
// costs a + b·p, so it has then also spent factor times that leader's work, and
// can be best by no measure. No clock is read, so every machine agrees.
func (r *leaders) limit(c result.Cell, factor int) int {
	if r == nil || factor == 0 {
		return math.MaxInt
	}
	const never = 1e9
	least, p := never, float64(innerCount(c))
	for leaderP, iterations := range r.fewest {
		least = min(least, float64(factor)*float64(max(iterations, 1))*max(float64(leaderP), p)/p)
	}
	if least == never {
		return math.MaxInt
	}
	return checkpointFrom(int(math.Ceil(least)))
}

// mayBeFastest covers the inner iterators whose cost per iteration varies with τ,
// so that only their seconds and passes can rule a cell out.
func (r *leaders) mayBeFastest(run result.Run) bool {
	inner := solve.Inner(run.Value(result.Inner))
	return (inner == solve.Exact || inner == solve.ActiveSet) && (run.Seconds <= r.fastest.Seconds || run.Passes < r.passes)
}

// applyCuts cuts each run back to its limit. A cell may have gone further before
// its leader converged, or in a shard without that leader; afterwards it is as if
// the leader had been known from the start.
func applyCuts(runs []result.Run, factor int) []result.Run {
	families := leadersOf(runs)
	cut := slices.Clone(runs)
	for i, run := range cut {
		r := families[run.Family()]
		limit := r.limit(run.Cell, factor)
		if run.Iterations > limit && (!run.Converged() || !r.mayBeFastest(run)) {
			cut[i] = cutAt(run, limit)
		}
	}
	return cut
}

func cutAt(run result.Run, limit int) result.Run {
	kept, _ := slices.BinarySearchFunc(run.Trace, limit+1, func(p lab.Point, iteration int) int { return p.Iteration - iteration })
	// A file printed by --json has no trace to look the state up in.
	nan, part := math.NaN(), float64(limit)/float64(run.Iterations)
	at := lab.Point{Seconds: part * float64(run.Seconds), Passes: part * float64(run.Passes), Objective: nan, Gap: nan, Violation: nan}
	if kept > 0 && run.Trace[kept-1].Iteration == limit {
		at = run.Trace[kept-1]
	}
	at.Iteration = limit
	return result.Run{Cell: run.Cell, Status: solve.MaxIter, CutShort: true, Certified: new(false), Trace: run.Trace[:kept]}.At(at)
}
