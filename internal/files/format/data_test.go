package format

import (
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/testing/testenv"
)

func dataFiles(t *testing.T, folder string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, folder), "*.*"))
	if len(paths) == 0 {
		t.Fatalf("%s holds no files", folder)
	}
	return paths
}

func mustReadGrid(t testing.TB, path string) Grid {
	t.Helper()
	g, err := ReadGrid(path)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// PngSuite's names give each file's colour type and depth, and which files are twins.
func TestPngSuite(t *testing.T) {
	twinOf := strings.NewReplacer("basi", "basn", "i3p", "n3p", "oi2", "oi1", "oi4", "oi1", "oi9", "oi1",
		"z03", "z00", "z06", "z00", "z09", "z00", "bgai", "basn", "bgan", "basn", "bgbn", "basn", "bggn", "basn", "bgwn", "basn", "bgyn", "basn")
	for _, path := range dataFiles(t, "pngsuite") {
		folder, name := filepath.Split(path)
		g := mustReadGrid(t, path)
		if (g.Depth == 16) != strings.HasSuffix(name, "16.png") || strings.ContainsAny(name[4:5], "04") && g.Channels != 1 {
			t.Errorf("%s has %d channels of %d bits", name, g.Channels, g.Depth)
		}
		if twin := twinOf.Replace(name); !slices.Equal(g.Pix, mustReadGrid(t, folder+twin).Pix) {
			t.Errorf("%s differs from %s", name, twin)
		}
	}
}

// The photographs differ only in a digit at the centre, and in their JPEG noise.
func TestExifOrientationsAgree(t *testing.T) {
	upright := mustReadGrid(t, testenv.Data(t, "exif/Landscape_1.jpg"))
	for _, path := range dataFiles(t, "exif") {
		g := mustReadGrid(t, path)
		if g.Rows != 1200 || g.Cols != 1800 || g.Channels != 3 {
			t.Fatalf("%s is %d×%d×%d", path, g.Rows, g.Cols, g.Channels)
		}
		if mean := floats.Distance(g.Pix, upright.Pix, 1) / float64(len(g.Pix)); mean > 0.02 {
			t.Errorf("%s differs from the upright picture by %.3f on average", path, mean)
		}
	}
}

// The shapes and means are those that Pillow, NumPy and SciPy give.
func TestRealFiles(t *testing.T) {
	for name, want := range map[string]struct {
		rows, cols int
		mean       float64
	}{
		"photos/camera.png":         {512, 512, 0.50612049477},
		"photos/flower.jpg":         {427, 640, 0.24276275333},
		"photos/microaneurysms.png": {102, 102, 0.38956811483},
		"photos/rocket.jpg":         {427, 640, 0.25598846642},
		"photos/yellow_rose.png":    {301, 400, 0.73213218747},
		"shapes/duck.png":           {128, 128, 0.59861533969},
		"shapes/heart.png":          {128, 128, 0.36201722388},
		"shapes/redcross.png":       {128, 128, 0.43931693283},
		"shapes/tooth.png":          {128, 128, 0.41326401654},
		"mtx/GD98_a.mtx":            {38, 38, 0.034626038781},
		"mtx/ash219.mtx":            {219, 85, 0.023529411765},
		"mtx/bcspwr01.mtx":          {39, 39, 0.086127547666},
		"mtx/lp_afiro.mtx":          {27, 51, 0.032222222222},
		"mtx/west0067.mtx":          {67, 67, 0.007642848875},
		"ct/htc-ta-sinogram.npy":    {36, 560, 1.3282159025},
		"ct/htc-ta-truth.png":       {128, 128, 0.54693603516},
		"ct/phantom-256.npy":        {256, 256, 0.12274169922},
		"ct/phantom-32.npy":         {32, 32, 0.11845703125},
		"ct/sinogram-256.npy":       {36, 362, 24.517245644},
		"ct/sinogram-32.npy":        {36, 45, 2.9058449543},
		"ct/system-32.mtx.gz":       {1620, 1024, 0.023941932068},
	} {
		g := mustReadGrid(t, testenv.Data(t, name))
		tolerance := 1e-9
		if strings.HasSuffix(name, ".jpg") { // decoders may round differently
			tolerance = 1e-3
		}
		if mean := floats.Sum(g.Pix) / float64(len(g.Pix)); g.Rows != want.rows || g.Cols != want.cols || math.Abs(mean/want.mean-1) > tolerance {
			t.Errorf("%s: got %d×%d with mean %v, want %v", name, g.Rows, g.Cols, mean, want)
		}
	}
}

func TestSystemMatrixProjectsThePhantom(t *testing.T) {
	m, err := ReadMatrix(testenv.Data(t, "ct/system-32.mtx.gz"))
	if err != nil {
		t.Fatal(err)
	}
	phantom := mustReadGrid(t, testenv.Data(t, "ct/phantom-32.npy")).Pix
	for i, want := range mustReadGrid(t, testenv.Data(t, "ct/sinogram-32.npy")).Pix {
		sum := 0.0
		for at := m.RowStart[i]; at < m.RowStart[i+1]; at++ {
			sum += m.Values[at] * phantom[m.Columns[at]]
		}
		if math.Abs(sum-want) > 1e-9 {
			t.Fatalf("ray %d sums to %v, want %v", i, sum, want)
		}
	}
}

func BenchmarkReadGrid(b *testing.B) {
	const side = 1024
	g := Grid{Rows: side, Cols: side, Channels: 1, Pix: make([]float64, side*side)}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range g.Pix {
		g.Pix[i] = 0.8*float64(i%side)/side + 0.2*random.Float64()
	}
	run := func(name string, content func(b *testing.B) string) {
		b.Run(name, func(b *testing.B) {
			path := save(b, content(b))
			for b.Loop() {
				mustReadGrid(b, path)
			}
		})
	}
	run("png", func(*testing.B) string { return written(func(w io.Writer) error { return WritePNG(w, g) }) })
	run("csv", func(*testing.B) string { return written(func(w io.Writer) error { return WriteCSV(w, g.Pix, side) }) })
	run("npy", func(*testing.B) string { return npyOf(g.Pix, side, side) })
	run("turned-jpeg", func(b *testing.B) string {
		data, _ := os.ReadFile(testenv.Data(b, "exif/Landscape_6.jpg")) // a failure shows as an empty file
		return string(data)
	})
}
