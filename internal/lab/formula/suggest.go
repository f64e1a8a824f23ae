package formula

import (
	"slices"
	"strings"
)

// elsewhere maps names from other systems to ours.
var elsewhere = map[string]string{
	"l1": "norm1(e)", "l2": "norm2(e)", "max": "norm_inf(e) or pos(e)", "maximum": "pos(e)", "fft2": "fft2c(e)", "fft": "fft2c(e)",
	"tv": "norm1(grad(e)) or norm21(grad(e))", "diff": "grad(e)", "gradient": "grad(e)", "convolve": "conv(e, k)",
	"multiply": "w * e", "dot": "A @ e", "kl_div": "poisson(e, counts)", "reshape": "vec(e), or --shape", "radon": "project(e)",
}

// suggest says what to write in place of an unknown name.
func suggest(name string, known []string) string {
	if ours := elsewhere[name]; ours != "" && slices.Contains(known, "norm1") {
		return "did you mean " + ours + "?"
	}
	nearest, near := Nearest(name, known)
	if near {
		return "did you mean " + nearest + "?"
	}
	return "the nearest is " + nearest + ", of " + strings.Join(known, ", ")
}

// Nearest returns the known name most like name, and whether a slip could explain the difference.
func Nearest(name string, known []string) (nearest string, near bool) {
	spelt := []rune(strings.ToLower(name))
	distance := func(other string) int { return editDistance(spelt, []rune(strings.ToLower(other))) }
	nearest = slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
	return nearest, distance(nearest) <= len(spelt)/2
}

// editDistance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func editDistance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
