package tui_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestOneKeyCyclesThePicturesOfEveryProblem(t *testing.T) {
	for _, kind := range problem.Kinds() {
		if kind.Files == nil {
			continue
		}
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			d, m := finished(t, tui.Options{Input: small(kind.Name), MaxIter: 20})
			d.Press("p")
			d.Settle()
			x := m.View()
			for _, legend := range []string{"The dual variable z", "The error from the optimum", "The last step"} {
				d.Press("v")
				d.Settle()
				d.Await("(?s)iteration .*" + legend)
				d.Lacks("finding|cut off")
				uitest.CheckBlock(t, uitest.Themes()[0], m.View(), 120, 36)
			}
			if strings.Contains(d.Text(), "show vs truth") {
				d.Press("v")
				d.Await("(?s)╭ Truth.*The error from the truth")
			}
			if d.Press("v"); m.View() != x {
				t.Error("the last press did not come back to x")
			}
		})
	}
}

func TestZoomAndPanByKeyAndMouse(t *testing.T) {
	t.Parallel()
	d, m := finished(t, tui.Options{})
	d.Press("p")
	whole := m.View()
	d.Press("zzzzzzzz")
	d.Await("(?s)zoom 4×.*zoom 4×")
	middle := m.View()
	if d.Press("left"); m.View() == middle {
		t.Error("the arrow did not pan")
	}
	if d.Press("right"); m.View() != middle {
		t.Error("panning back gave another picture")
	}
	for _, step := range []tea.MouseMsg{{X: 50, Action: tea.MouseActionPress}, {X: 40, Action: tea.MouseActionMotion}, {X: 40, Action: tea.MouseActionRelease}} {
		step.Y, step.Button = 8, tea.MouseButtonLeft
		d.Send(step)
	}
	if d.Lacks("Set-up"); m.View() == middle {
		t.Error("dragging did not pan")
	}
	if d.Press("esc"); m.View() != whole {
		t.Error("esc did not show the whole")
	}
	d.Press("esc")
	d.Mouse(tea.MouseButtonWheelUp, "its answer x")
	d.Await("(?s)Set-up.*zoom 2×")
}

// reply stands for a control sequence that Bubble Tea does not know.
type reply []byte

func TestPixelsAreSentOnlyWhereTheyAreWanted(t *testing.T) {
	const sixel, kitty, none = "\x1bP", "\x1b_Ga=T", ""
	plain := uitest.Mode{Profile: termenv.Ascii}.Renderer()
	for name, c := range map[string]struct {
		o    tui.Options
		want string
	}{
		"as offered":     {tui.Options{}, sixel},
		"forced":         {tui.Options{Graphics: "kitty"}, kitty},
		"in a lesson":    {tui.Options{Lesson: "7"}, sixel},
		"off":            {tui.Options{Graphics: "off"}, none},
		"under tmux":     {tui.Options{Term: "tmux-256color"}, none},
		"forced in tmux": {tui.Options{Term: "tmux-256color", Graphics: "kitty"}, none},
		"ASCII":          {tui.Options{Graphics: "sixel", ASCII: true}, none},
		"low bandwidth":  {tui.Options{Graphics: "sixel", LowBandwidth: true}, none},
		"no colour":      {tui.Options{Graphics: "sixel", Renderer: plain}, none},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if c.o.Input, c.o.MaxIter = small("tvl1"), 5; c.o.Renderer == nil {
				c.o.Renderer = uitest.Modes()[0].Renderer()
			}
			m, err := tui.New(c.o)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(m.Close)
			var out bytes.Buffer
			writer := m.Output(&out)
			d := uitest.Drive(t, m, 200, 60)
			d.Send(reply("\x1b[?62;4c"))
			d.Send(reply("\x1b[6;8;4t"))
			d.Await(`(?s)Input.*(iteration|it\.) \d`)
			fmt.Fprint(writer, ansi.CursorHomePosition+m.View())
			if got := regexp.MustCompile(sixel + "|" + kitty).FindString(out.String()); got != c.want {
				t.Errorf("sent %q, want %q", got, c.want)
			}
			if strings.Contains(out.String(), "\x1b[=") {
				t.Error("a mark reached the terminal")
			}
		})
	}
}

// A slow machine only sends less, so load cannot make this test fail.
func TestARaceInPixelsIsLightOnTheLink(t *testing.T) {
	testenv.Slow(t)
	for _, protocol := range []string{"kitty", "sixel"} {
		for _, keys := range []string{"", "bb", "p", "pv"} {
			t.Run(protocol+" "+keys, func(t *testing.T) {
				t.Parallel()
				l := connect(t, tui.Options{Graphics: protocol, Tol: new(0.0)})
				l.Send(reply("\x1b[6;20;10t"))
				l.Send(uitest.Key(keys + "r"))
				rate := l.rate(t, 5*time.Second, "\x1bP|\x1b_Ga=T")
				if t.Logf("%.0f KB/s", rate); rate >= 500 {
					t.Errorf("sent %.0f KB/s", rate)
				}
			})
		}
	}
}
