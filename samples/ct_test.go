package samples_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func paperScan(n int) (system *linops.Sparse, phantom, sinogram []float64) {
	system = must(samples.PaperScanner(n).Projector())
	phantom = must(samples.SheppLogan.Draw(n, 0)).Pix
	rays, _ := system.Dims()
	sinogram = make([]float64, rays)
	system.Apply(sinogram, phantom)
	return system, phantom, sinogram
}

// The figures are those of AIR Tools II's fancurvedtomo(256, 0:10:359).
func TestThePapersScan(t *testing.T) {
	system, phantom, sinogram := paperScan(256)
	rows, cols := system.Dims()
	lengths, _ := system.AbsSums()
	for _, fact := range []struct {
		name              string
		got, want, within float64
	}{
		{"rows", float64(rows), 13032, 0},
		{"columns", float64(cols), 65536, 0},
		{"empty rows", float64(floats.Count(func(v float64) bool { return v == 0 }, lengths)), 520, 0},
		{"sum of entries", floats.SumCompensated(lengths), 2603334.441364, 1e-5}, // the rounding of three million additions
		{"‖R‖²", linops.NormSquared(system), 9822.789, 0.02},
		{"‖b‖", floats.Norm(sinogram, 2), 3599.893953, 1e-6},
		{"sum of the phantom", floats.SumCompensated(phantom), 8044, 1e-8},
	} {
		if math.Abs(fact.got-fact.want) > fact.within {
			t.Errorf("%s: %.15g, want %.15g", fact.name, fact.got, fact.want)
		}
	}
}

func TestSinogramsMatchAIRTools(t *testing.T) {
	for _, n := range []int{32, 256} {
		wantPhantom := must(format.ReadGrid(testenv.Data(t, fmt.Sprintf("ct/phantom-%d.npy", n))))
		wantSinogram := must(format.ReadGrid(testenv.Data(t, fmt.Sprintf("ct/sinogram-%d.npy", n))))
		_, phantom, sinogram := paperScan(n)
		if d := floats.Distance(phantom, wantPhantom.Pix, math.Inf(1)); d > 1e-14 {
			t.Errorf("size %d: the phantom is off by %g", n, d)
		}
		if d := floats.Distance(sinogram, wantSinogram.Pix, math.Inf(1)); d > 1e-9 {
			t.Errorf("size %d: the sinogram is off by %g", n, d)
		}
	}
}

func TestProjectorMatchesAIRTools(t *testing.T) {
	want := must(format.ReadMatrix(testenv.Data(t, "ct/system-32.mtx.gz")))
	system, _, _ := paperScan(32)
	for i := range want.Rows {
		difference := make([]float64, want.Cols)
		for k := want.RowStart[i]; k < want.RowStart[i+1]; k++ {
			difference[want.Columns[k]] = want.Values[k]
		}
		pixels, lengths := system.Row(i)
		for k, pixel := range pixels {
			difference[pixel] -= lengths[k]
		}
		if d := floats.Norm(difference, math.Inf(1)); d > 1e-9 || len(pixels) != want.RowStart[i+1]-want.RowStart[i] {
			t.Fatalf("row %d has %d entries, want %d, and is off by %g", i, len(pixels), want.RowStart[i+1]-want.RowStart[i], d)
		}
	}
}

func BenchmarkPaperProjector(b *testing.B) {
	for b.Loop() {
		must(samples.PaperScanner(256).Projector())
	}
}
