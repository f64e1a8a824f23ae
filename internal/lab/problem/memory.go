package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sort"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/samples"
)

// footprint is a problem's estimate of its own memory, for use before it is
// built. Its numbers are bytes for each value: a pixel, or an unknown where
// there is no grid. A test holds them to measured peaks.
type footprint struct {
	sample int // a generated input; a file counts as what was read
	posed  int // what building adds to the input
	solver int // the default method

	perChannel bool // each colour of a picture is a value
	linear     bool // a sample has size values, not size²

	entries  func(Spec) int // if set, the non-zeros of a sample's projector
	perEntry int            // the default method's bytes for each non-zero of a matrix
	factor   int            // the side of the largest dense factor that the default method holds
}

// solving returns the default method's bytes for so many values.
func (f footprint) solving(values int) memory.Size {
	side := min(values, f.factor)
	return memory.Of(f.solver, values) + memory.Of(8, side, side)
}

// footprint is the problem's own, or for another formula no less than that of any formula.
func (s Spec) footprint() footprint {
	f := s.entry().memory
	if sample := s.Value(KeySample); s.Problem == typedName && sample != "" {
		f = worked[sample].footprint()
	}
	if general := formulaFootprint; !s.isOwn() {
		f.posed, f.solver, f.perEntry = max(f.posed, general.posed), max(f.solver, general.solver), max(f.perEntry, general.perEntry)
	}
	return f
}

// bytesPerEntry is a matrix's own bytes for each non-zero.
const bytesPerEntry = 12

// usage is the memory that an instance holds.
type usage struct {
	values, entries int
	rows, cols      int         // of the grid that --size changes
	own, shared     memory.Size // other instances may use the shared part too
	reservations    []*memory.Reservation
	sharedData      []*sharedData
}

// admitSample checks a sample before any of it is generated.
func (b *builder) admitSample() error {
	f, size := b.Spec.footprint(), b.Spec.Size()
	switch {
	case !b.isSample():
		return nil
	case f.linear && f.entries != nil:
		return b.admit(1, size, 1, f.entries(b.Spec))
	case f.linear:
		return b.admit(1, size, 1, 0)
	case f.entries != nil:
		return b.admit(size, size, 1, f.entries(b.Spec))
	case b.Spec.Value(KeySample) == string(samples.Balloons):
		return b.admit(size, size, 3, 0)
	}
	return b.admit(size, size, 1, 0)
}

// admitFile checks that a file that has been read can also be solved.
func (b *builder) admitFile(f file) error {
	b.usage.shared += f.size()
	if g := f.grid; len(g.Pix) > 0 {
		return b.admit(g.Rows, g.Cols, g.Channels, 0)
	}
	b.usage.entries += len(f.matrix.Values)
	return b.admit(1, max(f.matrix.Rows, f.matrix.Cols, len(f.vector.Values)), 1, 0)
}

// admit refuses an input of this shape, with a matrix of so many entries still
// to build, unless the instance and its default solver would fit. It reserves
// the instance's part.
func (b *builder) admit(rows, cols, channels, entries int) error {
	f, u := b.Spec.footprint(), &b.usage
	if !f.perChannel || b.Spec.isOn(graySetting.Key) {
		channels = 1
	}
	if b.isSample() {
		f.posed += f.sample
	}
	u.rows, u.cols, u.values = rows, cols, max(u.values, rows*cols*channels)
	more := memory.Of(f.posed, u.values) - u.own
	u.own += more
	need := u.own + f.solving(u.values) + memory.Of(f.perEntry, u.entries+entries)
	if shared := u.shared + memory.Of(bytesPerEntry, entries); shared > b.Memory.Common() {
		need += shared
	}
	if err := b.Memory.Fits(need); err != nil || more == 0 {
		return err
	}
	reservation, err := b.Memory.Keep(context.Background(), more)
	u.reservations = append(u.reservations, reservation)
	return err
}

// admitTerms checks a typed formula with so many unknowns, and rows in all its terms.
func (b *builder) admitTerms(unknowns, rows int) error {
	const rowsPerValue = 3 // what a footprint allows for: a fit and a gradient
	b.usage.values = max(b.usage.values, unknowns, rows/rowsPerValue)
	return b.admit(b.usage.rows, b.usage.cols, 1, 0)
}

// Held returns how much of an account's share the instance takes.
func (in *Instance) Held(account *memory.Account) memory.Size {
	if in.usage.shared > account.Common() {
		return in.usage.own + in.usage.shared
	}
	return in.usage.own
}

// Release says that the instance is about to be let go.
func (in *Instance) Release() {
	for _, r := range in.usage.reservations {
		r.Release()
	}
}

// Refusal completes a shortage of memory for some work on the instance, with
// the size at which it would fit. Any other error is returned as it is.
func (in *Instance) Refusal(work string, err error) error {
	short, ok := errors.AsType[*memory.Shortage](err)
	if !ok {
		return err
	}
	advice := "use a smaller input"
	if size := in.sizeWithin(float64(short.Available) / float64(short.Need)); size > 0 && short.Shared {
		advice = fmt.Sprintf("size %d would fit", size)
	} else if size > 0 {
		advice = fmt.Sprintf("--size %d would fit", size)
	}
	return fmt.Errorf("%s %w; %s", work, short, advice)
}

// sizeWithin returns a size that takes that part of the memory, or 0 for none.
func (in *Instance) sizeWithin(part float64) int {
	u := in.usage
	if _, applies := in.Spec.setting(KeySize); !applies || in.Spec.source() == fromMatrix || in.Spec.hasFixedSize() {
		return 0
	}
	if f := in.Spec.entry().memory; f.factor > 0 { // the need is not in proportion to the values
		need := func(values int) float64 { return float64(memory.Of(f.sample+f.posed, values) + f.solving(values)) }
		most := part * need(u.values)
		part = float64(sort.Search(u.values, func(values int) bool { return need(values+1) > most })) / float64(u.values)
	}
	// A thin grid shrinks only one way, and a measured scan keeps all its rays.
	const thin, margin = 16, 0.95
	if min(u.rows, u.cols) >= thin && in.Spec.Value(KeySinogram) == "" {
		part = math.Sqrt(part)
	}
	size := int(margin * part * float64(max(u.rows, u.cols)))
	unit := 1
	for size >= 100*unit {
		unit *= 10
	}
	return size - size%unit
}
