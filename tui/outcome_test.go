package tui_test

import (
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestAnInfeasibleProblemIsCalledSo(t *testing.T) {
	t.Parallel()
	// The difference past the end of a signal is always 0.
	p := solve.Problem{F: prox.L1{Weight: 1}, G: prox.Point{Center: slices.Repeat([]float64{1}, 8)}, A: &linops.Gradient{Rows: 1, Cols: 4}}
	m, err := tui.New(tui.Options{Own: &tui.Own{Problem: p}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	d := uitest.Drive(t, m, 120, 36)
	d.Press("!")
	d.Await("the problem is infeasible")
	d.Await("PDHG τ=auto +infeasible")
	d.Settle()
	d.Press("i")
	d.Await("(?s)No x meets the constraints.*penalty.*an equality constraint")
}

func TestARunThatEndsShortOffersItsBestIterate(t *testing.T) {
	t.Parallel()
	wild := solve.Method{Preconditioner: solve.ADMM, Tau: 1, Overstep: 9}
	d, _ := finished(t, tui.Options{Methods: []solve.Method{wild}, MaxIter: 200})
	d.Press("i")
	d.Await("Leave out overstep")
	d.Press("esc e")
	d.Await(`Solution at iteration \d\d? `)
}

func TestOuterStepsAreSetOrSayWhyNot(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{})
	d.Resize(160, 60)
	d.Press("m")
	d.Mouse(tea.MouseButtonLeft, "Accel")
	d.Await("accel needs a strongly convex")
	d.Press("up right")
	d.Await("relax=1.2")
	d.Await("Condat")
	d.Press("down down")
	d.Await("relax and restart each replace")

	// Sweep takes p, but no inner iterator and no relax.
	d.Mouse(tea.MouseButtonLeft, "Precond.")
	d.Press("enter sweep enter down down down right")
	choice, _ := screen.Choose(solve.Preconditioners(), "sweep")
	d.Await("▸3 " + choice.Title + " τ=0.01 p=2 ")
}
