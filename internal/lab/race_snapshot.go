package lab

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/problem"
)

// Snapshot is a race at one moment. Nothing in it changes afterwards.
type Snapshot struct {
	Version uint64 // changes whenever anything else does
	Busy    bool   // if false, nothing changes until a method of the race is called

	Phase      Phase
	Err        error     // why the set-up failed
	Setup      Setup     // as last asked for
	Instance   *Instance // the last one built, which Runs belong to
	Reference  Reference
	Certifying Result // the reference solve so far

	Paused bool
	Pace   Pace
	Rate   float64 // iterations a second, measured

	Runs []RunState

	inForce Pace
}

// RunState is one run of a race.
type RunState struct {
	ID RunID
	Result
	Label     string // names the curve of another solver, which has no Method
	Err       error  // why the method cannot run
	Levelled  bool   // it has all but stopped improving
	SpeedUp   SpeedUp
	Ghost     Trace // the curve that it replaced
	GhostPath [][2]float64
	// Iterate is filled in if the run is watched or has ended; its Optimum only after SeekOptima.
	problem.Iterate
	XIteration int
	// Best is set if the run ended short of the tolerance, and an earlier iterate was better than X.
	Best Solution
	// Advice says what to try, if the run ended short of the tolerance.
	Advice string
}

// Snapshot returns the state of the race. It copies no trace and no iterate.
func (r *Race) Snapshot() Snapshot {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := Snapshot{
		Version: r.version, Busy: r.workers > 0,
		Phase: r.phase, Err: r.err, Setup: r.setup, Instance: r.instance,
		Reference: r.goal.Reference, Certifying: r.certifying,
		Paused: r.paused, Pace: r.pace, Rate: r.rate, inForce: r.paceInForce(),
		Runs: make([]RunState, len(r.lanes)),
	}
	results := make([]Result, len(r.lanes))
	for i, l := range r.lanes {
		s.Runs[i], results[i] = l.state, l.state.Result
		s.Runs[i].Optimum = r.minimisers.of(l.state.Method)
	}
	for i, up := range SpeedUps(results) {
		s.Runs[i].SpeedUp = up
	}
	return s
}

// Faster returns the next pace above the one in force.
func (s Snapshot) Faster() Pace {
	i, exact := slices.BinarySearch(paces, s.inForce)
	if exact {
		i++
	}
	return paces[min(i, len(paces)-1)]
}

// Slower returns the next pace below the one in force.
func (s Snapshot) Slower() Pace {
	i, _ := slices.BinarySearch(paces, s.inForce)
	return paces[max(i-1, 0)]
}
