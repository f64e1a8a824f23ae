package lab

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

func sized(name string, size int) problem.Spec {
	return problem.Spec{Problem: name, Set: map[string]string{"size": strconv.Itoa(size)}}
}

func guests(budget memory.Size) *Pool {
	pool := NewPool(0)
	pool.LimitMemory(budget)
	return pool
}

func liveHeap() memory.Size {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return memory.Size(sample[0].Value.Uint64())
}

// peak returns the most that collections find alive during work, and while
// what it returns is still held.
func peak[T any](work func() T) (most memory.Size) {
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	runtime.GC()
	runtime.GC()
	before, done := liveHeap(), make(chan T)
	go func() { done <- work() }()
	for {
		select {
		case held := <-done:
			runtime.GC()
			runtime.KeepAlive(held)
			return max(most, liveHeap()) - before
		case <-time.After(200 * time.Microsecond):
			most = max(most, liveHeap())
		}
	}
}

// briefly takes a few steps of a method, and returns all that a command would hold.
func briefly(t *testing.T, p solve.Problem, m solve.Method) *Run {
	run, err := Start(t.Context(), p, Spec{Method: m, Goal: Goal{MaxIter: 3, Timeout: 20 * time.Millisecond}, Threads: 1})
	if err == nil {
		err = run.Finish(t.Context(), nil)
	}
	if err != nil {
		t.Error(err)
		return nil
	}
	run.Bounds()
	run.Primal()
	return run
}

// sizable returns each problem whose sample has a size, at about 50 000 values.
func sizable() (specs []problem.Spec) {
	for _, kind := range problem.Kinds() {
		if size := (problem.Spec{Problem: kind.Name}).Size(); kind.Name == "lasso" || kind.Name == "lp" {
			specs = append(specs, sized(kind.Name, 50_000))
		} else if size > 0 {
			specs = append(specs, sized(kind.Name, 224))
		}
	}
	return specs
}

// Within these factors of the measured peak, an estimate neither lets the
// process die nor refuses much that would fit.
const leastEstimate, mostEstimate = 0.85, 2.5

func checkEstimate(t *testing.T, what string, estimate, measured memory.Size) {
	t.Helper()
	ratio := float64(estimate) / float64(measured)
	if t.Logf("%s: estimated %v, measured %v: %.2f", what, estimate, measured, ratio); ratio < leastEstimate || ratio > mostEstimate {
		t.Errorf("the estimate for %s is %.2f times its peak", what, ratio)
	}
}

func TestEachProblemsEstimateIsNearItsPeak(t *testing.T) {
	for _, spec := range sizable() {
		_, err := Build(t.Context(), guests(memory.KB).Share(), spec, problem.Options{})
		short, ok := errors.AsType[*memory.Shortage](err)
		if !ok {
			t.Fatalf("%s declares no memory: %v", spec.Problem, err)
		}
		checkEstimate(t, spec.Problem, short.Need, peak(func() func() (*Instance, *Run) {
			in, err := Build(t.Context(), nil, spec, problem.Options{})
			if err != nil {
				t.Error(err)
				return nil
			}
			if later := in.Held(nil) + RunMemory(in.Problem, solve.Best(in.Problem)); later > short.Need+short.Need/20 {
				t.Errorf("%s is admitted at %v, but its run then needs %v", spec.Problem, short.Need, later)
			}
			run := briefly(t, in.Problem, solve.Best(in.Problem))
			return func() (*Instance, *Run) { return in, run }
		}))
	}
}

