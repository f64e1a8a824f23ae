package lab

import (
	"context"
	"errors"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/solve"
)

// ErrRevoked ends a run whose memory went to another guest.
var ErrRevoked = errors.New("the run was stopped: more guests have joined, so your share of memory is less")

// LacksMemory reports whether err is a refusal or a revocation of memory.
func LacksMemory(err error) bool {
	return errors.As(err, new(*memory.Shortage)) || errors.Is(err, ErrRevoked)
}

// RunMemory returns what a run needs beside its problem: the solver, and two
// copies of the iterate to save.
func RunMemory(p solve.Problem, m solve.Method) memory.Size {
	_, cols := p.A.Dims()
	return memory.Size(solve.Memory(p, m)) + memory.Of(8, 2, cols)
}

// pictureMemory returns what a race keeps of a run, even once it has ended: x,
// its last step, its minimiser and z, and a temporary of x and of z for drawing.
func pictureMemory(p solve.Problem) memory.Size {
	rows, cols := p.A.Dims()
	return memory.Of(8, 4*cols+2*rows)
}

// Fits says why a run of m does not fit in the whole of a share, or returns nil.
func (in *Instance) Fits(share *Share, m solve.Method) error {
	return in.Refusal(m.String(), share.Memory().Fits(in.Held(share.Memory())+RunMemory(in.Problem, m)))
}

// Explain restates the shortage that kept a run from starting as the need of
// the instance and of all its runs, with the size at which they would fit
// together. Any other error is returned as it is.
func (in *Instance) Explain(work string, err error, share *Share, runs memory.Size) error {
	short, ok := errors.AsType[*memory.Shortage](err)
	if !ok {
		return err
	}
	need := in.Held(share.Memory()) + runs
	available := min(share.Memory().Share(), max(need-short.Need, 0)+short.Available)
	return in.Refusal(work, &memory.Shortage{Need: need, Available: available, Shared: short.Shared})
}

// Release gives the run's memory back. Every run that starts needs it.
func (r *Run) Release() { r.memory.Release() }

// reserve is how the solver asks for memory beyond its estimate.
func (r *Run) reserve(bytes int64) (release func(), ok bool) {
	return r.memory.Grow(memory.Size(bytes))
}

// OnRevoke calls drop, in a goroutine of its own, if another guest needs the
// run's memory. It is for the holder of a run that is not being advanced, and
// drop must release the run.
func (r *Run) OnRevoke(drop func()) (stop func() bool) {
	return context.AfterFunc(r.memory.Revoked(), drop)
}
