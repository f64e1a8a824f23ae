package portrait

import (
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// toyRace has a run that goes straight to the solution and one that blows up.
func toyRace(t *testing.T) lab.Snapshot {
	t.Helper()
	in, err := problem.Build(problem.Spec{Problem: "toy"}, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return lab.Snapshot{Instance: lab.NewInstance(in), Runs: []lab.RunState{
		{ID: 1, Result: lab.Result{Path: [][2]float64{{}, in.Plane.Solution}}},
		{ID: 2, Result: lab.Result{Path: [][2]float64{{}, {-1, 1}, {1e300, -1e300}, {math.Inf(-1), math.NaN()}}}},
		{ID: 3},
	}}
}

func TestPortraitFitsEverySizeAndMode(t *testing.T) {
	var p Portrait
	for _, race := range []lab.Snapshot{toyRace(t), {}} {
		for _, th := range uitest.Themes() {
			for _, size := range [][2]int{{1, 1}, {4, 2}, {3, 3}, {5, 3}, {12, 40}, {51, 18}, {120, 50}} {
				uitest.CheckBlock(t, th, p.Render(th, race, 1, size[0], size[1]), size[0], size[1])
			}
		}
	}
}

func TestPathsAreToldApartWithoutColour(t *testing.T) {
	for _, th := range uitest.Themes() {
		if th.Depth != theme.NoColor {
			continue
		}
		var p Portrait
		view := ansi.Strip(p.Render(th, toyRace(t), 0, 60, 24))
		if strings.Count(view, "1") < 8 || !strings.Contains(view, "2 off the map") || strings.Contains(view, "1 off") || strings.Contains(view, "3") {
			t.Errorf("want a trail of 1s, and 2 off the map:\n%s", view)
		}
		p.Hidden = map[lab.RunID]bool{1: true}
		if view := ansi.Strip(p.Render(th, toyRace(t), 0, 60, 24)); strings.Contains(view, "1") {
			t.Errorf("a hidden run is drawn:\n%s", view)
		}
	}
}
