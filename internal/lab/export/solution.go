package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/result"
)

// keptNotes name the iterate that a row describes, where that is not the last.
func keptNotes(runs []result.Run) []string {
	var lines []string
	for _, run := range runs {
		if run.Kept == 0 {
			continue
		}
		line := fmt.Sprintf("The objective and the gap are of iteration %d, the best that was kept.", run.Kept)
		if len(runs) > 1 {
			line = run.Method + ": " + line
		}
		lines = append(lines, line)
	}
	return lines
}

// Quality gives a run's measures against the truth, or nothing if it has none.
func Quality(run result.Run) string {
	var parts []string
	for _, measure := range [][2]string{{result.PSNR, "PSNR %.2f dB"}, {result.SSIM, "SSIM %.4f"}, {result.Error, "relative error %.3g"}} {
		if value, ok := run.Extras[measure[0]]; ok && value.Finite() {
			parts = append(parts, fmt.Sprintf(measure[1], value))
		}
	}
	return strings.Join(parts, ", ")
}

// solutionNotes describe a run's x: the problem's own figures, its quality and its terms.
func solutionNotes(run result.Run, named bool) []string {
	var lines []string
	state := ""
	if !run.Converged() {
		state = " so far, not converged"
	}
	for _, key := range slices.Sorted(maps.Keys(run.Extras)) {
		if run.Extras[key].Finite() && !slices.Contains([]string{result.PSNR, result.SSIM, result.Error}, key) {
			name := strings.Replace(key, "_", " in ", 1) // keys are QUANTITY_UNIT
			lines = append(lines, fmt.Sprintf("%s%s: %s", name, state, number(run.Extras[key], 'g', 6)))
		}
	}
	if named {
		state = ", by " + run.Method + state
	}
	if quality := Quality(run); quality != "" {
		lines = append(lines, fmt.Sprintf("Against the truth%s: %s.", state, quality))
	}
	var terms []string
	for _, term := range run.Terms {
		if !term.Constraint {
			terms = append(terms, term.Text+" = "+number(term.Value, 'g', 7))
		}
	}
	if len(terms) > 1 {
		lines = append(lines, fmt.Sprintf("Terms%s: %s.", state, strings.Join(terms, "; ")))
	}
	return lines
}

// pathNotes name the weight that comes nearest to the truth.
func pathNotes(f result.File) []string {
	var lines []string
	for _, path := range f.Paths() {
		if path.Best < 0 {
			continue
		}
		best := path.Solutions[path.Best]
		line := fmt.Sprintf("Best by quality: %s (%s)", best.Variant, Quality(best.Run))
		if !best.Converged() {
			line += ", not converged"
		}
		if path.Best == 0 || path.Best == len(path.Solutions)-1 {
			line += ". That is an end of the range, so look beyond it."
		}
		lines = append(lines, line)
	}
	return lines
}
