package canvas_test

import (
	"math"
	"testing"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestOnlyChangesOfPenAreSent(t *testing.T) {
	c := canvas.New(uitest.Themes()[0], 6, 1)
	red := canvas.Pen{FG: theme.Indexed(1)}
	c.Text(0, 0, "a b", red)
	c.Set(4, 0, 'c', canvas.Pen{FG: red.FG, Bold: true})
	if got, want := c.String(), "\x1b[31ma b \x1b[1mc \x1b[m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLinesAreClipped(t *testing.T) {
	c := canvas.New(uitest.Themes()[0], 3, 1)
	c.Line(-1e6, 0, 1e6, 0, canvas.Pen{})
	c.Line(0, 0, math.NaN(), 3, canvas.Pen{})
	c.Line(0, 0, 3, math.Inf(1), canvas.Pen{})
	c.Line(-1e300, 50, 1e300, 50, canvas.Pen{})
	if got, want := c.String(), "⠉⠉⠉"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnyTextKeepsTheSize(t *testing.T) {
	for _, th := range uitest.Themes() {
		c := canvas.New(th, 8, 2)
		c.Text(-1, 0, "τ猫x̄\t\x1b and more", canvas.Pen{FG: th.Series(0)})
		c.Line(0, 4, 15, 7, canvas.Pen{})
		uitest.CheckBlock(t, th, c.String(), 8, 2)
	}
}
