package sweep_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	engine "github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func start(t *testing.T, mode uitest.Mode, o tui.Options) *uitest.Driver {
	t.Helper()
	tol := 1e-4
	o.Screen, o.Tol, o.Renderer, o.ASCII = "sweep", &tol, mode.Renderer(), mode.ASCII
	o.Input = tui.Input{Problem: "tvl1", Settings: map[string]string{"size": "16"}}
	model, err := tui.New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(model.Close)
	return uitest.Drive(t, model, 80, 24)
}

func swept(t *testing.T, o tui.Options) *uitest.Driver {
	t.Helper()
	d := start(t, uitest.Modes()[0], o)
	d.Await("done · 15 cells")
	return d
}

func TestMapAndRace(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{})
	d.Await(`τ +10 +1 +0.1 +0.01 +0.001`)
	best := d.Await(`★ (\d+) `)[1]
	d.Await(`Converged: ` + best + ` iterations(?s:.*)Best by iterations τ=(?s:.*)Best by seconds +τ=`)

	d.Mouse(tea.MouseButtonLeft, "cut short")
	d.Await(`Cut short after \d+ iterations`)
	d.Press("up up left left left left right right down")
	iterations := d.Await(`╭ τ=0.1 p=2 (?s:.*)Converged: (\d+) iterations`)[1]
	d.Press("enter + + + + + + + + + + + + + +")
	d.Await(`τ=0.1 p=2 +converged +` + iterations + ` `)
	if summary := d.Model.(*tui.Model).Summary(); !strings.Contains(summary, "saddle sweep tvl1 --size 16 --method admm:inner=bcd --tau 10,1,") {
		t.Errorf("the summary is\n%s", summary)
	}
}

func TestRefineEditAndOtherAxes(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{})
	d.Press("left left left left right right z")
	d.Await(`done · 21 cells(?s:.*)τ +1 +0.46 +0.22 +0.1 +0.046 +0.022 +0.01 `)
	d.Press("esc s 0,01 enter")
	d.Await(`starts with 0`)
	d.Press("esc 1:2:4000 enter")
	d.Await(`at most 4096`)
	d.Press("esc 0.1,auto enter down right esc")
	d.Await(`done · 8 cells(?s:.*)τ +0.1 +auto(?s:.*)p=4`)
	for _, rows := range []string{`\d+ cells(?s:.*)bcd(?s:.*)fista`, `6 cells(?s:.*)λ=0.5(?s:.*)λ=2`, `6 cells(?s:.*)size=4(?s:.*)size=16`} {
		d.Press("a")
		d.Await(`done · ` + rows)
	}
	d.Press("up up enter")
	d.Await(`4×4(?s:.*)▸4 ADMM`)
	d.Press("tab a")
	d.Await(`done · 8 cells(?s:.*)relax=1 (?s:.*)relax=1.9`)
}

func TestEachMethodAtItsBest(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{})
	d.Press("v")
	found := d.Await(`done · 21 cells(?s:.*)1 PDHG +(τ=\S+) +(\d+)(?s:.*)2 Diagonal +none to tune(?s:.*)3 ADMM.*×`)
	d.Mouse(tea.MouseButtonLeft, "2 Diagonal")
	d.Await(`▸ 2 Diagonal`)
	d.Resize(160, 48)
	d.Mouse(tea.MouseButtonLeft, "★ ")
	d.Await(`▸ 3 ADMM`)
	d.Press("enter + + + + + + + + + + + + + +")
	d.Await(`PDHG ` + found[1] + ` +converged +` + found[2] + ` `)
}

func TestPauseAndLeavingStopTheWork(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{})
	d.Press("s down 900000 enter esc space") // hours of inner iterations
	d.Await(`paused · 0 of 5 cells`)
	d.Press("shift+tab space")
	d.Settle()
}

func TestEverySizeAndMode(t *testing.T) {
	t.Parallel()
	for _, mode := range uitest.Modes() {
		d := start(t, mode, tui.Options{})
		d.Await(`done . 15 cells`)
		for _, keys := range []string{"x", "s", "esc v", "e", "esc v", "l", "s"} {
			d.Press(keys)
			for _, size := range [][2]int{{1, 1}, {40, 12}, {50, 30}, {72, 19}, {116, 30}, {200, 60}, {80, 24}} {
				d.Resize(size[0], size[1])
				uitest.CheckBlock(t, mode.Theme(), d.Model.View(), size[0], size[1])
			}
		}
	}
}

