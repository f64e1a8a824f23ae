package tui_test

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func writeFile(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}

// writeStripes writes a picture of vertical stripes.
func writeStripes(t *testing.T, path string, rows, cols int) {
	t.Helper()
	img := image.NewGray(image.Rect(0, 0, cols, rows))
	for i := range img.Pix {
		img.Pix[i] = uint8(i % cols / 5 % 2 * 200)
	}
	var data bytes.Buffer
	if err := png.Encode(&data, img); err != nil {
		t.Fatal(err)
	}
	writeFile(t, path, data.Bytes())
}

func TestALargePictureIsReducedUntilAskedOtherwise(t *testing.T) {
	t.Chdir(t.TempDir())
	writeStripes(t, "wide.png", 4, 512)
	d, m := finished(t, tui.Options{MaxIter: 50})
	d.Press("o")
	d.Await("wide.png")
	d.Press("wide enter")
	d.Await("F solves it at full size")
	d.Await("finished")
	if !strings.Contains(m.Summary(), "wide.png --size 256") {
		t.Errorf("the command does not reduce the picture:\n%s", m.Summary())
	}
	d.Press("F")
	d.Await("4×512")
	d.Lacks("reduced")
}

func TestABadFileIsExplainedAndTheSampleIsAKeyAway(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "猫\x1b[2J.png"
	if os.WriteFile(name, []byte("\x89PNG\r\n\x1a\n"), 0o600) != nil {
		t.Skip("this system does not allow an escape in a file's name")
	}
	d, m := explore(t, tui.Options{Input: tui.Input{Problem: "tvl1", Files: []string{name}}})
	d.Await("cannot start")
	d.Await(`(?s)Objective gap.*猫.*\.png`)
	uitest.CheckBlock(t, uitest.Themes()[0], m.View(), 120, 36)
	d.Mouse(tea.MouseButtonLeft, "Input  ")
	d.Press("right")
	d.Await("running")
}

func TestSavedResultsOpenWithoutSolving(t *testing.T) {
	t.Chdir(t.TempDir())
	writeStripes(t, "stripes.png", 12, 12)
	d, _ := finished(t, tui.Options{Input: tui.Input{Problem: "rof", Files: []string{"stripes.png"}}})
	row := `1 PDHG \S+ +converged +` + d.Await(`1 PDHG \S+ +converged +(\d+)`)[1] + ` `
	d.Press("e enter enter")
	saved := d.Await(`[\w-]+\.json`)[0]
	d.Settle()
	if err := os.Rename("stripes.png", "moved.png"); err != nil {
		t.Fatal(err)
	}

	d, m := explore(t, tui.Options{Results: []string{saved}})
	d.Await("saved results")
	d.Await(row)
	for _, keys := range views {
		d.Press(keys)
		uitest.CheckBlock(t, uitest.Themes()[0], m.View(), 120, 36)
	}

	if err := os.Rename("moved.png", "stripes.png"); err != nil {
		t.Fatal(err)
	}
	d, _ = explore(t, tui.Options{Results: []string{saved}})
	d.Press("r !")
	d.Await("finished")
	d.Await(row)
}

func TestAGuestKeepsToTheHostsInputsAndLimits(t *testing.T) {
	t.Chdir(t.TempDir())
	writeStripes(t, "offered.png", 40, 40)
	writeStripes(t, "private.png", 8, 8)
	guest := &tui.Guest{Inputs: []tui.Input{{Problem: "tvl1", Files: []string{"offered.png"}}}, MaxSize: 20, MaxRuns: 2}
	d, _ := finished(t, tui.Options{Input: tui.Input{Problem: "tvl1"}, Guest: guest, MaxIter: 50})
	d.Press("m")
	d.Await(`Size +20`)
	d.Await("Run 2 of 2")
	d.Press("c")
	d.Await("at most 2 runs")
	d.Press("o e")
	d.Await("saddle run")
	d.Lacks("private|json")
	d.Press("esc")
	d.Mouse(tea.MouseButtonLeft, "Size")
	d.Press("21 enter")
	d.Await("size 21 is over")
	d.Press("esc")
	d.Mouse(tea.MouseButtonLeft, "Input  ")
	d.Press("left F")
	d.Await("Input +‹ offered.png")
	d.Await("finished")
	d.Press("i")
	d.Await("offered.png 20²")
	d.Press("esc up enter ct enter")
	d.Await(`Size +20`)
	d.Lacks("Sinogram")
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("the guest left files: %v", entries)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, o := range map[string]tui.Options{
		`unknown theme "blue"`: {Theme: "blue"},
		`unknown screen "map"`: {Screen: "map"},
		"tvl2":                 {Input: tui.Input{Problem: "tvl2"}},
		"at most 8":            {Methods: make([]solve.Method, 9)},
		"nowhere.json":         {Results: []string{"nowhere.json"}},
	} {
		o.Renderer = uitest.Modes()[0].Renderer()
		if _, err := tui.New(o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}

func TestAGuestsRunsAreCapped(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{Guest: &tui.Guest{}, MaxIter: 50})
	d.Press("down 101 enter")
	d.Await("p=101 is over")
	d.Press("esc 100 enter right")
	d.Await("p=200 is over")
	d.Await("p +‹ 100 ›")
	d.Mouse(tea.MouseButtonLeft, "Problem")
	d.Press("m up 1000001 enter")
	d.Await(`the limit is "1000001"`)
}

func TestTheArrowsChangeAnExportsFormat(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{MaxIter: 5})
	d.Press("e down")
	first := d.Await(`-plot\.\w+`)[0]
	d.Press("right")
	d.Lacks(first)
	d.Press("left")
	d.Await(first)
}
