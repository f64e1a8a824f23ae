package problem

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/formula"
)

// alwaysHashed are the settings that the fingerprints in saved results cover
// even at their defaults. Never add to it: any other setting counts only when
// it is set, so that a new one leaves those fingerprints as they are.
var alwaysHashed = strings.Fields(`sample lambda noise seed invert gray fg bg alpha beta conditioning
	beam angles cells pitch source-distance detector-distance detector-offset flip-detector pixel-size`)

// fingerprint hashes what was asked for, not the arrays that came of it, whose
// last digits differ between processors.
func (b *builder) fingerprint() string {
	hash := sha256.New()
	fmt.Fprintln(hash, b.Spec.Problem, b.Rows, b.Cols)
	for _, in := range b.Inputs {
		fmt.Fprintln(hash, in.SHA256)
		if _, name := format.SplitName(in.Name); name != "" {
			fmt.Fprintln(hash, name)
		}
	}
	for _, s := range b.Spec.Settings() {
		if b.isHashed(s) {
			fmt.Fprintln(hash, s.Key, b.hashed(s.Key))
		}
	}
	if grid := b.drawnAs.Grid(); len(grid) > 2 {
		fmt.Fprintln(hash, grid)
	}
	fmt.Fprint(hash, b.digest)
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// hashed returns a setting's value, less a formula's spacing and the paths of its files.
func (b *builder) hashed(key string) string {
	value := b.Spec.Value(key)
	if key == KeyLet {
		return b.Spec.lets().moved(func(string) string { return "" }).String()
	}
	if f, err := formula.Parse(b.Spec.Objective()); key == KeyObjective && err == nil {
		return f.Compact()
	}
	return value
}

func (b *builder) isHashed(s Setting) bool {
	switch {
	case s.Path, s.Key == KeySize: // the file's contents and the shape stand for them
		return false
	case s.Key == KeyUnknown, s.Key == KeySubjectTo: // the objective has them
		return false
	case s.Key == KeyObjective:
		return b.Spec.IsTyped()
	case s.Key == KeySeed:
		return b.isSample() || b.Spec.number(KeyNoise) > 0
	}
	return b.Spec.Set[s.Key] != "" || slices.Contains(alwaysHashed, s.Key)
}
