package format

import (
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/testing/testenv"
)

// Each picture in saved/ holds the PNG that its name starts with.
func TestPicturesAsOtherProgramsSaveThem(t *testing.T) {
	for _, path := range dataFiles(t, "saved") {
		plain, variant, _ := strings.Cut(filepath.Base(path), "-")
		if ending := filepath.Ext(variant); ending != ".tif" && ending != ".jpg" {
			continue
		}
		got, want := mustReadGrid(t, path), mustReadGrid(t, testenv.Data(t, "saved/"+plain+".png"))
		meanError := 0.0
		switch {
		case variant == "int16.tif":
			floats.Scale(255, want.Pix)
			floats.AddConst(-128, want.Pix)
			meanError = 1e-12
		case strings.Contains(variant, "float"):
			meanError = 1e-7
		case strings.HasSuffix(variant, ".jpg"):
			meanError = 0.02
		}
		if got.Cols != want.Cols || len(got.Pix) != len(want.Pix) || floats.Distance(got.Pix, want.Pix, 1) > meanError*float64(len(got.Pix)) {
			t.Errorf("%s differs from %s.png", path, plain)
		}
	}
}

func TestTablesAsOtherProgramsSaveThem(t *testing.T) {
	saved := testenv.Data(t, "saved") + "/"
	plain := mustReadGrid(t, saved+"table.csv").Pix
	signs := slices.Clone(plain)
	for i := 2; i < len(signs); i += 3 {
		if signs[i] = 0; plain[i] > 0 {
			signs[i] = 1
		}
	}
	for name, want := range map[string][]float64{
		"table-pandas-dropna.csv": plain, "table-r-naomit.csv": plain, "table-r.txt": plain, "table-true-false.csv": signs,
		"table-sparse-octave.txt": plain, "table-sparse.mat": plain, "table-sparse.npz": plain,
		"table-and-target-octave.txt:A": plain, "table-and-target.mat:A": plain, "table-and-target.npz:A": plain,
	} {
		m, err := ReadMatrix(saved + name)
		if err != nil || m.Cols != 3 || !slices.Equal(m.Dense().Values, want) || m.IsDense() == strings.Contains(name, "sparse") {
			t.Errorf("%s: got %v, %v", name, m, err)
		}
	}
	target := mustReadGrid(t, saved+"target.csv").Pix
	for _, name := range []string{"target-pandas-series.csv", "table-and-target-octave.txt:b", "table-and-target.mat:b", "table-and-target.npz:b"} {
		if v, err := ReadVector(saved + name); err != nil || !slices.Equal(v.OfLength(len(target)).Values, target) {
			t.Errorf("%s: got %v, %v", name, v, err)
		}
	}
}

func TestAFileNameAndAName(t *testing.T) {
	const arrays = "# name: k\n# type: scalar\n1\n# name: s\n# type: scalar struct\n# length: 2\n" +
		"# name: a\n# type: scalar\n2\n# name: t\n# type: string\n"
	folder := t.TempDir()
	for name, content := range map[string]string{
		"data": arrays, "12:30": arrays, "data:k": "3\n", "zipped": zipped(arrays), "table": "a,B,c,c\n4,5,6,7\n4,5,6,7\n", "one": npyOf([]float64{1}, 1),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
			t.Skip(err) // some file systems allow no colon
		}
	}
	for name, want := range map[string]float64{"data:s.a": 2, "data:s": 2, "12:30:k": 1, "data:k": 3, "zipped:k": 1, "table:a": 4, "table:b": 5} {
		if v, err := ReadVector(filepath.Join(folder, name)); err != nil || !slices.Equal(slices.Compact(v.Values), []float64{want}) {
			t.Errorf("%s: got %v, %v; want %v", name, v, err, want)
		}
	}
	for name, want := range map[string]string{
		"data": "k (1×1) and s.a (1×1)", "data:x": `no array called "x"`, "data:s.t": "it is text", "none:k": "does not exist",
		"table": "a, B, c and c", "table:x": "there are a, B", "table:c": "several columns", "one:a": "has no name",
	} {
		if _, err := ReadVector(filepath.Join(folder, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestFloatFilesReadBack(t *testing.T) {
	for _, channels := range []int{1, 3} {
		g := Grid{Rows: 2, Cols: 4, Channels: channels}
		for i := range 8 * channels {
			g.Pix = append(g.Pix, float64(i*i)/4-30)
		}
		x := Array{Name: "x", Shape: []int{g.Rows, g.Cols}, Values: g.Pix}
		if channels > 1 {
			x.Shape, x.Values, x.Colour = append(x.Shape, channels), Transpose(g.Pix, channels, g.Rows*g.Cols), true
		}
		for _, write := range []func(io.Writer) error{Arrays{x}.WriteMAT, x.WriteTIFF} {
			got := mustReadGrid(t, save(t, written(write)))
			if got.Cols != g.Cols || got.Picture || !slices.Equal(got.Pix, g.Pix) {
				t.Errorf("got %v, want %v", got, g)
			}
		}
	}
}

func BenchmarkDenseMatrix(b *testing.B) {
	values := make([]float64, 500*5000)
	for i := range values {
		values[i] = rand.Float64()
	}
	path := save(b, npyOf(values, 500, 5000))
	b.Run("ReadMatrix", func(b *testing.B) {
		for b.Loop() {
			if _, err := ReadMatrix(path); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("os.ReadFile", func(b *testing.B) {
		for b.Loop() {
			if _, err := os.ReadFile(path); err != nil {
				b.Fatal(err)
			}
		}
	})
}
