package format

import (
	"bytes"
	"compress/gzip"
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/saddle/saddle/internal/files/safetext"
)

func init() { _ = flag.Set("rapid.seed", "1") }

const (
	csvGrid    = "1,0,3\r\n4,5.5,6\r\n"
	marketGrid = "%%MatrixMarket matrix array real general\n2 3\n1\n4\n0\n5.5\n3\n6\n"
)

var gridValues = []float64{1, 0, 3, 4, 5.5, 6}

// save gives every file a misleading name.
func save(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input.jpg")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func written(write func(io.Writer) error) string {
	var out bytes.Buffer
	if err := write(&out); err != nil {
		panic(err)
	}
	return out.String()
}

func npyOf(values []float64, shape ...int) string {
	return written(func(w io.Writer) error { return WriteNPY(w, values, shape...) })
}

func zipped(content string) string {
	return written(func(w io.Writer) error {
		z := gzip.NewWriter(w)
		_, _ = io.WriteString(z, content)
		return z.Close()
	})
}

func gridFiles() []string {
	files := []string{csvGrid, marketGrid, npyOf(gridValues, 2, 3)}
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, plain := range files[:2] {
			encoded, _ := e.NewEncoder().String(plain)
			files = append(files, encoded)
		}
	}
	for _, plain := range files {
		files = append(files, zipped(plain))
	}
	return files
}

func TestEveryContainerGivesOneGridAndOneMatrix(t *testing.T) {
	for _, content := range gridFiles() {
		path := save(t, content)
		g, err := ReadGrid(path)
		if err != nil || g.Rows != 2 || g.Cols != 3 || g.Picture || !slices.Equal(g.Pix, gridValues) || g.Notes != nil {
			t.Errorf("%q: got the grid %v, %v", content, g, err)
		}
		m, err := ReadMatrix(path)
		if !slices.Equal(m.Dense().Values, gridValues) {
			t.Errorf("%q: got the dense matrix %v", content, m.Dense())
		}
		if m = m.Sparse(); err != nil || !slices.Equal(m.RowStart, []int{0, 2, 5}) || !slices.Equal(m.Columns, []int32{0, 2, 0, 1, 2}) || !slices.Equal(m.Values, []float64{1, 3, 4, 5.5, 6}) {
			t.Errorf("%q: got the matrix %v, %v", content, m, err)
		}
	}
}

func TestArrayShapes(t *testing.T) {
	for _, c := range []struct {
		shape []int
		want  [3]int
		pix   []float64
	}{
		{[]int{6}, [3]int{1, 6, 1}, gridValues},
		{[]int{6, 1}, [3]int{6, 1, 1}, gridValues},
		{[]int{6, 1, 1}, [3]int{6, 1, 1}, gridValues},
		{[]int{2, 3, 1}, [3]int{2, 3, 1}, gridValues},
		{[]int{3, 2, 1}, [3]int{3, 2, 1}, gridValues},
		{[]int{1, 1, 3, 2}, [3]int{3, 2, 1}, gridValues},
		{[]int{2, 1, 3}, [3]int{2, 1, 3}, []float64{1, 4, 0, 5.5, 3, 6}},
		{[]int{3, 1, 2}, [3]int{1, 2, 3}, gridValues},
	} {
		g, err := ReadGrid(save(t, npyOf(gridValues, c.shape...)))
		if err != nil || [3]int{g.Rows, g.Cols, g.Channels} != c.want || !slices.Equal(g.Pix, c.pix) {
			t.Errorf("shape %v: got %v, %v", c.shape, g, err)
		}
	}
}

func TestVectors(t *testing.T) {
	want := []float64{1.5, 0, -3}
	for _, content := range []string{
		"1.5\n0\n-3\n", "1.5, 0, -3", "b\n1,5\n0\n-3\n", npyOf(want, 3), npyOf(want, 3, 1), npyOf(want, 1, 3),
		"%%MatrixMarket matrix coordinate real general\n3 1 2\n3 1 -3\n1 1 1.5\n",
	} {
		path := save(t, content)
		v, err := ReadVector(path)
		if err != nil || !slices.Equal(v.Values, want) || len(v.Notes) > 0 && !strings.HasPrefix(v.Notes[0], path+": ") {
			t.Errorf("%q: got %v, %v", content, v, err)
		}
	}
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	grid := func(path string) error { _, err := ReadGrid(path); return err }
	vector := func(path string) error { _, err := ReadVector(path); return err }
	matrix := func(path string) error { _, err := ReadMatrix(path); return err }
	whole := zipped(marketGrid)
	for _, c := range []struct {
		read       func(string) error
		path, want string
	}{
		{grid, t.TempDir(), "a folder"},
		{grid, "no\x1b[2J\nsuch", "does not exist"},
		{grid, save(t, ""), "empty"},
		{grid, save(t, "\ufeff"), "empty"},
		{grid, save(t, "\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1"), "HEIC"},
		{grid, save(t, "%PDF-1.7\n1 0 obj"), "PDF"},
		{grid, save(t, "PK\x03\x04\x14\x00[Content_Types].xml"), "xlsx"},
		{grid, save(t, "PK\x03\x04\x14\x00notes.txt"), "ZIP"},
		{grid, save(t, "\x7fELF\x02\x01\x01"), "not known"},
		{grid, save(t, npyOf(make([]float64, 16), 2, 2, 4)), "(2, 2, 4) is not a grid"},
		{grid, save(t, "%%MatrixMarket matrix coordinate real general\n99999 99999 0\n"), "over the limit"},
		{vector, save(t, csvGrid), "(2, 3), but a vector"},
		{matrix, save(t, "P2 1 1 9\n1\n"), "a picture"},
		{matrix, save(t, "3 3 3\n1 1 0.5\n2 3 1\n3 2 7\n"), "no banner"},
		{matrix, save(t, zipped(strings.Repeat("\x00", 257)+"ustar")), "tar archive"},
		{matrix, save(t, whole[:len(whole)-3]), "cut short"},
		{matrix, save(t, whole[:len(whole)-8]+"12345678"), "gzip compression is damaged"},
	} {
		err := c.read(c.path)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), safetext.Terminal(c.path)+": ") {
			t.Errorf("got %v, want the file's name and %q", err, c.want)
		}
	}
}

