package study

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Request names the runs of a race, of which one is studied closely.
type Request struct {
	Instance *problem.Instance
	Methods  []solve.Method
	Selected int // an index of Methods
}

func (r Request) equal(other Request) bool {
	return r.Instance == other.Instance && r.Selected == other.Selected && slices.Equal(r.Methods, other.Methods)
}

// Report answers a Request. A part is nil until it is ready, and never changes after.
type Report struct {
	Request
	Busy bool  // more is coming
	Err  error // why the parts still nil will not come

	Reduction   string // how the problem studied differs from Instance; "" if it does not
	Observation *solve.Observation
	Spectra     []Spectra
	Directions  *Directions
	DiagonalTau float64 // the step that diagonal scaling gives a typical entry of x; it comes with Spectra
	Fading      *Fading
	Inner       *InnerErrors
}

// Method returns the selected method.
func (r Report) Method() solve.Method { return r.Methods[r.Selected].Normalized() }

// Spectra is one method's spectrum, as [solve.Study] defines it.
type Spectra struct {
	Method       solve.Method
	Run          int            // its index in Methods, or −1 for a preconditioner that no run uses
	Exact, Swept solve.Spectrum // Swept may be nil
}

// bench keeps the reduced problem and its results from one request to the next.
type bench struct {
	share *lab.Share

	instance  *problem.Instance
	reduced   solve.Problem
	reduction string
	study     *solve.Study
	kept      *memory.Reservation // for the study and the results
	scratch   memory.Size         // what a piece of work borrows

	small       *problem.Instance
	directions  *Directions
	diagonalTau float64

	observations memo[*solve.Observation]
	spectra      memo[Spectra]
	fading       memo[*Fading]
	inner        memo[*InnerErrors]
}

const (
	memoSize = 12 // methods
	// resultBytes bounds the results for one method, which are a few series of its steps.
	resultBytes = 80 << 10
)

type memo[T any] map[solve.Method]T

func (m memo[T]) get(method solve.Method, compute func() (T, error)) (T, error) {
	if known, ok := m[method]; ok {
		return known, nil
	}
	value, err := compute()
	if err == nil {
		if len(m) >= memoSize {
			clear(m)
		}
		m[method] = value
	}
	return value, err
}

// compute calls progress as each part becomes ready.
func (b *bench) compute(ctx context.Context, request Request, progress func(Report)) Report {
	r := Report{Request: request, Busy: true}
	if r.Err = b.load(ctx, request.Instance); r.Err == nil {
		r.Reduction, r.DiagonalTau = b.reduction, b.diagonalTau
		r.Err = b.fill(ctx, &r, progress)
	}
	r.Busy = false
	return r
}

func (b *bench) fill(ctx context.Context, r *Report, progress func(Report)) (err error) {
	if r.Spectra, err = b.allSpectra(ctx, r.Methods); err != nil {
		return err
	}
	progress(*r)
	if r.Directions, err = b.slowDirections(ctx); err != nil {
		return err
	}
	progress(*r)
	m := r.Method()
	if r.Observation, err = b.observations.get(m, func() (*solve.Observation, error) { return b.observe(ctx, m) }); err != nil {
		return err
	}
	progress(*r)
	if r.Fading, err = b.fading.get(m, func() (*Fading, error) { return b.fade(ctx, m, r.Observation) }); err != nil {
		return err
	}
	progress(*r)
	r.Inner, err = b.inner.get(m, func() (*InnerErrors, error) { return b.innerErrors(ctx, m, r.Observation.Tau) })
	return err
}

// patience limits how long one piece of work may keep a core from other users.
// A user who is alone has no limit, so a slow or busy machine only takes longer.
const patience = 20 * time.Second

var errTooSlow = errors.New("this method is too slow to study on shared cores: lower its p, or raise its innertol")

// do runs one piece of work in a core slot.
func (b *bench) do(ctx context.Context, work func(context.Context) error) error {
	patiently := func() error {
		limited, cancel := context.WithCancel(ctx)
		defer cancel()
		go func() {
			for tick := time.Tick(patience); limited.Err() == nil; {
				select {
				case <-limited.Done():
				case <-tick:
					if !b.share.Alone() {
						cancel()
					}
				}
			}
		}()
		err := work(limited)
		if errors.Is(err, context.Canceled) && ctx.Err() == nil {
			return errTooSlow
		}
		return err
	}
	if b.scratch == 0 {
		return b.share.Do(ctx, patiently)
	}
	return b.share.DoWith(ctx, b.scratch, patiently)
}