func TestNoMethodTakesMuchMoreThanItsEstimate(t *testing.T) {
	testenv.Slow(t)
	for _, spec := range sizable() {
		in, err := Build(t.Context(), nil, spec, problem.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, pair := range solve.Preconditioners() {
			names := []string{pair.Name}
			for _, inner := range solve.Inners() {
				names = append(names, pair.Name+":inner="+inner.Name)
			}
			for _, name := range names {
				m, err := solve.ParseMethod(name)
				if err != nil || m.Validate(in.Problem) != nil {
					continue
				}
				// A factor is no part of the estimate: a solver asks for it, and may be refused.
				var granted memory.Size
				run := func() *solve.Solver {
					granted = 0
					s, err := solve.NewWith(in.Problem, m, solve.Options{Threads: 1, Reserve: func(bytes int64) (func(), bool) {
						if memory.Size(bytes) > 100*memory.MB {
							return nil, false
						}
						granted += memory.Size(bytes)
						return func() {}, true
					}})
					if err != nil {
						if m.Inner != solve.Direct {
							t.Error(err)
						}
						return nil
					}
					defer time.AfterFunc(20*time.Millisecond, s.Interrupt).Stop()
					for range 3 {
						s.Step()
						s.Check(solve.Goal{MaxIter: 3})
					}
					s.Bounds()
					s.Primal(nil)
					return s
				}
				if run() == nil { // it also builds what solvers share, which the problem counts
					continue
				}
				measured := peak(run)
				estimate := RunMemory(in.Problem, m) + granted
				if float64(estimate) < leastEstimate*float64(measured) {
					t.Errorf("%s on %s: estimated %v, measured %v", name, spec.Problem, estimate, measured)
				}
			}
		}
	}
}

var advisedSize = regexp.MustCompile(`needs .* of memory, and your share has .*; size (\d+) would fit$`)

func advice(t *testing.T, err error) int {
	t.Helper()
	found := advisedSize.FindStringSubmatch(fmt.Sprint(err))
	if found == nil {
		t.Fatalf("no size is advised in: %v", err)
	}
	size, _ := strconv.Atoi(found[1])
	return size
}

func TestTheSizeThatARefusalGivesFits(t *testing.T) {
	for _, spec := range sizable() {
		share := guests(3 * memory.MB).Share()
		_, err := Build(t.Context(), share, spec, problem.Options{})
		in, err := Build(t.Context(), share, sized(spec.Problem, advice(t, err)), problem.Options{})
		if err == nil {
			_, err = Start(t.Context(), in.Problem, Spec{Method: solve.Best(in.Problem), Share: share})
		}
		if err != nil {
			t.Errorf("%s: %v", spec.Problem, err)
		}
	}
}

// pausedRace starts six solvers, and returns once each has started or been refused.
func pausedRace(t *testing.T, share *Share, size int) (r *Race, refusals []error) {
	r = NewRace(RaceOptions{Share: share})
	t.Cleanup(r.Close)
	r.SetPaused(true)
	r.SetRuns(slices.Repeat([]solve.Method{method(t, "admm:inner=exact")}, 6)...)
	r.Load(Setup{Problem: sized("rof", size), Tol: 1e-2})
	return r, errorsOf(await(t, r, idle))
}

func errorsOf(s Snapshot) (errs []error) {
	if s.Err != nil {
		errs = append(errs, s.Err)
	}
	for _, run := range s.Runs {
		if run.Err != nil {
			errs = append(errs, run.Err)
		}
	}
	return errs
}

func TestARaceKeepsToItsShareAndGivesWayToALatecomer(t *testing.T) {
	pool := guests(4 * memory.MB)
	first, refusals := pausedRace(t, pool.Share(), 64)
	if len(refusals) == 0 || len(refusals) == 6 {
		t.Fatalf("%d of 6 runs were refused", len(refusals))
	}
	size := advice(t, refusals[0])
	first.Load(Setup{Problem: sized("rof", size), Tol: 1e-2})
	if refusals := errorsOf(await(t, first, idle)); refusals != nil {
		t.Fatalf("at the advised size %d: %v", size, refusals)
	}

	// With the common part full, the latecomer's share can only come from the first guest.
	share := pool.Share()
	common, err := share.Memory().KeepCommon(t.Context(), share.Memory().Common())
	if err != nil {
		t.Fatal(err)
	}
	if _, refusals := pausedRace(t, share, size*2/3); refusals != nil {
		t.Errorf("the latecomer was refused: %v", refusals)
	}
	if lost := errorsOf(first.Snapshot()); len(lost) == 0 || len(lost) > 4 || !errors.Is(lost[0], ErrRevoked) {
		t.Errorf("the first guest lost %v", lost)
	}
	common.Release()
}

func TestGuestsShareOneProjector(t *testing.T) {
	pool := guests(memory.GB)
	build := func(lambda string) *Instance {
		spec, _ := sized("ct", 96).With("lambda", lambda)
		in, err := Build(t.Context(), pool.Share(), spec, problem.Options{})
		if err != nil {
			t.Error(err)
		}
		return in
	}
	var first *Instance
	alone := peak(func() *Instance { first = build("1"); return first })
	if second := peak(func() *Instance { return build("2") }); second > alone/4 {
		t.Errorf("the first guest's scan took %v, and the second's %v", alone, second)
	}
	runtime.KeepAlive(first)
}

func TestAClosedRaceHoldsNothing(t *testing.T) {
	pool := guests(64 * memory.MB)
	r, _ := pausedRace(t, pool.Share(), 24)
	if pool.Reserved() == 0 {
		t.Fatal("six solvers hold nothing")
	}
	r.SetPaused(false)
	r.SeekOptima(true)
	for size := range 8 { // each supersedes the last, at whatever stage it is
		r.Load(Setup{Problem: sized("rof", 16+size), Tol: 1e-2})
		time.Sleep(time.Duration(size) * time.Millisecond)
		r.Restart()
	}
	r.Close()
	await(t, r, func(s Snapshot) bool { return !s.Busy && pool.Reserved() == 0 })
}