// The files are longer than the reader's first look, so that each parser meets the cut itself.
func TestACutInGzipIsAnError(t *testing.T) {
	const n = 1 << 16
	for _, content := range []string{
		strings.Repeat("12\n", n), npyOf(make([]float64, n), n), "P5 65536 1 255\n" + strings.Repeat("x", n),
		"%%MatrixMarket matrix array real general\n65536 1\n" + strings.Repeat("12\n", n),
	} {
		whole := zipped(content)
		for _, length := range []int{len(whole) / 2, len(whole) - 1} {
			if _, err := ReadGrid(save(t, whole[:length])); err == nil || !strings.Contains(err.Error(), "cut short") {
				t.Errorf("%.20q: got %v", content, err)
			}
		}
	}
}

func TestAHeaderAloneAllocatesLittle(t *testing.T) {
	huge := strings.Replace(npyOf([]float64{1}, 1, 1), "(1, 1), }      ", "(9000, 9000), }", 1)
	for _, content := range []string{
		huge, zipped(huge), "P6 9000 9000 255\n", "P3 9000 9000 255\n",
		"%%MatrixMarket matrix array real general\n9000 9000\n1\n",
		"%%MatrixMarket matrix coordinate real general\n9000 9000 200000000\n1 1 1\n",
	} {
		path := save(t, content)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadGrid(path)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "cut short") || used > 4<<20 {
			t.Errorf("%q: got %v after allocating %d bytes", content, err, used)
		}
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Grid{
			Rows: rapid.IntRange(2, 5).Draw(t, "rows"), Cols: rapid.IntRange(1, 5).Draw(t, "cols"),
			Channels: rapid.SampledFrom([]int{1, 3}).Draw(t, "channels"), Depth: rapid.SampledFrom([]int{8, 16}).Draw(t, "depth"),
		}
		full, n := 1<<g.Depth-1, g.Rows*g.Cols
		for range n * g.Channels {
			g.Pix = append(g.Pix, float64(rapid.IntRange(0, full).Draw(t, "sample"))/float64(full))
		}
		g.Pix[0], g.Pix[n*g.Channels/2] = 1, 0
		g.Pix[len(g.Pix)-n] = 0 // so that a colour picture is not grey
		for _, content := range []string{
			written(func(w io.Writer) error { return WritePNG(w, g) }),
			written(func(w io.Writer) error { return WriteCSV(w, g.Pix, g.Cols) }),
			npyOf(Transpose(g.Pix, g.Channels, g.Rows*g.Cols), g.Rows, g.Cols, g.Channels),
		} {
			s, err := identify(strings.NewReader(content), 0)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := s.grid(); err != nil || got.Cols != g.Cols || !slices.Equal(got.Pix, g.Pix) || got.Picture && got.Depth != g.Depth {
				t.Fatalf("%q: got %v, %v; want %v", content, got, err, g)
			}
		}
	})
}

func TestPNGClamps(t *testing.T) {
	g := Grid{Rows: 1, Cols: 5, Channels: 1, Pix: []float64{-0.1, 1.004, math.Inf(1), math.NaN(), 0.2}}
	got, err := ReadGrid(save(t, written(func(w io.Writer) error { return WritePNG(w, g) })))
	if want := []float64{0, 1, 1, 0, 0.2}; err != nil || !slices.Equal(got.Pix, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func FuzzRead(f *testing.F) {
	for _, content := range gridFiles() {
		f.Add(content)
	}
	f.Add("# name: a\n# type: scalar\n1\n# name: b\n# type: bool\n1\n")
	f.Add(written(Arrays{{Name: "x", Shape: []int{2, 3}, Values: gridValues}}.WriteMAT))
	f.Fuzz(func(t *testing.T, content string) {
		for _, read := range []func(*source) error{
			func(s *source) error { _, err := s.grid(); return err },
			func(s *source) error { _, err := s.vector(); return err },
			func(s *source) error { _, err := s.matrix(); return err },
		} {
			s, err := identify(strings.NewReader(content), int64(len(content)))
			var said string
			if err == nil {
				err = read(s)
				said = strings.Join(s.notes, " ")
			}
			if err != nil {
				said += err.Error()
			}
			if safetext.Terminal(said) != said {
				t.Fatalf("%q is not one printable line", said)
			}
		}
	})
}
