package problem

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/linops"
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

	first       *input.Grid  // the picture that others must match, if they are reduced
	pictures    []input.Grid // that names stand for
	span        draw.Span    // of x, where no picture of its shape gives it
	sizeIsFixed bool         // so no picture that a name stands for is reduced
	digest      string       // of what neither the spec nor the files describe
}

// Build reads or generates the spec's input and poses its problem.
func Build(spec Spec, options Options) (built *Instance, err error) {
	spec, err = spec.Expanded()
	if err == nil {
		spec, err = spec.checked()
	}
	if err != nil {
		return nil, err
	}
	b := &builder{Instance: &Instance{Spec: spec}, Options: options}
	b.scope.Data = map[string]array.Array{}
	b.ledger = footprint.Ledger{Footprint: spec.footprint(), Account: b.Memory}
	if b.loader.Memory = b.Memory; b.Reuse != nil {
		b.loader.Reuse = &b.Reuse.loader
	}
	defer func() {
		if b.loader.Reuse = nil; built == nil { // after a panic too
			b.Release()
		}
	}()
	for _, key := range []string{KeySize, KeySeed} {
		if spec.Set[key] != "" && spec.ignores(key) {
			b.note("--%s is ignored, since the input is fixed", key)
			b.Spec = b.Spec.put(key, "")
		}
	}
	err = b.build()
	if _, short := err.(*memory.Shortage); short { //nolint:errorlint // a reader's is already explained
		err = b.Refusal(spec.Problem, err)
	}
	if err != nil {
		return nil, err
	}
	return b.Instance, nil
}

func (b *builder) build() error {
	if b.isSample() {
		if err := b.admit(b.Spec.sampleExtent()); err != nil {
			return err
		}
	}
	if err := b.Spec.entry().build(b); err != nil {
		return err
	}
	if err := b.pose(); err != nil {
		return err
	}
	b.Label, b.Fingerprint = b.label(), b.fingerprint()
	return b.readTruth() // which is no part of the problem, and so of neither of those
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
		for _, path := range b.Spec.put(KeyTruth, "").Sources() {
			names = append(names, filepath.Base(path))
		}
		name = strings.Join(names, ", ")
	}
	size := linops.Shape{b.Rows, b.Cols}
	if grid := b.drawnAs.Grid(); len(grid) > 2 {
		size = grid
	}
	switch cube := slices.Min(size) == slices.Max(size); {
	case b.Plane != nil:
		return name + " κ=" + b.Spec.Value(conditioningSetting.Key)
	case cube && len(size) == 2:
		return strings.TrimSpace(fmt.Sprintf("%s %d²", name, b.Rows))
	case cube && len(size) == 3:
		return strings.TrimSpace(fmt.Sprintf("%s %d³", name, b.Rows))
	}
	return strings.TrimSpace(name + " " + size.String())
}
