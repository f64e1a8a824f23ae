package sweep

import (
	"context"
	"fmt"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	engine "github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/tui/internal/screen"
)

// guestCells is the most cells in a sweep on a shared server.
const guestCells = 100

// job is a sweep running in the background.
type job struct {
	*engine.Sweep
	stop context.CancelFunc
	done chan struct{}
	err  error // set before done is closed
}

// allowed says why a plan may not run here.
func allowed(state *screen.State, in *lab.Instance, plan engine.Plan) error {
	cells, err := plan.Cells(in.Spec)
	if err != nil {
		return err
	}
	if state.Guest != nil && len(cells) > guestCells {
		return fmt.Errorf("this server sweeps at most %d cells: use fewer values", guestCells)
	}
	for _, cell := range cells {
		p, _ := strconv.Atoi(cell.Value(result.P))
		if err := state.AllowsP(p); err != nil {
			return err
		}
		if cell.Variant == (result.Variant{}) {
			continue
		}
		spec, err := engine.SpecOf(in.Spec, cell.Variant)
		if err == nil {
			err = state.Allows(spec)
		}
		if err != nil {
			return err
		}
	}
	return plan.Validate(in.Problem)
}

// startJob runs a plan, taking what cells it can from earlier results.
func startJob(ctx context.Context, state *screen.State, plan engine.Plan, earlier []result.File) (*job, error) {
	in := state.Snapshot.Instance
	if err := allowed(state, in, plan); err != nil {
		return nil, err
	}
	s, err := engine.New(in, plan, engine.Options{Share: state.Share})
	if err != nil {
		return nil, err
	}
	for _, file := range earlier {
		s.Reuse(file)
	}
	j := &job{Sweep: s, done: make(chan struct{})}
	ctx, j.stop = context.WithCancel(ctx)
	go func() {
		defer close(j.done)
		if err := s.Run(ctx); ctx.Err() == nil {
			j.err = err
		}
		j.stop()
	}()
	return j, nil
}

func (j *job) ended() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}
