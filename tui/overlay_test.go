package tui_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestAnotherSolversCurveJoinsAReleasedRace(t *testing.T) {
	t.Parallel()
	curve := filepath.Join(t.TempDir(), "mine.csv")
	if err := os.WriteFile(curve, []byte("k,objective,violation\n0,0,1\n10,1.5,0.1\n25,1.676,0.001\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	mode := uitest.Modes()[0]
	model, err := tui.New(tui.Options{Results: []string{"../internal/lab/result/testdata/released-run.json", curve}, Renderer: mode.Renderer()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(model.Close)
	d := uitest.Drive(t, model, 160, 48)
	d.Await(`4 mine.csv +converged +25 +– +– `)
	for _, keys := range []string{"up", "x >", "x > z", "x l", "i", "esc tab tab tab tab"} {
		d.Press(keys)
		uitest.CheckBlock(t, mode.Theme(), model.View(), 160, 48)
	}
	d.Await(`mine.csv is another solver`)
	d.Press("r")
	d.Await(`Run 3 of 3`)
}
