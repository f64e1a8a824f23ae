package problem

import (
	"context"
	"errors"
	"fmt"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// footprint is the problem's own, or for another formula no less than that of any formula.
func (s Spec) footprint() footprint.Footprint {
	f := s.entry().memory
	if s.source() != fromSample {
		f.Sample = 0
	} else if s.Problem == typedName && s.sampleExtent().generated > 0 {
		f.PerEntry += 8 // its formula may weigh a copy of the matrix
		if worked.Named(s.Value(KeySample)).Dense {
			f.Factor, f.PerEntry = lasso.memory.Factor, f.PerEntry+28 // a direct solve copies it by rows
		}
	}
	if general := formulaFootprint; !s.isOwn() {
		f.Posed, f.Solver, f.PerEntry = max(f.Posed, general.Posed), max(f.Solver, general.Solver), max(f.PerEntry, general.PerEntry)
	}
	return f
}

// extent is how large an input is.
type extent struct {
	grid            linops.Shape // that --size changes
	values, entries int          // of x, and of a matrix that is still to be built
	generated       int          // the entries of a sample's own matrix
}

func (s Spec) sampleExtent() extent {
	if of := s.entry().extent; of != nil {
		return of(s)
	}
	l := array.Of(s.Size(), s.Size())
	if s.Value(KeySample) == string(samples.Balloons) {
		l = array.Picture(s.Size(), s.Size(), 3)
	}
	return s.extentOf(l)
}

func (s Spec) extentOf(l array.Layout) extent {
	if s.entry().memory.PerChannel && !s.isOn(graySetting.Key) {
		return extent{grid: l.Grid(), values: l.Reals()}
	}
	return extent{grid: l.Grid(), values: l.Reals() / l.Channels()}
}

func vectorExtent(length, entries int) extent {
	return extent{grid: linops.Shape{length}, values: length, entries: entries}
}

// admit refuses an input unless the instance and its default solver would fit.
func (b *builder) admit(e extent) error {
	b.ledger.Grid = e.grid
	b.ledger.Entries += e.generated
	b.ledger.Generated += memory.Of(footprint.BytesPerEntry, e.generated)
	return b.ledger.Admit(e.values, e.entries)
}

// buildFormula builds one if there is memory. A problem's footprint has allowed for its own.
func (b *builder) buildFormula(c *formula.Checked) (*formula.Model, error) {
	if !b.Spec.IsFormula() {
		return c.Build()
	}
	const rowsPerValue = 3 // what a footprint allows for: a fit and a gradient
	b.ledger.Entries = max(b.ledger.Entries, c.Entries)
	if err := b.ledger.AdmitFormula(max(c.Size, c.Rows/rowsPerValue), c.Kept, c.Memory-c.Kept); err != nil {
		return nil, err
	}
	release, err := b.Memory.Borrow(context.Background(), c.Memory-c.Kept)
	if err != nil {
		return nil, err
	}
	defer release()
	return c.Build()
}

// projector returns a scanner's matrix, if there is memory for it. Instances share it.
func (b *builder) projector(scanner linops.Scanner) (*linops.Sparse, error) {
	grid, entries := linops.Shape{scanner.Rows, scanner.Cols}, scanner.MaxEntries()
	if err := b.admit(extent{grid: grid, values: grid.Size(), entries: entries}); err != nil {
		return nil, err
	}
	size := memory.Of(footprint.BytesPerEntry, entries)
	projector, hold, err := memory.Common(b.Memory, fmt.Sprint("projector ", scanner), func(keep func(memory.Size) error) (*linops.Sparse, error) {
		if err := keep(size); err != nil {
			return nil, err
		}
		return scanner.Projector()
	})
	l := &b.ledger
	l.Reservations, l.Shared, l.Entries = append(l.Reservations, hold), l.Shared+size, l.Entries+entries
	return projector, err
}

// Held returns how much of an account's share the instance takes.
func (in *Instance) Held(account *memory.Account) memory.Size { return in.ledger.Held(account) }

// Release gives back the instance's memory.
func (in *Instance) Release() { in.ledger.Release() }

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
	if _, applies := in.Spec.setting(KeySize); !applies || in.Spec.source() == fromMatrix || in.Spec.hasFixedSize() {
		return 0
	}
	return in.ledger.SideWithin(part, in.Spec.Value(KeySinogram) != "") // a measured scan keeps all its rays
}
