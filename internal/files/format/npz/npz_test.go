package npz

import (
	"archive/zip"
	"bytes"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/npy"
)

func init() { _ = flag.Set("rapid.seed", "1") }

type files map[string][]byte

func numbers(values []float64, shape ...int) []byte {
	if shape == nil {
		shape = []int{len(values)}
	}
	var out bytes.Buffer
	_ = npy.Write(&out, shape, values, nil)
	return out.Bytes()
}

func word(s string) []byte {
	header := fmt.Sprintf("{'descr': '|S%d', 'fortran_order': False, 'shape': (), }\n", len(s))
	return fmt.Appendf(nil, "%s\x01\x00%c\x00%s%s", npy.Magic, len(header), header, s)
}

func (f files) archive(method uint16) []byte {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, _ := z.CreateHeader(&zip.FileHeader{Name: name + suffix, Method: method})
		_, _ = w.Write(f[name])
	}
	_ = z.Close()
	return out.Bytes()
}

// forms stores a matrix as savez and as save_npz in each layout would.
func forms(rows, cols int, values []float64) map[string]files {
	compress := func(lines, length, lineStep, step int) files {
		starts, indices, data := []float64{0}, []float64{}, []float64{}
		for line := range lines {
			for i := range length {
				if v := values[line*lineStep+i*step]; v != 0 {
					indices, data = append(indices, float64(i)), append(data, v)
				}
			}
			starts = append(starts, float64(len(data)))
		}
		return files{"indptr": numbers(starts), "indices": numbers(indices), "data": numbers(data)}
	}
	var row, col, offsets []float64
	diagonals := slices.Repeat([]float64{99}, (rows+cols-1)*cols) // 99 where no entry is meant
	for at, v := range values {
		i, j := at/cols, at%cols
		row, col = append(row, float64(i)), append(col, float64(j))
		diagonals[(j-i+rows-1)*cols+j] = v
	}
	for k := range rows + cols - 1 {
		offsets = append(offsets, float64(k-rows+1))
	}
	all := map[string]files{
		"csr": compress(rows, cols, cols, 1), "csc": compress(cols, rows, 1, cols),
		"coo": {"row": numbers(row), "col": numbers(col), "data": numbers(values)},
		"dia": {"offsets": numbers(offsets), "data": numbers(diagonals, len(offsets), cols)},
	}
	for layout, f := range all {
		f["format"], f["shape"] = word(layout), numbers([]float64{float64(rows), float64(cols)})
	}
	all["dense"] = files{"A": numbers(values, rows, cols), "title": word("scan")}
	return all
}

func load(data []byte) (array.Array, error) {
	entries, err := List(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return array.Array{}, err
	}
	e, err := array.Pick(entries, "")
	if err != nil {
		return array.Array{}, err
	}
	return e.Load()
}

func TestEveryFormReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "cols")
		want := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1.5, -2}), rows*cols, rows*cols).Draw(t, "values")
		layout := rapid.SampledFrom([]string{"dense", "csr", "csc", "coo", "dia"}).Draw(t, "layout")
		data := forms(rows, cols, want)[layout].archive(rapid.SampledFrom([]uint16{zip.Store, zip.Deflate}).Draw(t, "method"))
		if a, err := load(data); err != nil || !Detect(data) || !slices.Equal(a.Shape, []int{rows, cols}) || !slices.Equal(a.Dense(), want) {
			t.Fatalf("got %v, %v", a, err)
		}
	})
}

func TestRefusals(t *testing.T) {
	changed := func(name string, content []byte) []byte {
		f := forms(1, 2, []float64{1, 2})["csr"]
		f[name] = content
		return f.archive(zip.Store)
	}
	whole := files{"a": numbers([]float64{1})}.archive(zip.Store)
	for want, data := range map[string][]byte{
		"cut short":           whole[:len(whole)-30],
		"archive is damaged":  bytes.Replace(whole, []byte{0xf0, 0x3f}, []byte{0xf1, 0x3f}, 1),
		"a.tocsr()":           changed("format", word("bsr")),
		"indices are damaged": changed("indptr", numbers([]float64{0, 3})),
		"outside the 1×2":     changed("indices", numbers([]float64{0, 2})),
		"over the limit":      changed("shape", numbers([]float64{1, 1e12})),
		"a (1) and b (2×1)":   files{"a": numbers([]float64{1}), "b": numbers([]float64{1, 2}, 2, 1)}.archive(zip.Store),
	} {
		if _, err := load(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// The members are fuzzed, since the archive's checksums would stop any change to them.
func FuzzList(f *testing.F) {
	valid := forms(2, 2, []float64{1, 0, 3, 4})
	for layout, form := range valid {
		for name, content := range form {
			f.Add(layout, name, content)
		}
	}
	f.Fuzz(func(t *testing.T, layout, name string, content []byte) {
		data := content
		if form := maps.Clone(valid[layout]); form != nil && len(name) < 100 {
			form[name] = content
			data = form.archive(zip.Store)
		}
		if a, err := load(data); err == nil && a.Sparse == nil && len(a.Values) != a.Shape.Size() {
			t.Fatalf("got %v", a)
		}
	})
}
