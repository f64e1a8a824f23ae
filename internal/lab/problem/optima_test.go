package problem_test

import (
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

func wantInside(t *testing.T, bounds solve.Bounds, optimum, accuracy float64) {
	t.Helper()
	if !(bounds.Lower <= optimum+accuracy && optimum-accuracy <= bounds.Upper) {
		t.Errorf("the bounds %v miss the optimum %.15g", bounds, optimum)
	}
}

// The optima were found by other means: exact max-flow for tvl1 and graphcut,
// CVX or CVXOPT for ct, rof and the larger cats, and an independent program's
// bounds for the other masses. Each comes with its accuracy.
func TestKnownOptimaLieInsideTheBounds(t *testing.T) {
	for _, c := range []struct {
		spec, files       string
		optimum, accuracy float64
		slow              bool
	}{
		{"tvl1", "paper/man-noisy.png", 88047.7764705882, 1e-7, true},
		{"tvl1", "photos/camera.png", 8035.59607843137, 1e-8, true},
		{"tvl1", "photos/microaneurysms.png", 155.772549019608, 1e-10, false},
		{"graphcut", "paper/flowers.png", -80352.5545743159, 1e-7, true},
		{"emd", "paper/cat-a.png paper/cat-b.png", 0.6717834, 1e-7, true},
		{"emd", "paper/cat-a-128.png paper/cat-b-128.png", 0.67451, 1e-5, false},
		{"emd invert=true", "shapes/duck.png shapes/heart.png", 0.8138687, 2e-7, false},
		// CVX's value is good to six digits: an image that scores 1586.98459 exists.
		{"ct size=256", "", 1586.98499254, 2e-3, true},
		{"ct size=32", "", 137.781404717, 1e-6, false},
		{"ct", "--sinogram=ct/sinogram-32.npy", 137.781404717, 1e-6, false},
		{"ct", "--sinogram=ct/sinogram-32.npy --matrix=ct/system-32.mtx.gz", 137.781404717, 1e-6, false},
		{"rof lambda=30", "photos/microaneurysms.png", 92.8554588056, 1e-7, false},
	} {
		t.Run(c.spec+" "+c.files, func(t *testing.T) {
			if c.slow {
				testenv.Slow(t)
			}
			files := strings.Fields(c.files)
			for i, file := range files {
				name := strings.Index(file, "=") + 1
				files[i] = file[:name] + testenv.Data(t, file[name:])
			}
			in := build(t, c.spec, files...)
			wantInside(t, solved(t, in, "", in.Spec.Kind().Tol).Bounds(), c.optimum, c.accuracy)
		})
	}
}

// These optima are CVXOPT's, for bᵢ = (i mod 7) − 3.
func TestKnownLassoOptimaLieInsideTheBounds(t *testing.T) {
	for _, c := range []struct {
		matrix, lambda string
		rows           int
		optimum        float64
	}{
		{"ash219", "0.5", 219, 319.810499464},
		{"west0067", "0.1", 67, 23.0423312752},
		{"bcspwr01", "0.1", 39, 14.0641321932},
	} {
		b := make([]float64, c.rows)
		for i := range b {
			b[i] = float64(i%7 - 3)
		}
		in := build(t, "lasso lambda="+c.lambda, testenv.Data(t, "mtx/"+c.matrix+".mtx"), arrayFile(t, "b.npy", c.rows, b...))
		for _, method := range generalMethods {
			wantInside(t, solved(t, in, method, 1e-6).Bounds(), c.optimum, 1e-9*c.optimum)
		}
	}
}
