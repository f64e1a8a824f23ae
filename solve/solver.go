package solve

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/outer"
	"github.com/saddle/saddle/solve/internal/stopping"
	"github.com/saddle/saddle/solve/internal/terms"
	"github.com/saddle/saddle/solve/internal/tuning"
	"gonum.org/v1/gonum/floats"
)

// Options are a solver's settings apart from its method.
type Options struct {
	// Threads is the most to use; 0 means every core.
	Threads int
	// X0 and Z0 are the starting point. nil means 0.
	X0, Z0 []float64
	// Reserve, unless nil, is asked before the solver takes memory that [Memory] leaves out,
	// as for polishing. A solver that is refused does without. It need not call release.
	Reserve func(bytes int64) (release func(), ok bool)
}

// Solver runs one [Method] on one [Problem]. Apart from Interrupt, its methods
// are for one goroutine at a time.
type Solver struct {
	problem *compute.Problem
	options Options
	fuse    bool
	*run
	exchanged *terms.Term // the term that has changed places with f, or nil

	iteration            int
	passes               float64
	objective, violation float64
	// scale is the size of the objective at the start, against which it counts as blown up.
	scale float64

	guard     safeguard
	fallback  string // says why the method was replaced
	incumbent point

	certifier *certify.Certifier
	schedule  schedule
	polisher  polisher
	bounds    Bounds // the best so far, with no allowance
	feasible  point  // the best that a repair has found

	// What the last point that was judged came to.
	rounding, allowance, judgedGap float64
	grounds                        stopping.Grounds
	answer                         *point // stands for the iterate until the next step, unless nil

	verdict  Status // Infeasible, Unbounded or Inconsistent, once that is known
	reason   string
	obstacle obstacle
}

// run is a method under way. A solver replaces it if it falls back.
type run struct {
	method Method
	engine engine.Engine
	outer  outer.Step
	tuner  *tuning.Tuner
	meter  engine.Meter
	first  int // the solver's iteration when it began
}

// New returns a solver at x = 0, z = 0; or, with an automatic τ, with x at the least level
// of the data, so that an offset costs nothing. It uses up to the given number of
// threads, where 0 means every core. It may take a while, to find norms.
func New(p Problem, m Method, threads int) (*Solver, error) {
	return NewWith(p, m, Options{Threads: threads})
}

// NewWith is [New] with a starting point.
func NewWith(p Problem, m Method, o Options) (*Solver, error) {
	if cores := runtime.GOMAXPROCS(0); o.Threads < 1 || o.Threads > cores {
		o.Threads = cores
	}
	return newSolver(p, m, o, kernel.Fastest, true)
}

func newSolver(p Problem, m Method, o Options, kernels *kernel.Set, fuse bool) (*Solver, error) {
	split, err := m.splitFor(p)
	if err != nil {
		return nil, err
	}
	if o.X0 != nil || o.Z0 != nil {
		if err := cmp.Or(checkStart("X0", o.X0, split.Cols), checkStart("Z0", o.Z0, split.Rows)); err != nil {
			return nil, err
		}
		o.X0, o.Z0 = terms.Expand(slices.Clone(o.X0), split.Cols), terms.Expand(slices.Clone(o.Z0), split.Rows)
	}
	m = m.Normalized()
	var exchanged *terms.Term
	// The theory, which never fuses, watches the problem as it was given.
	if _, piecewise := split.Fit().(prox.Piecewise); m.tunesTau() && m.Accel == 0 && piecewise && fuse {
		split, exchanged = split.WithFitAsF()
	}
	machine := compute.NewMachine(kernels, o.Threads)
	machine.Reserve = o.Reserve
	s := &Solver{problem: machine.Prepare(split), options: o, fuse: fuse, bounds: noBounds, exchanged: exchanged}
	s.exchange(o.Z0)
	s.certifier, s.guard.armed = certify.New(s.problem), m.mayFallBack()
	if err := s.start(m); err != nil {
		return nil, err
	}
	return s, nil
}

func checkStart(name string, values []float64, size int) error {
	if values != nil && len(values) != size {
		return fmt.Errorf("%s has %d entries, want %d", name, len(values), size)
	}
	if i := slices.IndexFunc(values, func(v float64) bool { return !terms.Finite(v) }); i >= 0 {
		return fmt.Errorf("%s has %g at index %d, want finite numbers", name, values[i], i)
	}
	return nil
}

