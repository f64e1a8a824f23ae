package memory

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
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

func TestGuestsHaveEqualShares(t *testing.T) {
	b := NewBudget(400)
	first, second, third := b.Open(), b.Open(), b.Open()
	held := granted(t)(first.Reserve(t.Context(), 70))
	_, err := first.Reserve(t.Context(), 31)
	wantShortage(t, err, 30)
	granted(t)(second.Reserve(t.Context(), 100))

	third.Close()
	third.Close()
	if got := first.Share(); got != 150 {
		t.Errorf("the share of one of two is %v", got)
	}
	runtime.KeepAlive(held)
}

func TestMemoryComesBackWhenReleasedEndedOrDropped(t *testing.T) {
	b := NewBudget(400)
	a, _ := b.Open(), b.Open()
	released := granted(t)(a.Reserve(t.Context(), 150))
	released.Release()
	ctx, end := context.WithCancel(t.Context())
	ended := granted(t)(a.Reserve(ctx, 150))
	end()
	runtime.KeepAlive(released)
	granted(t)(a.Reserve(t.Context(), 150))
	runtime.KeepAlive(ended)
	for range 5 {
		granted(t)(a.Reserve(t.Context(), 150))
	}
}

func TestALatecomerGetsTheirShareFromWhoeverHasTooMuch(t *testing.T) {
	b := NewBudget(400)
	early := b.Open()
	common := granted(t)(early.KeepCommon(t.Context(), 100))
	small := granted(t)(early.Reserve(t.Context(), 100))
	var large atomic.Pointer[Reservation]
	large.Store(granted(t)(early.Reserve(t.Context(), 200)))
	context.AfterFunc(large.Load().Revoked(), func() { large.Store(nil) })

	granted(t)(b.Open().Reserve(t.Context(), 150))
	if large.Load() != nil || small.Revoked().Err() != nil {
		t.Error("want the large reservation revoked, and the small one kept")
	}
	runtime.KeepAlive(common)
}

func TestCommonDataFallsBackOnTheShare(t *testing.T) {
	b := NewBudget(400)
	for range 9 {
		b.Open()
	}
	a := b.Open()
	common := granted(t)(a.KeepCommon(t.Context(), 90))
	own := granted(t)(a.KeepCommon(t.Context(), 25))
	_, err := a.Reserve(t.Context(), 6)
	wantShortage(t, err, 5)
	_, err = a.KeepCommon(t.Context(), 40)
	wantShortage(t, err, 10)
	runtime.KeepAlive([]*Reservation{common, own})
}
