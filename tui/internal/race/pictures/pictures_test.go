package pictures_test

import (
	"regexp"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/pictures"
	"github.com/saddle/saddle/tui/internal/uitest/racetest"
)

func worked(t *testing.T, sample string) *pictures.Pane {
	p := pictures.New(racetest.Solved(t, problem.Spec{Problem: "formula", Set: map[string]string{"sample": sample, "size": "8"}}))
	p.Gallery = true
	return p
}

func gallery(p *pictures.Pane) string {
	p.BeginFrame()
	return p.All(layout.Rect{W: 120, H: 14})
}

func press(t *testing.T, p *pictures.Pane, names string) {
	t.Helper()
	racetest.Press(t, func() keys.Table { return append(p.PartKeys(false), p.Keys(false)...) }, names)
}

func TestEveryRunAndAFollowerShowTheSameSlice(t *testing.T) {
	p := worked(t, "volume")
	middle := gallery(p)
	racetest.Shows(t, middle, `slice 5 of 8.*slice 5 of 8`)
	press(t, p, "} } } } } { z Z")
	follower := pictures.New(p.Roster)
	follower.Look = p.Look
	racetest.Shows(t, gallery(follower), `slice 7 of 8.*slice 7 of 8`)
	if press(t, p, "{ pgup"); gallery(p) != middle {
		t.Error("coming back gave another picture")
	}
}

func TestAKeyGoesRoundTheUnknowns(t *testing.T) {
	p := worked(t, "tgv")
	racetest.Shows(t, gallery(p), ` x · iteration 3.* x · iteration 3`)
	press(t, p, "u")
	racetest.Shows(t, gallery(p), ` w · iteration 3.* w · iteration 3`)
	press(t, p, "u")
	racetest.Shows(t, gallery(p), ` x · iteration 3`)
}

func TestTheErrorFromTheTruthIsShownBesideIt(t *testing.T) {
	p := pictures.New(racetest.Solved(t, problem.Spec{Problem: "rof", Set: map[string]string{"size": "8"}}))
	press(t, p, "V")
	racetest.Shows(t, gallery(p), `(?s)╭ Truth.*The error from the truth`)
}

func TestPlotsFollowTheTheme(t *testing.T) {
	p := pictures.New(racetest.Solved(t, problem.Spec{Problem: "lasso", Set: map[string]string{"size": "16"}}))
	pale := regexp.MustCompile(`48;2;2[3-5]\d;2[3-5]\d;2[3-5]\d`)
	onDark := len(pale.FindAllString(gallery(p), -1))
	p.Theme.SetLight(true)
	if onLight := len(pale.FindAllString(gallery(p), -1)); onLight < onDark+20 {
		t.Errorf("%d pale stretches on a light background, and %d on a dark one", onLight, onDark)
	}
}

func TestDrawnPicturesKeepNoOldIterateAlive(t *testing.T) {
	p := pictures.New(racetest.Solved(t, problem.Spec{Problem: "rof", Set: map[string]string{"size": "8"}}))
	run := &p.Snapshot.Runs[0]
	run.Status, run.X = solve.Running, slices.Clone(run.X)
	old := weak.Make(&run.X[0])
	gallery(p)
	run.X = slices.Clone(run.X)
	gallery(p)
	gallery(p)
	if runtime.GC(); old.Value() != nil {
		t.Error("it is still held")
	}
	runtime.KeepAlive(p)
}

func TestDrawingTakesMemoryByTheWindowAndNotByTheProblem(t *testing.T) {
	allocated := func(size string) (bytes int64) {
		p := pictures.New(racetest.Solved(t, problem.Spec{Problem: "rof", Set: map[string]string{"size": size}}))
		for i := range p.Snapshot.Runs {
			p.Snapshot.Runs[i].Optimum = p.Snapshot.Runs[0].X
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for range 5 {
			gallery(p)
			press(t, p, "v")
		}
		runtime.ReadMemStats(&after)
		return int64(after.TotalAlloc - before.TotalAlloc)
	}
	const oneX = 8 * 256 * 256
	if small, large := allocated("64"), allocated("256"); small == 0 || large-small > oneX {
		t.Errorf("size 64 took %d bytes, and 256 took %d", small, large)
	}
}
