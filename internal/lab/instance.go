package lab

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// maxMemos is how many problems' references a pool remembers.
const maxMemos = 1024

// Instance is a problem together with its cached reference.
type Instance struct {
	*problem.Instance
	memo     *memo
	retained atomic.Int32 // holds beyond the first
}

// Retain takes another hold on the instance's memory. Its maker has the first.
func (in *Instance) Retain() { in.retained.Add(1) }

// Release gives up a hold, and with the last the memory. It may be called on nil.
func (in *Instance) Release() {
	if in != nil && in.retained.Add(-1) < 0 {
		in.Instance.Release()
	}
}

// memo remembers a problem's reference.
type memo struct {
	turn chan struct{} // held while searching
	last atomic.Pointer[finding]
}

// finding is a reference and the search that gave it.
type finding struct {
	Reference
	tol     float64
	timeout time.Duration // 0 unless it cut the search short
}

func newMemo() *memo { return &memo{turn: make(chan struct{}, 1)} }

// memoOf returns the memo that everyone on the pool uses for a problem, so that
// a class certifies it once, and going back to a setting costs nothing.
func (s *Share) memoOf(fingerprint string) *memo {
	if s == nil {
		return newMemo()
	}
	p := s.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.memos[fingerprint] == nil {
		if len(p.memos) >= maxMemos {
			clear(p.memos)
		}
		p.memos[fingerprint] = newMemo()
	}
	return p.memos[fingerprint]
}

// NewInstance returns an instance with no reference yet.
func NewInstance(in *problem.Instance) *Instance { return &Instance{Instance: in, memo: newMemo()} }

// Build builds a problem in a core slot. Building cannot be interrupted, so if
// ctx ends it returns at once and leaves the work to run out. The caller
// releases the instance.
func Build(ctx context.Context, share *Share, spec problem.Spec, o problem.Options) (*Instance, error) {
	var in *problem.Instance
	o.Memory = share.Memory()
	done := make(chan error, 1)
	go func() {
		done <- share.Do(ctx, func() (err error) {
			in, err = problem.Build(spec, o)
			return err
		})
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, err
		}
		return &Instance{Instance: in, memo: share.memoOf(in.Fingerprint)}, nil
	case <-ctx.Done():
		go func() {
			if <-done == nil {
				in.Release()
			}
		}()
		return nil, ctx.Err()
	}
}

// Reference solves the problem with the best method, well past the tolerance,
// unless an earlier call did. If ctx ends, it returns what is certified so far
// and the context's error.
func (in *Instance) Reference(ctx context.Context, s Search) (Reference, error) {
	if s.Tol == 0 {
		s.Tol = in.Spec.Kind().Tol
	}
	if f := in.memo.last.Load(); f.covers(s) {
		return f.Reference, nil
	}
	select {
	case in.memo.turn <- struct{}{}:
		defer func() { <-in.memo.turn }()
	case <-ctx.Done():
		return Reference{}, ctx.Err()
	}
	if f := in.memo.last.Load(); f.covers(s) {
		return f.Reference, nil // found while this call waited
	}
	best := solve.Best(in.Problem)
	run, err := Start(ctx, in.Problem, Spec{Method: best, Goal: Goal{Timeout: s.Timeout}, Threads: s.Threads, Share: s.Share})
	if err != nil {
		return Reference{}, in.Explain(in.Spec.Problem, err, s.Share, RunMemory(in.Problem, best))
	}
	defer run.Release()
	f := &finding{tol: s.Tol}
	if f.Reference, err = s.certify(ctx, run); err != nil {
		return f.Reference, err
	}
	if run.result.Status == solve.Timeout {
		f.timeout = s.Timeout
	}
	in.memo.last.Store(f)
	return f.Reference, nil
}

// covers reports whether searching again would find nothing better.
func (f *finding) covers(s Search) bool {
	if f == nil {
		return false
	}
	hadTime := f.timeout == 0 || s.Timeout > 0 && s.Timeout <= f.timeout
	return f.Known && f.Accuracy <= s.Tol/referenceMargin || f.tol <= s.Tol && hadTime
}
