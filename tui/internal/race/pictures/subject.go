package pictures

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/theme"
)

// What a subject is called, in a word and in a few.
var (
	subjectNames = map[problem.Subject]string{
		problem.ShowX: "x", problem.ShowZ: "z", problem.ShowError: "error", problem.ShowStep: "step", problem.ShowTruthError: "vs truth",
	}
	subjectTitles = map[problem.Subject]string{
		problem.ShowX: "its answer x", problem.ShowZ: "dual z", problem.ShowError: "error x − x*", problem.ShowStep: "last step", problem.ShowTruthError: "error from the truth",
	}
)

// subjects lists what the runs' pictures can show, in the order that v goes through them.
func (p *Pane) subjects() []problem.Subject {
	all := []problem.Subject{problem.ShowX, problem.ShowZ, problem.ShowError, problem.ShowStep}
	if in := p.Snapshot.Instance; in == nil || in.HasTruth() {
		return append(all, problem.ShowTruthError)
	}
	return all
}

func (p *Pane) nextSubject(direction int) problem.Subject {
	all := p.subjects()
	return all[form.Cycle(slices.Index(all, p.Subject), direction, len(all))]
}

func (p *Pane) stepSubject(direction int) {
	p.Subject = p.nextSubject(direction)
	if long, _ := p.legend(); !p.Gallery && p.Subject != problem.ShowX { // the gallery has a line for it
		p.Notify(long + ".")
	}
}

// legend says what the pictures show, at length and in brief.
func (p *Pane) legend() (long, short string) {
	in := p.Snapshot.Instance
	what := map[problem.Subject]string{
		problem.ShowX: "Each run's answer x", problem.ShowZ: "The dual variable z", problem.ShowError: "The error from the optimum",
		problem.ShowStep: "The last step", problem.ShowTruthError: "The error from the truth",
	}[p.Subject]
	switch {
	case in == nil || p.Subject == problem.ShowX:
		return what, what
	case p.Theme.Depth == theme.NoColor:
		return what + ": more ink is larger", what + ": more ink is larger"
	case p.Subject == problem.ShowZ:
		return what + ": " + p.cache.dualLegend(in), what + ": stronger colour is larger"
	}
	signs := what + ": orange too high, blue too low"
	if p.Subject == problem.ShowStep {
		signs = what + ": orange up, blue down"
	}
	return fmt.Sprintf("%s, fading out at %g of the largest entry of x", signs, math.Pow(10, -in.Decades(p.Subject))), signs + ", blank when small"
}

// zoom doubles (+1) or halves (−1) the magnification, until some four cells of the grid are left.
func (p *Pane) zoom(direction int, x, y float64) {
	if in := p.Snapshot.Instance; in != nil {
		deepest := bits.Len(uint(max(in.Rows, in.Cols))) - 3
		p.window = p.window.Zoomed(min(p.window.Level+direction, deepest), x, y)
	}
}
