package paper

import (
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/saddle/saddle/internal/testing/testenv"
)

func TestCountsOnThePapersInputs(t *testing.T) {
	testenv.Slow(t)
	// Two counts come from an independent program: the paper gives none for
	// emd, and its 411 for graphcut is of another preconditioner than it states.
	independent := map[string]int{"admm:inner=bcd,tau=10,p=2": 305, "admm:inner=bcd,tau=3e-6,p=2": 13410}
	for _, e := range Experiments() {
		t.Run(e.Problem, func(t *testing.T) {
			report, err := e.Repeat(t.Context(), Options{Data: testenv.Data(t, "paper")})
			if err != nil || !report.PapersInput || !report.Complete() {
				t.Fatalf("got %+v, %v", report, err)
			}
			for _, row := range report.Rows {
				want, found := independent[row.Method]
				if !found && row.Published != nil {
					want = row.Published.Iterations
				}
				if m := row.Measured; want > 0 && m != nil && math.Abs(float64(m.Iterations)/float64(want)-1) > 0.03 {
					t.Errorf("%s took %d iterations, want %d within 3%%", row.Method, m.Iterations, want)
				}
			}
		})
	}
}

func TestAnotherPictureUnderThePapersNameIsNoticed(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 8, 8))
	for i := range picture.Pix {
		picture.Pix[i] = uint8(i * 37)
	}
	folder := t.TempDir()
	file, err := os.Create(filepath.Join(folder, "man-noisy.png"))
	if err == nil {
		err = png.Encode(file, picture)
	}
	if err != nil || file.Close() != nil {
		t.Fatal(err)
	}
	report, err := Experiments()[0].Repeat(t.Context(), Options{Data: folder})
	if err != nil || report.PapersInput || !report.Complete() {
		t.Errorf("got %+v, %v", report, err)
	}
}