func (b *bench) load(ctx context.Context, in *problem.Instance) error {
	if b.instance == in && b.study != nil {
		return nil
	}
	b.release()
	b.instance = in
	b.observations, b.spectra, b.fading, b.inner = memo[*solve.Observation]{}, memo[Spectra]{}, memo[*Fading]{}, memo[*InnerErrors]{}
	err := b.do(ctx, func(context.Context) (err error) {
		b.small, b.reduction, err = ReduceWithin(b.share.Memory(), in)
		return err
	})
	if err != nil {
		return err
	}
	b.reduced = b.small.Problem
	kept, borrowed := solve.StudyMemory(b.reduced)
	_, cols := b.reduced.A.Dims()
	b.scratch = memory.Size(borrowed)
	// The slow directions are as many as the columns.
	if b.kept, err = b.share.Memory().Keep(ctx, memory.Size(kept)+memory.Of(8, cols*cols)+memoSize*resultBytes); err != nil {
		return err
	}
	return b.do(ctx, func(context.Context) (err error) {
		b.diagonalTau = diagonalTau(b.reduced.A)
		b.study, err = solve.NewStudy(b.reduced)
		return err
	})
}

// release empties the bench, and gives its memory back.
func (b *bench) release() {
	if b.small != nil && b.small != b.instance {
		b.small.Release()
	}
	b.kept.Release()
	*b = bench{share: b.share}
}

// Steps returns how many steps of m a report observes: fewer if each has many inner ones.
func Steps(m solve.Method) int {
	const most, affordableP, typicalExactP = 1000, 30, 100
	p := max(m.P, 1)
	if runsToTolerance(m) {
		p = typicalExactP
	}
	return min(most, max(10, most*affordableP/p))
}

func (b *bench) observe(ctx context.Context, m solve.Method) (o *solve.Observation, err error) {
	err = b.do(ctx, func(ctx context.Context) error {
		o, err = b.study.Observe(ctx, m, Steps(m))
		return err
	})
	if err != nil {
		return nil, err
	}
	return o, nil
}

func (b *bench) slowDirections(ctx context.Context) (_ *Directions, err error) {
	if b.directions == nil {
		err = b.do(ctx, func(context.Context) (err error) {
			b.directions, err = directionsOf(b.small, b.study)
			return err
		})
	}
	return b.directions, err
}

func (b *bench) fade(ctx context.Context, m solve.Method, o *solve.Observation) (f *Fading, err error) {
	err = b.do(ctx, func(ctx context.Context) error {
		f, err = FadingOf(ctx, b.reduced, m, o)
		return err
	})
	return f, err
}

// allSpectra covers each run that applies, then each other of the paper's preconditioners that does.
func (b *bench) allSpectra(ctx context.Context, runs []solve.Method) ([]Spectra, error) {
	methods := slices.Clone(runs)
	for _, choice := range solve.Preconditioners() {
		pair := solve.Preconditioner(choice.Name)
		if choice.FromPaper && !slices.ContainsFunc(runs, func(m solve.Method) bool { return m.Preconditioner == pair }) {
			methods = append(methods, solve.Method{Preconditioner: pair, Inner: solve.Exact})
		}
	}
	var all []Spectra
	for i, m := range methods {
		if m = m.Normalized(); m.Validate(b.reduced) != nil {
			continue
		}
		s, err := b.spectra.get(m, func() (Spectra, error) { return b.spectraOf(ctx, m) })
		if err != nil {
			return nil, err
		}
		if s.Run = i; i >= len(runs) {
			s.Run = -1
		}
		all = append(all, s)
	}
	return all, nil
}

func (b *bench) spectraOf(ctx context.Context, m solve.Method) (Spectra, error) {
	// Sweeping costs p inner iterations for each column of A.
	const mostSweptP = 200
	s := Spectra{Method: m}
	err := b.do(ctx, func(ctx context.Context) (err error) {
		if s.Exact, err = b.study.Spectrum(m); err == nil && m.P <= mostSweptP {
			s.Swept, err = b.study.SweptSpectrum(ctx, m)
		}
		return err
	})
	return s, err
}
