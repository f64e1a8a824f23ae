package problem

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/formula"
)

// Options say how to build an instance, without changing what is asked for.
type Options struct {
	// MaxSide, if not 0, reduces a larger picture whose size is not set.
	MaxSide int
	// Reuse is an earlier instance, whose unchanged files are not read again.
	Reuse *Instance
	// Memory is what the instance draws on. One that would not fit there, with
	// its default solver, is refused.
	Memory *memory.Account
}

// builder is an instance in the making.
type builder struct {
	*Instance
	Options

	firstPicture *grid     // which others must match, if they are reduced
	pictures     []grid    // that names stand for
	known        grid      // a mask, 1 at the pixels of the picture that count
	maskDigest   string    // tells one mask from another
	sizeIsFixed  bool      // so no picture that a name stands for is reduced
	planted      []float64 // the x that a sample was made from
	digest       string    // of a problem that no spec describes
}

// Build reads or generates the spec's input and poses its problem.
func Build(spec Spec, options Options) (*Instance, error) {
	spec, err := spec.Expanded()
	if err == nil {
		spec, err = spec.checked()
	}
	if err != nil {
		return nil, err
	}
	b := &builder{Instance: &Instance{Spec: spec, files: map[fileKey]file{}}, Options: options}
	b.env.Data = map[string]formula.Array{}
	for _, key := range []string{KeySize, KeySeed} {
		if spec.Set[key] != "" && spec.ignores(key) {
			b.note("--%s is ignored, since the input is fixed", key)
			b.Spec = b.Spec.put(key, "")
		}
	}
	if err = b.admitSample(); err == nil {
		err = spec.Kind().build(b)
	}
	if err == nil {
		err = b.pose()
	}
	if _, short := err.(*memory.Shortage); short { //nolint:errorlint // a reader's is already explained
		err = b.Refusal(spec.Problem, err)
	}
	if err != nil {
		b.Release()
		return nil, err
	}
	b.unknowns = []variable{{Name: "x", Layout: b.layout.array()}}
	b.Label, b.Fingerprint = b.label(), b.fingerprint()
	return b.Instance, nil
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

func (b *builder) isSample() bool { return b.Spec.source() == fromSample }

func (b *builder) seed() uint64 { return uint64(b.Spec.number(KeySeed)) }

func (b *builder) label() string {
	name := b.Spec.Value(KeySample)
	if !b.isSample() {
		var names []string
		for _, path := range b.Spec.Sources() {
			names = append(names, filepath.Base(path))
		}
		name = strings.Join(names, ", ")
	}
	switch {
	case b.Plane != nil:
		return name + " κ=" + b.Spec.Value(conditioningSetting.Key)
	case b.Rows == b.Cols:
		return strings.TrimSpace(fmt.Sprintf("%s %d²", name, b.Rows))
	}
	return strings.TrimSpace(fmt.Sprintf("%s %d×%d", name, b.Rows, b.Cols))
}
