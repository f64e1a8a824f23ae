package format

import (
	"cmp"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
)

func counting(from float64, shape ...int) Array {
	a := Array{Shape: shape, Values: make([]float64, linops.Shape(shape).Size())}
	for i := range a.Values {
		a.Values[i] = from + float64(i)
	}
	return a
}

func wantArray(t *testing.T, o Options, path string, want Array) Array {
	t.Helper()
	got, err := o.ReadArray(path)
	same := func(a, b float64) bool { return cmp.Compare(a, b) == 0 }
	if err != nil || !slices.Equal(got.Shape, want.Shape) || !slices.EqualFunc(got.Values, want.Values, same) || !slices.Equal(got.Imag, want.Imag) {
		t.Errorf("%s: got %+v, %v; want %+v", path, got, err, want)
	}
	return got
}

func wantRefusal(t *testing.T, o Options, path, want string) error {
	t.Helper()
	_, err := o.ReadArray(path)
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
	return err
}

func TestArraysReadBack(t *testing.T) {
	x, z := counting(1, 2, 3, 4), counting(0, 5, 1)
	x.Name, x.Imag, z.Name = "x", counting(100, 24).Values, "z"
	o := Options{Complex: true}
	single := save(t, written(x.WriteNPY))
	wantArray(t, o, single, x)
	_ = wantRefusal(t, Options{}, single, "complex")
	slice := counting(13, 3, 4)
	slice.Imag = counting(112, 12).Values
	wantArray(t, Options{Complex: true, Page: 2}, single, slice)
	_ = wantRefusal(t, Options{Complex: true, Page: 3}, single, "no page 3")
	for columnMajor, write := range map[bool]func(io.Writer) error{false: Arrays{x, z}.WriteNPZ, true: Arrays{x, z}.WriteMAT} {
		path := save(t, written(write))
		if got := wantArray(t, o, path+":x", x); got.ColumnMajor != columnMajor {
			t.Errorf("ColumnMajor is %v", got.ColumnMajor)
		}
		if got := wantArray(t, o, path, z); len(got.Notes) != 1 {
			t.Errorf("passing over a complex array drew the notes %q", got.Notes)
		}
		_ = wantRefusal(t, Options{}, path+":x", "complex")
		if all, err := o.ReadArrays(path); err != nil || len(all) != 2 || all[1].Name != "z" || !slices.Equal(all[0].Imag, x.Imag) {
			t.Errorf("got %v, %v", all, err)
		}
	}
}

func TestOctavesText(t *testing.T) {
	const start = "# name: a\n# type: "
	for content, want := range map[string]Array{
		"complex matrix\n# rows: 1\n# columns: 2\n (1,2) (3,4)\n":         {Shape: []int{1, 2}, Values: []float64{1, 3}, Imag: []float64{2, 4}},
		"complex matrix\n# ndims: 3\n2 1 2\n(1,5)\n(2,6)\n(3,7)\n(4,8)\n": {Shape: []int{2, 1, 2}, Values: []float64{1, 3, 2, 4}, Imag: []float64{5, 7, 6, 8}},
		"matrix\n# rows: 1\n# columns: 2\n -Inf NA\n":                     {Shape: []int{1, 2}, Values: []float64{math.Inf(-1), math.NaN()}},
		"double_range\n# base, length, increment\n1 5 0\n":                {Shape: []int{1, 5}, Values: []float64{1, 1, 1, 1, 1}},
	} {
		wantArray(t, Options{Complex: true, Infinite: true, NaN: true}, save(t, start+content), want)
	}
}

func TestValuesThatAreNotFinite(t *testing.T) {
	a := Array{Name: "a", Shape: []int{2, 2}, Values: []float64{0, math.Inf(-1), math.NaN(), 1}}
	for _, write := range []func(io.Writer) error{a.WriteNPY, Arrays{a}.WriteNPZ, Arrays{a}.WriteMAT} {
		path := save(t, written(write))
		wantArray(t, Options{Infinite: true, NaN: true}, path, a)
		infinite := wantRefusal(t, Options{NaN: true}, path, "(0, 1), counting from 0, is -Inf")
		missing := wantRefusal(t, Options{Infinite: true}, path, "(1, 0), counting from 0, is NaN")
		if errors.Is(infinite, ErrMissing) || !errors.Is(missing, ErrMissing) {
			t.Error("ErrMissing does not mark NaN alone")
		}
	}
	path := save(t, written(a.WriteTIFF))
	wantArray(t, Options{Infinite: true, NaN: true}, path, a)
	_ = wantRefusal(t, Options{Infinite: true}, path, "row 2, column 1 is NaN")
	_ = wantRefusal(t, Options{Infinite: true}, save(t, "# name: a\n# type: scalar\nNaN\n"), "is NaN")
}

func TestPagesOfAStack(t *testing.T) {
	volume := counting(0, 3, 2, 4)
	path := save(t, written(volume.WriteTIFF))
	wantArray(t, Options{Volume: true}, path, volume)
	wantArray(t, Options{Page: 3}, path, counting(16, 2, 4))
	_ = wantRefusal(t, Options{Page: 4}, path, "its last is page 3")
	first := wantArray(t, Options{}, path, counting(0, 2, 4))
	if notes := strings.Join(first.Notes, ""); !strings.Contains(notes, "--volume") || !strings.Contains(notes, "--page") {
		t.Errorf("got the notes %q", notes)
	}
	colour := counting(0, 2, 2, 4, 3)
	colour.Colour = true
	if got := wantArray(t, Options{Volume: true}, save(t, written(colour.WriteTIFF)), colour); !got.Colour {
		t.Error("the last axis is not known as colour")
	}
	planar, err := Options{Volume: true, Planar: true}.ReadArray(save(t, written(colour.WriteTIFF)))
	if err != nil || planar.Values[1] != 3 || written(planar.WriteNPY) != written(colour.WriteNPY) {
		t.Errorf("got the planes %v, %v", planar, err)
	}
}

func TestDropMissing(t *testing.T) {
	nan := math.NaN()
	dense := Matrix{Rows: 4, Cols: 2, Values: []float64{1, 2, 0, 3, nan, 4, 5, 0}}
	for _, a := range []Matrix{dense.Sparse(), dense} {
		a, b, dropped := DropMissing(a, []float64{nan, 7, 8, 9})
		if dropped != 2 || !slices.Equal(a.Dense().Values, []float64{0, 3, 5, 0}) || !slices.Equal(b, []float64{7, 9}) {
			t.Errorf("got %v, %v, %d", a, b, dropped)
		}
	}
}

func TestAClearLayerKeepsItsOpacities(t *testing.T) {
	layer := image.NewNRGBA(image.Rect(0, 0, 3, 1))
	copy(layer.Pix[4:], []byte{255, 255, 255, 255, 0, 0, 0, 51})
	g, err := Options{Alpha: true}.ReadGrid(save(t, written(func(w io.Writer) error { return png.Encode(w, layer) })))
	if err != nil || !slices.Equal(g.Alpha, []float64{0, 1, 0.2}) {
		t.Errorf("got %v, %v", g, err)
	}
}
