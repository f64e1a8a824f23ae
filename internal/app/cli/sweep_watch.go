package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
)

// watch runs a sweep with a progress bar.
func (c *gridCommand) watch(cmd *cobra.Command, s *sweep.Sweep) error {
	return runAndSave(cmd.Context(), cmd, s, c.outputs.save, newProgress(cmd))
}

// watchLive runs a sweep under the explorer, and until that is left.
func (c *gridCommand) watchLive(cmd *cobra.Command, s *sweep.Sweep) error {
	ctx, stop := context.WithCancel(cmd.Context())
	ended := make(chan error)
	go func() { ended <- runAndSave(ctx, cmd, s, c.outputs.save, &progress{}) }()
	shown := c.display.explore(cmd, tui.Options{Watch: s})
	stop()
	return cmp.Or(<-ended, shown)
}

// runAndSave saves a sweep to path, if there is one, as cells finish. Cells that
// finish during a save go into the next.
func runAndSave(ctx context.Context, cmd *cobra.Command, s *sweep.Sweep, path string, bar *progress) error {
	ended := make(chan error)
	go func() { ended <- s.Run(ctx) }()

	defer bar.clear()
	tick := time.NewTicker(progressInterval / 2)
	defer tick.Stop()
	var changed <-chan struct{}
	if info, err := os.Stat(path); path != "" && (err != nil || info.Mode().IsRegular()) { // a pipe takes the result only once
		changed = s.Changed()
	}
	for warned := false; ; {
		select {
		case err := <-ended:
			return err
		case <-changed:
			if err := s.File().Save(path); err != nil && !warned {
				bar.clear()
				note(cmd, err.Error()+"; the sweep goes on, and will try again")
				warned = true
			}
		case <-tick.C:
			if bar.due() {
				bar.show(sweepProgress(s.Progress(), s.File()))
			}
		}
	}
}

func sweepProgress(p sweep.Progress, f result.File) string {
	const width = 20
	filled := width * p.Finished / max(p.Total, 1)
	text := fmt.Sprintf("[%s%s] %d/%d cells", strings.Repeat("#", filled), strings.Repeat("-", width-filled), p.Finished, p.Total)
	if p.Certifying.Status == solve.Running {
		return text + fmt.Sprintf(", certifying the optimum: iteration %d", p.Certifying.Iterations)
	}
	if groups := f.ByVariant(); len(groups) == 1 {
		if best, ok := groups[0].Best(result.Iterations); ok {
			return text + fmt.Sprintf(", best %d at %s", best.Iterations, best.Method)
		}
	}
	iterations := 0
	for _, run := range p.Started {
		iterations += run.Iterations
	}
	return text + fmt.Sprintf(", %d under way after %d iterations", len(p.Started), iterations)
}
