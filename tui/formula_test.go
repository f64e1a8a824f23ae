package tui_test

import (
	"os"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func paste(d *uitest.Driver, text string) {
	d.Send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
}

func TestAFormulaIsEditedAndRaced(t *testing.T) {
	t.Parallel()
	d, m := finished(t, tui.Options{Input: small("rof")})
	d.Press("E")
	d.Await(`(?s)min norm1\(grad\(x\)\) \+ lambda/2.*g\(v\) = ‖v‖₁.*Default: .*Certificate: .*b 16×16`)
	d.Press("home right right right right tab left tab")
	d.Await(`min norm21\(grad`)
	d.Await("isotropic TV")
	d.Press("end + non tab y ) enter")
	d.Await(`✗ unknown name "y"`)
	d.Press("delete x enter")
	d.Await(`(?s)finished.*Formula +‖Dx‖₂,₁.*1 PDHG τ=auto +converged.*2 Diagonal.*▸3 .*converged`)
	if want := "--objective 'norm21(grad(x)) + lambda/2*sum_squares(x - b)+nonneg(x)'"; !strings.Contains(m.Summary(), want) {
		t.Errorf("the command lacks %s:\n%s", want, m.Summary())
	}
	d.Press("E ctrl+r enter")
	d.Await(`(?s)finished.*▸3 ADMM-optimal BCD τ=0.01`)
	d.Lacks("Formula")
}

func TestUnknownsAndConstraintsAreTypedAfterASemicolon(t *testing.T) {
	t.Parallel()
	d, m := finished(t, tui.Options{Input: small("rof"), MaxIter: 20})
	d.Press("E end ctrl+u")
	paste(d, "sum_squares(x - b) + norm21(symgrad(slope)) + norm21(grad(x) - slope, ax")
	d.Await("an axis, counted from 0")
	d.Press("tab 0 ) ; u tab")
	paste(d, "slope = grad(x); su")
	d.Await("a constraint, with")
	d.Press("tab sl tab [0] < 1 enter")
	d.Await("✗ a constraint cannot have <")
	d.Press("end left =")
	d.Await(`(?s)subject to slope\[0\]<=1.*slope\[0\] ≤ 1|≤ 1.*slope 2×16×16`)
	d.Press("enter")
	d.Await(`(?s)finished.*Formula +‖x − b‖²`)
	if want := "unknown slope = grad(x); subject to slope[0]<=1"; !strings.Contains(m.Summary(), want) {
		t.Errorf("the command lacks %s:\n%s", want, m.Summary())
	}
	d.Press("E end ctrl+u")
	paste(d, "norm(x - b, 1)")
	d.Await("! .*entry by entry")
}

func TestTheEditorFitsAnyWindowWhateverIsPasted(t *testing.T) {
	t.Parallel()
	for _, mode := range uitest.Modes() {
		d, m := finished(t, tui.Options{Renderer: mode.Renderer(), ASCII: mode.Theme().ASCII, MaxIter: 10})
		d.Press("E")
		for _, text := range []string{" + λ*norm2(x)", "\x1b[31m\n世界\u202e", strings.Repeat(" + sum(x)", 300)} {
			paste(d, text)
			for _, size := range [][2]int{{40, 12}, {80, 24}, {200, 60}} {
				d.Resize(size[0], size[1])
				uitest.CheckBlock(t, mode.Theme(), m.View(), size[0], size[1])
			}
		}
		d.Await("the limit is 2000 characters")
	}
}

func TestAGuestEditsOnTheHostsDataAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	writeStripes(t, "offered.png", 12, 12)
	writeStripes(t, "private.png", 12, 12)
	if err := os.WriteFile("f.txt", []byte("objective: sum_squares(x - b) + norm1(grad(x))\nlet b = offered.png\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	d, _ := finished(t, tui.Options{Input: tui.Input{Problem: "formula", Files: []string{"f.txt"}}, Guest: &tui.Guest{}})
	d.Press("E")
	for text, refusal := range map[string]string{
		"norm1(x - private.png)":                 "no attributes",
		`norm1(x - "private.png")`:               "out of place",
		"norm1(x - private)":                     "unknown name",
		"norm1(conv(x, b) - b)":                  "only the problem's own kernel",
		strings.Repeat("sum(x)+", 13) + "sum(b)": "allows 12 functions",
	} {
		d.Press("end ctrl+u")
		paste(d, text)
		d.Press("enter")
		d.Await("✗ .*" + refusal)
	}
	d.Press("end ctrl+u")
	paste(d, "norm1(x - b) + norm21(grad(x))")
	d.Press("enter m")
	d.Await(`(?s)finished.*Formula +‖x − b‖₁`)
	d.Lacks("Names|Shape")
}

func TestAProgramsOwnProblemIsRacedAndStudied(t *testing.T) {
	t.Parallel()
	b := []float64{0, 0.2, 1, 0.1, 0.9, 1}
	own := tui.Own{Title: "Mine", Rows: 2, Cols: 3, Input: b,
		Problem: solve.Problem{F: prox.SquaredL2{Weight: 5, Center: b}, G: prox.L21{}, A: &linops.Gradient{Rows: 2, Cols: 3}}}
	d, m := finished(t, tui.Options{Own: &own})
	d.Await(`(?s)Problem +Mine.*▸3 .*converged`)
	if summary := m.Summary(); !strings.Contains(summary, "converged") || strings.Contains(summary, "saddle run") {
		t.Errorf("the summary is:\n%s", summary)
	}
	d.Mouse(tea.MouseButtonLeft, "Problem")
	d.Press("right left")
	d.Await(`(?s)finished.*Problem +‹ Mine`)
	d.Press("tab tab")
	d.Await("Eigenvalues")

	own.Rows = 4
	for want, bad := range map[string]*tui.Own{"no picture of 4×3": &own, "needs F, G and A": {}} {
		if _, err := tui.New(tui.Options{Own: bad, Renderer: uitest.Modes()[0].Renderer()}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
