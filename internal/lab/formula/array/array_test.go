package array_test

import (
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

func TestChannelsAndPartsAreStoredAsPlanes(t *testing.T) {
	re, im := []float64{0, 1, 2, 3, 4, 5}, []float64{6, 7, 8, 9, 10, 11}
	a := array.FromNumPy(array.Picture(1, 2, 3), re, im)
	if want := []float64{0, 3, 1, 4, 2, 5, 6, 9, 7, 10, 8, 11}; !slices.Equal(a.Values, want) {
		t.Errorf("stored as %v, want %v", a.Values, want)
	}
	if gotRe, gotIm := a.NumPy(); !slices.Equal(gotRe, re) || !slices.Equal(gotIm, im) {
		t.Errorf("came back as %v and %v", gotRe, gotIm)
	}
}

func TestParseShape(t *testing.T) {
	for text, want := range map[string]string{
		"100": "a vector of 100", "1e3": "a vector of 1000", "(4, 5)": "4×5", "(7,)": "a vector of 7", "2×4 x 5": "2×4×5", "1": "a number",
		"": "", "0": "", "2.5": "", "4x": "", "nan": "", "1x1x1x1x1x1": "", "65536x65536": "",
	} {
		if l, err := array.ParseShape(text); (err != nil) != (want == "") || err == nil && (l.String() != want || !array.IsShape(text)) {
			t.Errorf("%q: got %s, %v", text, l, err)
		}
	}
}
