package solve

import (
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
)

// engine holds the iterates and takes the steps.
type engine interface {
	Step()
	// Measure is cheap on a fused engine, whose step has done the sums.
	Measure() (objective, violation float64)
	Primal(dst []float64)
	Dual(dst []float64)
	SetTau(tau float64)
	// Travel returns ‖Δx‖_M₁ and ‖Δz‖_M₂ since it was last called.
	Travel() (primal, dual float64)
}

// Solver runs one [Method] on one [Problem]. Apart from Interrupt, its methods
// are for one goroutine at a time.
type Solver struct {
	problem Problem
	method  Method
	engine  engine
	tuner   tuner
	proof   proof

	iteration            int
	objective, violation float64
	// scale is the size of the objective at the start, against which it counts
	// as zero or as blown up.
	scale       float64
	interrupted atomic.Bool
}

// New returns a solver at x = 0, z = 0. It uses up to the given number of
// threads, where 0 means every core. It may take a while, to find norms.
func New(p Problem, m Method, threads int) (*Solver, error) {
	if cores := runtime.GOMAXPROCS(0); threads < 1 || threads > cores {
		threads = cores
	}
	return newSolver(p, m, machine{kernel.Fastest, grid.NewTeam(threads), true})
}

func newSolver(p Problem, m Method, on machine) (*Solver, error) {
	if err := m.Validate(p); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	s := &Solver{problem: p, method: m.Normalized()}
	s.tuner = newTuner(p, s.method)
	s.engine, s.proof.certifier = s.assemble(on)
	s.proof.best = Bounds{math.Inf(-1), math.Inf(1)}
	s.measure()
	return s, nil
}

func (s *Solver) newPlainEngine() engine {
	e := newPlain(s.problem, s.method, s.tuner.tau, &s.interrupted)
	if s.method.Form == FormADMM {
		return newADMMForm(e)
	}
	return e
}

// Step takes one outer iteration.
func (s *Solver) Step() {
	s.tuner.steer(s.iteration, s.objective, s.engine)
	s.engine.Step()
	s.iteration++
	s.measure()
}

func (s *Solver) measure() {
	s.objective, s.violation = s.engine.Measure()
	if s.scale == 0 && finite(s.objective) {
		s.scale = math.Abs(s.objective)
	}
	if !s.problem.Constrained() || s.violation == 0 {
		s.proof.lower(s.objective)
	}
}

// Interrupt cuts the inner iterations of this and every later Step short, so
// that a slow run can be abandoned. Any goroutine may call it.
func (s *Solver) Interrupt() { s.interrupted.Store(true) }

// Iteration returns the number of steps taken.
func (s *Solver) Iteration() int { return s.iteration }

// Objective returns f(x) + g(Ax), or f(x) for a constrained problem.
func (s *Solver) Objective() float64 { return s.objective }

// Violation returns ‖Ax − c‖/‖c‖ for a constrained problem (or ‖Ax‖, if c = 0).
// For any other it is the root mean square of M₁(x⁺ − x), the violation of the
// ADMM form's constraint Aᵀz + y = 0.
func (s *Solver) Violation() float64 { return s.violation }

// Tau returns the τ in use, or 0 if the preconditioner has none.
func (s *Solver) Tau() float64 {
	if s.method.Tau == 0 && !s.method.tunesTau() {
		return 0
	}
	return s.tuner.tau
}

// Primal copies x into dst, which it grows if need be, and returns it.
func (s *Solver) Primal(dst []float64) []float64 {
	_, cols := s.problem.A.Dims()
	dst = slices.Grow(dst[:0], cols)[:cols]
	s.engine.Primal(dst)
	return dst
}

// Dual copies z into dst, which it grows if need be, and returns it.
func (s *Solver) Dual(dst []float64) []float64 {
	rows, _ := s.problem.A.Dims()
	dst = slices.Grow(dst[:0], rows)[:rows]
	s.engine.Dual(dst)
	return dst
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Passes returns the work so far in passes over A. One pass is a product with A
// and one with Aᵀ, so a PDHG step is 1. Measuring and certifying do not count.
func (s *Solver) Passes() float64 { return float64(s.iteration * max(s.method.P, 1)) }
