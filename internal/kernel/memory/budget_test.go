package memory

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
)

func granted(t *testing.T) func(*Reservation, error) *Reservation {
	return func(r *Reservation, err error) *Reservation {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
}

func wantShortage(t *testing.T, err error, available Size) {
	t.Helper()
	if short, ok := errors.AsType[*Shortage](err); !ok || short.Available != available || !short.Shared {
		t.Errorf("got %v, want a shortage with %v available", err, available)
	}
}

// A budget of 400 has 100 in common and 300 to share, and lends up to 50.
const testBudget = 400

func TestGuestsHaveEqualShares(t *testing.T) {
	b := NewBudget(testBudget)
	first, second, third := b.Open(), b.Open(), b.Open()
	granted(t)(first.Reserve(t.Context(), 70))
	_, err := first.Reserve(t.Context(), 31)
	wantShortage(t, err, 30)
	granted(t)(second.Reserve(t.Context(), 100))

	third.Close()
	third.Close()
	if got := first.Share(); got != 150 {
		t.Errorf("the share of one of two is %v", got)
	}
}

func TestMemoryCountsUntilItIsReleased(t *testing.T) {
	b := NewBudget(testBudget)
	a := b.Open()
	r := granted(t)(a.Reserve(t.Context(), 200))
	shrink, ok := r.Grow(60)
	if _, again := r.Grow(41); !ok || again || b.Reserved() != 260 {
		t.Fatalf("grew: %v, and past the share: %v, to %v", ok, again, b.Reserved())
	}
	shrink()
	shrink()
	_, err := a.Reserve(t.Context(), 101)
	wantShortage(t, err, 100)

	shrink, _ = r.Grow(100)
	r.Release()
	r.Release()
	shrink()
	if _, ok := r.Grow(1); ok || b.Reserved() != 0 {
		t.Errorf("after the release it grew: %v, and %v is held", ok, b.Reserved())
	}
}

func TestALatecomerGetsTheirShareFromWhoeverHasTooMuch(t *testing.T) {
	b := NewBudget(testBudget)
	early := b.Open()
	granted(t)(early.KeepCommon(t.Context(), 100))
	small := granted(t)(early.Reserve(t.Context(), 100))
	large := granted(t)(early.Reserve(t.Context(), 200))
	context.AfterFunc(large.Revoked(), large.Release)

	granted(t)(b.Open().Reserve(t.Context(), 150))
	if b.Reserved() != 350 || small.Revoked().Err() != nil {
		t.Error("want the large reservation revoked, and the small one kept")
	}
}

func TestCommonDataFallsBackOnTheShare(t *testing.T) {
	b := NewBudget(testBudget)
	for range 9 {
		b.Open()
	}
	a := b.Open()
	granted(t)(a.KeepCommon(t.Context(), 90))
	granted(t)(a.KeepCommon(t.Context(), 25))
	_, err := a.Reserve(t.Context(), 6)
	wantShortage(t, err, 5)
	_, err = a.KeepCommon(t.Context(), 40)
	wantShortage(t, err, 10)
}

func TestCommonDataIsLoadedOnceAndGoesWithItsLastHolder(t *testing.T) {
	b, loads := NewBudget(testBudget), 0
	get := func(size Size) (*Reservation, error) {
		_, hold, err := Common(b.Open(), "key", func(keep func(Size) error) (int, error) {
			loads++
			return loads, errors.Join(keep(10), keep(size))
		})
		return hold, err
	}
	if _, err := get(testBudget); err == nil || b.Reserved() != 0 {
		t.Fatalf("a load that does not fit gave %v, and holds %v", err, b.Reserved())
	}
	first, second := granted(t)(get(40)), granted(t)(get(40))
	first.Release()
	first.Release()
	if loads != 2 || b.Reserved() != 50 {
		t.Errorf("%d loads hold %v", loads, b.Reserved())
	}
	if second.Release(); b.Reserved() != 0 || len(b.data) != 0 {
		t.Errorf("%v is still held", b.Reserved())
	}
}

func TestBorrowersTakeTurnsAtTheScratchPart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := NewBudget(testBudget)
		for range 9 {
			b.Open()
		}
		a := b.Open()
		_, err := a.Borrow(t.Context(), 51)
		wantShortage(t, err, 30)
		release, err := a.Borrow(t.Context(), 50)
		if err != nil {
			t.Fatal(err)
		}
		next := make(chan error, 1)
		go func() {
			_, err := a.Borrow(t.Context(), 40)
			next <- err
		}()
		if synctest.Wait(); len(next) > 0 {
			t.Fatal("two loans overdrew the scratch part")
		}
		if release(); <-next != nil || b.Reserved() != 40 {
			t.Errorf("after its turn came, %v is held", b.Reserved())
		}
	})
}