// start begins a method from the starting point.
func (s *Solver) start(m Method) error {
	constants := m.constants(s.problem)
	e, err := m.newEngine(s.problem, constants.Start, s.fuse)
	if err != nil {
		return err
	}
	r := &run{method: m, engine: e, tuner: tuning.New(constants), first: s.iteration}
	if r.tuner.Next > 0 {
		r.meter = e.NewMeter()
	}
	x := s.startingPoint(m)
	if x != nil {
		if e.Set(x, terms.Expand(s.options.Z0, s.problem.Rows)); r.meter != nil {
			r.meter()
		}
	}
	r.outer, s.run = m.newOuter(e, s.problem, constants.Start), r
	s.record(s.certifier.MeasureAt(x))
	return nil
}

// startingPoint returns nil for 0.
func (s *Solver) startingPoint(m Method) []float64 {
	switch {
	case s.options.X0 != nil:
		return s.options.X0
	case m.Start == StartData:
		return s.problem.Start()
	case m.tunesTau():
		return s.problem.Origin(s.problem.Scales.Level)
	}
	return nil
}

// Step takes one outer iteration.
func (s *Solver) Step() {
	if k := s.iteration - s.first; k >= firstRescale && k&(k-1) == 0 {
		s.rescale()
	}
	if k := s.iteration - s.first; s.tuner.Due(k) && s.outer.Tunable() {
		primal, dual := s.meter()
		s.tuner.Update(k, primal, dual)
		s.outer.SetTau(s.tuner.Tau)
	}
	s.passes += s.outer.Step()
	s.certifier.Passes = s.passes
	s.iteration, s.grounds, s.answer = s.iteration+1, stopping.None, nil
	s.record(s.engine.Measure())
	if s.guard.armed {
		s.watch()
	}
}

func (s *Solver) record(objective, violation float64) {
	s.objective, s.violation = objective, violation
	if s.scale == 0 && terms.Finite(objective) {
		s.scale = math.Abs(objective)
	}
	// A starting point may lie outside f's domain by less than Value notices.
	if (!s.problem.Constrained() || violation == 0) && (s.iteration > s.first || prox.DomainOf(s.problem.F) == nil) {
		s.bounds.tighten(Bounds{math.Inf(-1), objective})
	}
}

// Interrupt cuts the inner iterations of this and every later Step short, so
// that a slow run can be abandoned. Any goroutine may call it.
func (s *Solver) Interrupt() { s.problem.Interrupted.Store(true) }

// Iteration returns the number of steps taken.
func (s *Solver) Iteration() int { return s.iteration }

// Passes returns the work so far in passes over A. One pass is a product with A
// and one with Aᵀ, so a PDHG step is 1. Measuring and certifying do not count.
func (s *Solver) Passes() float64 { return s.passes }

// Objective returns f(x) + g(Ax), without the constraints among g's terms.
func (s *Solver) Objective() float64 {
	if s.answer != nil {
		return s.answer.objective
	}
	return s.objective
}

// Violation returns the relative distance of Ax from the constraints: for Ax = c it is
// ‖Ax − c‖/‖c‖, or ‖Ax‖ if c = 0. With no constraint it is the root mean square of
// M₁(x⁺ − x), the violation of the ADMM form's constraint Aᵀz + y = 0.
func (s *Solver) Violation() float64 {
	if s.answer != nil {
		return s.answer.violation
	}
	return s.violation
}

// Tau returns the τ in use, or 0 if the preconditioner has none.
func (s *Solver) Tau() float64 {
	if !s.method.hasStep() {
		return 0
	}
	return s.outer.NextTau()
}

// Primal copies x into dst, which it grows if need be, and returns it.
func (s *Solver) Primal(dst []float64) []float64 {
	if s.answer != nil {
		return append(dst[:0], s.answer.x...)
	}
	dst = resized(dst, s.problem.Cols)
	s.engine.Primal(dst)
	return dst
}

// Dual copies z into dst, which it grows if need be, and returns it.
func (s *Solver) Dual(dst []float64) []float64 {
	dst = resized(dst, s.problem.Rows)
	s.engine.Dual(dst)
	s.exchange(dst)
	return dst
}

// exchange turns the multiplier of a term that has changed places with f into f's, which
// is −Aᵀz, or back.
func (s *Solver) exchange(z []float64) {
	if s.exchanged != nil && z != nil {
		adjoint := s.problem.NewPrimal()
		s.problem.A.Adjoint(adjoint, z)
		floats.ScaleTo(s.exchanged.Of(z), -1, adjoint)
	}
}

func resized(v []float64, n int) []float64 { return slices.Grow(v[:0], n)[:n] }
