package cli

import (
	"fmt"
	"math"
	"os"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
)

const progressInterval = 100 * time.Millisecond

// progress is a line on standard error that rewrites itself. It appears only on
// a terminal, and only for work that is not over at once.
type progress struct {
	terminal *os.File // nil if there is none
	last     time.Time
	shown    bool
}

func newProgress(cmd *cobra.Command) *progress {
	p := &progress{last: time.Now()}
	if f, ok := cmd.ErrOrStderr().(*os.File); ok && isTerminal(f) {
		p.terminal = f
	}
	return p
}

func (p *progress) due() bool { return p.terminal != nil && time.Since(p.last) >= progressInterval }

func (p *progress) show(text string) {
	if !p.due() {
		return
	}
	width, _, err := term.GetSize(int(p.terminal.Fd()))
	if err != nil || width < 2 {
		width = helpWidth
	}
	fmt.Fprint(p.terminal, "\r", ansi.Truncate(safetext.Terminal(text), width-1, ""), ansi.EraseLineRight)
	p.last, p.shown = time.Now(), true
}

// follow returns a callback that shows a run's state under that name.
func (p *progress) follow(name string) func(lab.Result) {
	return func(r lab.Result) {
		if !p.due() {
			return
		}
		gap := ""
		if r.Gap < math.Inf(1) {
			gap = fmt.Sprintf(", gap %.1e", r.Gap)
		}
		p.show(fmt.Sprintf("%s  iteration %d%s, %.1f s", name, r.Iterations, gap, r.Seconds))
	}
}

func (p *progress) clear() {
	if p.shown {
		fmt.Fprint(p.terminal, "\r", ansi.EraseLineRight)
		p.shown = false
	}
}