func TestExportAsksBeforeOverwritingAndOpens(t *testing.T) {
	t.Chdir(t.TempDir())
	const name, figure = "tvl1-sweep.json", "tvl1-sweep-heatmap.pdf"
	if err := os.WriteFile(name, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	d := swept(t, tui.Options{})
	best := d.Await(`★ \d+ `)[0]
	d.Press("e")
	d.Await(`saddle sweep tvl1 --size 16`)
	d.Press("enter")
	d.Await(`not a saddle result`)
	if kept, _ := os.ReadFile(name); string(kept) != "mine" {
		t.Fatal("a file that is no result was overwritten")
	}
	if err := os.Rename(name, figure); err != nil {
		t.Fatal(err)
	}
	d.Press("enter")
	d.Await(`Wrote ` + name)
	if f, err := result.Load(name); err != nil || len(f.Runs) != 15 {
		t.Fatalf("saved %d runs, %v", len(f.Runs), err)
	}

	d.Press("e down x enter")
	d.Await(`end the name in`)
	d.Press("backspace tab tab enter")
	d.Await(`exists`)
	d.Press("enter")
	if kept, _ := os.ReadFile(figure); string(kept) != "mine" {
		t.Fatal("the file was overwritten without a yes")
	}
	d.Press("enter y")
	d.Await(`Wrote ` + figure)
	if pdf, _ := os.ReadFile(figure); !strings.HasPrefix(string(pdf), "%PDF") {
		t.Error("no PDF was written")
	}

	d = start(t, uitest.Modes()[0], tui.Options{Results: []string{name}})
	d.Settle()
	d.Await(`saved results(?s:.*)` + best)
}

func TestGuestsWriteNothingAndKeepToTheLimits(t *testing.T) {
	t.Chdir(t.TempDir())
	d := swept(t, tui.Options{Guest: &tui.Guest{MaxSize: 32}})
	d.Press("e")
	d.Await(`Guests cannot write(?s:.*)saddle sweep tvl1`)
	d.Press("enter s 1:2:50 enter")
	d.Await(`at most 100 cells`)
	d.Press("esc down 101 enter")
	d.Await(`p=101 is over`)
	d.Press("esc down down down 16,64 enter")
	d.Await(`size 64 is over`)
	if files, _ := filepath.Glob("*"); len(files) > 0 {
		t.Errorf("a guest wrote %v", files)
	}
}

func TestCellsKeepToTheExplorersTimeout(t *testing.T) {
	d := swept(t, tui.Options{Timeout: time.Nanosecond})
	d.Await("Ran out of time")
}

func TestStartsFromTheSelectedRun(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{})
	d.Press("shift+tab ] tab")
	d.Await(`done · 5 cells(?s:.*)Method +PDHG`)
	d.Press("s up right esc shift+tab tab") // a choice made here outlasts a look at the race
	d.Await(`done · 1 cell\b(?s:.*)Method +Diagonal`)
	d.Press("shift+tab [ tab")
	d.Await(`done · 15 cells(?s:.*)Method +ADMM`)
}

func TestChoosingLambdaByQuality(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{})
	d.Press("l")
	best := d.Await(`done · 7 cells(?s:.*)PSNR in dB.*★ λ=(\S+)`)[1]
	d.Await(`PSNR +\d+\.\d\d dB`)
	d.Press("left left left left left left")
	d.Await(`╭ λ=0.125 `)
	d.Resize(160, 48)
	d.Mouse(tea.MouseButtonLeft, "★ λ=")
	d.Await(`╭ ★ λ=` + best)
	d.Press("right right right right right right enter tab l")
	d.Await(`λ = 8`)
}

func TestAProfileFillsAndItsProblemsRace(t *testing.T) {
	t.Parallel()
	d := swept(t, tui.Options{MaxIter: 50})
	d.Press("m s left down down 8 enter esc")
	d.Await(`done · 16 cells(?s:.*)Problems solved(?s:.*)4 Default(?s:.*)of paper size=8(?s:.*)▸ tvl1 `)
	for _, size := range [][2]int{{40, 12}, {72, 20}, {160, 48}, {80, 24}} {
		d.Resize(size[0], size[1])
		uitest.CheckBlock(t, uitest.Modes()[0].Theme(), d.Model.View(), size[0], size[1])
	}
	d.Mouse(tea.MouseButtonLeft, "graphcut")
	d.Press("enter")
	d.Await(`Graph cut`)
	d.Press("tab")
	d.Await(`done · 16 cells(?s:.*)▸ graphcut`)
}

func TestAWatchedBenchFillsAndOutlastsARace(t *testing.T) {
	t.Parallel()
	problems, err := suite.Parse("mine", "", strings.NewReader("rof --size 8\nrof absent.png"))
	if err != nil {
		t.Fatal(err)
	}
	s, err := engine.NewBench(problems, engine.Plan{Methods: []solve.Method{engine.Default}, Goal: lab.Goal{Tol: 1e-3, MaxIter: 500}}, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	d := start(t, uitest.Modes()[0], tui.Options{Watch: s})
	d.Await(`sweeping · 0 of 2 cells`)
	if err := s.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	d.Await(`done · 2 cells(?s:.*)solved 1/2`)
	d.Press("down enter")
	d.Await(`failed(?s:.*)absent.png(?s:.*)no method has run`)
	d.Press("up enter")
	d.Await(`Objective gap`)
	d.Press("tab")
	d.Await(`Problems of mine`)
	d.Press("esc")
	d.Await(`done · \d+ cells(?s:.*)rof on lighthouse 8²`)
}
