package lab

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// maxCached is how many problems' references a pool remembers.
const maxCached = 1024

// Instance is a problem together with its cached reference.
type Instance struct {
	*problem.Instance
	memo     *referenceCache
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

// referenceCache holds a problem's reference.
type referenceCache struct {
	searching chan struct{} // held while searching
	last      atomic.Pointer[cachedReference]
}

// cachedReference is a reference and the search that gave it.
type cachedReference struct {
	Reference
	tol     float64
	timeout time.Duration // 0 unless it cut the search short
}

func newReferenceCache() *referenceCache { return &referenceCache{searching: make(chan struct{}, 1)} }

// cacheOf returns the cache that everyone on the pool uses for a problem, so that
// a class certifies it once, and going back to a setting costs nothing.
func (s *Share) cacheOf(fingerprint string) *referenceCache {
	if s == nil {
		return newReferenceCache()
	}
	p := s.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.references[fingerprint] == nil {
		if len(p.references) >= maxCached {
			clear(p.references)
		}
		p.references[fingerprint] = newReferenceCache()
	}
	return p.references[fingerprint]
}

// NewInstance returns an instance with no reference yet.
func NewInstance(in *problem.Instance) *Instance {
	return &Instance{Instance: in, memo: newReferenceCache()}
}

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
		return &Instance{Instance: in, memo: share.cacheOf(in.Fingerprint)}, nil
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
	case in.memo.searching <- struct{}{}:
		defer func() { <-in.memo.searching }()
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
	f := &cachedReference{tol: s.Tol}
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
func (f *cachedReference) covers(s Search) bool {
	if f == nil {
		return false
	}
	hadTime := f.timeout == 0 || s.Timeout > 0 && s.Timeout <= f.timeout
	return f.Known && f.Accuracy <= s.Tol/referenceMargin || f.tol <= s.Tol && hadTime
}
