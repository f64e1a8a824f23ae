package pictures

import (
	"fmt"
	"math/bits"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/theme"
)

// The subjects' names, in the order that v goes through them.
var (
	subjectNames  = []string{problem.ShowX: "x", problem.ShowZ: "z", problem.ShowError: "error", problem.ShowStep: "step"}
	subjectTitles = []string{problem.ShowX: "iterate x", problem.ShowZ: "dual z", problem.ShowError: "error x − x*", problem.ShowStep: "last step"}
)

// legend says what the pictures show, at length and in brief.
func (p *Pane) legend() (long, short string) {
	in := p.Snapshot.Instance
	scale := func() string {
		return fmt.Sprintf(": orange over 0, blue under, on a log scale from black at 1e-%g of the largest |x|", in.Decades(p.Subject))
	}
	switch {
	case in == nil:
		return subjectTitles[p.Subject], subjectTitles[p.Subject]
	case p.Theme.Depth == theme.NoColor:
		text := "The " + subjectTitles[p.Subject] + ": brighter is larger"
		return text, text
	case p.Subject == problem.ShowZ:
		return "The dual variable z: " + p.cache.dualLegend(in), "The dual variable z: brighter is larger"
	case p.Subject == problem.ShowError:
		return "The error x − x*" + scale(), "The error x − x*: orange over 0, blue under, black when small"
	case p.Subject == problem.ShowStep:
		return "The last step x⁺ − x" + scale(), "The last step x⁺ − x: orange over 0, blue under, black when small"
	}
	return "The iterate x", "The iterate x"
}

func (p *Pane) stepSubject(direction int) {
	p.Subject = problem.Subject(form.Cycle(int(p.Subject), direction, len(subjectNames)))
	if long, _ := p.legend(); !p.Gallery && p.Subject != problem.ShowX { // the gallery has a line for it
		p.Notify(long + ".")
	}
}

// zoom doubles (+1) or halves (−1) the magnification, until some four cells of the grid are left.
func (p *Pane) zoom(direction int, x, y float64) {
	if in := p.Snapshot.Instance; in != nil {
		deepest := bits.Len(uint(max(in.Rows, in.Cols))) - 3
		p.window = p.window.Zoomed(min(p.window.Level+direction, deepest), x, y)
	}
}
