package lab

import "github.com/saddle/saddle/solve"

// errorDetail is how many times the error is measured for each factor of e in the iterations.
const errorDetail = 32

// errorMeter says when a run's error is next due.
type errorMeter struct {
	iteration int       // of the last measure
	x         []float64 // reused
}

func (m *errorMeter) next() int { return m.iteration + max(1, m.iteration/errorDetail) }

func (r *Run) measuresError() bool { return r.spec.Error != nil && r.recorder != nil }

// measureError adds the error to the trace's last point, if it is due or the run
// has ended. Nobody has seen that point, if a step was taken since iteration before.
func (r *Run) measureError(before int) {
	m, k := &r.errors, r.result.Iterations
	if !r.measuresError() || k == before || k < m.next() && r.result.Status == solve.Running {
		return
	}
	m.iteration, m.x = k, r.solver.Primal(m.x)
	r.recorder.flush()
	r.recorder.kept[len(r.recorder.kept)-1].Error = r.spec.Error(m.x)
}
