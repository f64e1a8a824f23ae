package setup

import (
	"cmp"
	"fmt"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

var tolerances = []float64{0, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1}

func (p *Pane) toleranceField() form.Field {
	tol := p.Snapshot.Setup.Tol
	set := func(v float64) error { return p.reload(func(s *lab.Setup) { s.Tol = v }) }
	return form.Field{
		Label: "Tolerance", Value: number.Short(tol),
		About: "A run has converged when its gap is under this. With 0 it runs to the limit.",
		Step: func(direction int) tea.Cmd {
			if next := number.NextRung(tolerances, tol, direction); next != tol {
				p.Fail(set(next))
			}
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			v, err := number.Parse("the tolerance", text)
			if err != nil {
				return nil, err
			}
			if v < 0 {
				return nil, fmt.Errorf("the tolerance is %s: it must be 0 or more", text)
			}
			return nil, set(v)
		},
	}
}

func (p *Pane) limitField() form.Field {
	most := 1_000_000_000
	if p.Guest != nil {
		most = screen.GuestIterations
	}
	limit := cmp.Or(p.Snapshot.Setup.MaxIter, lab.DefaultMaxIter)
	set := func(n int) error { return p.reload(func(s *lab.Setup) { s.MaxIter = n }) }
	return form.Field{
		Label: "Limit", Value: strconv.Itoa(limit), About: "The most iterations that a run may take.",
		Step: func(direction int) tea.Cmd {
			p.Fail(set(min(max(int(number.Step(float64(limit), direction)), 1), most)))
			return nil
		},
		Set: func(text string) (tea.Cmd, error) {
			n, err := number.ParseCount("the limit", text, 1, most)
			if err != nil {
				return nil, err
			}
			return nil, set(n)
		},
	}
}
