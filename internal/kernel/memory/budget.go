package memory

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"weak"
)

const (
	// commonPart is the part of a shared budget for data that guests have in common.
	commonPart = 4
	// patience is how long a request waits for memory that is being given up.
	patience = 10 * time.Second
)

// Budget is an amount of memory that accounts draw on. A reservation counts
// until it has been garbage collected, as the memory that it stands for does,
// so a holder that forgets to release one loses nothing.
type Budget struct {
	size   Size
	common *Account // nil unless guests share the budget

	mu       sync.Mutex
	accounts int // that are open
	entries  []*entry
}

// Account is one user's claim on a Budget. A nil Account draws on all that the
// process may use.
type Account struct {
	budget *Budget
	closed bool
}

// Reservation stands for some memory. Keep it beside that memory.
type Reservation struct {
	entry   *entry
	revoked context.Context
}

// entry is a budget's record of a reservation.
type entry struct {
	account  *Account
	size     Size
	holder   weak.Pointer[Reservation]
	released atomic.Bool
	workDone <-chan struct{}    // nil if only a release ends it
	revoke   context.CancelFunc // nil if the memory cannot be taken back
}

var process = sync.OnceValue(func() *Account { return (&Budget{size: usable()}).Open() })

// NewBudget returns a budget for guests. A quarter is for what they have in
// common, and the rest is split equally among the accounts that are open.
func NewBudget(size Size) *Budget {
	b := &Budget{size: size}
	b.common = &Account{budget: b}
	return b
}

// Open returns a new account. A nil budget gives the nil account.
func (b *Budget) Open() *Account {
	if b == nil {
		return nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.accounts++
	return &Account{budget: b}
}

// Close gives the account's share to the others. What it still holds is the
// first to be revoked.
func (a *Account) Close() {
	if a == nil {
		return
	}
	a.budget.mu.Lock()
	defer a.budget.mu.Unlock()
	if !a.closed {
		a.closed = true
		a.budget.accounts--
	}
}

// Reopen undoes Close.
func (a *Account) Reopen() {
	if a == nil {
		return
	}
	a.budget.mu.Lock()
	defer a.budget.mu.Unlock()
	if a.closed {
		a.closed = false
		a.budget.accounts++
	}
}

func (a *Account) orProcess() *Account {
	if a == nil {
		return process()
	}
	return a
}

// Share returns the most that the account may hold now.
func (a *Account) Share() Size {
	a = a.orProcess()
	a.budget.mu.Lock()
	defer a.budget.mu.Unlock()
	return a.share()
}

// Common returns the size of the part for what guests have in common: 0 unless
// the account is a guest's.
func (a *Account) Common() Size {
	if a == nil || a.budget.common == nil {
		return 0
	}
	return a.budget.size / commonPart
}

// Fits returns a *Shortage if need is more than the whole share.
func (a *Account) Fits(need Size) error {
	if share := a.Share(); need > share {
		return &Shortage{Need: need, Available: share, Shared: a.Common() > 0}
	}
	return nil
}

// Reserve takes memory for work that ends with ctx, or returns a *Shortage. If
// the share later shrinks and another guest needs the memory, it is revoked.
func (a *Account) Reserve(ctx context.Context, need Size) (*Reservation, error) {
	return a.orProcess().reserve(ctx, request{need: need, revocable: true, withinShare: true})
}

// Keep takes memory for a problem's data, which cannot be revoked. It may
// overdraw the share, since a new problem is built before the old one is let go.
// The end of ctx ends only the wait.
func (a *Account) Keep(ctx context.Context, need Size) (*Reservation, error) {
	if err := a.Fits(need); err != nil {
		return nil, err
	}
	return a.orProcess().reserve(ctx, request{need: need})
}

// KeepCommon is Keep for data that other guests may use too. It comes out of
// the common part while that has room.
func (a *Account) KeepCommon(ctx context.Context, need Size) (*Reservation, error) {
	if a.Common() == 0 {
		return a.Keep(ctx, need)
	}
	r, err := a.budget.common.reserve(ctx, request{need: need, withinShare: true})
	if err != nil && a.Fits(need) == nil {
		return a.Keep(ctx, need)
	}
	return r, err
}

// Release says that the memory is about to be let go. It may be called on nil.
func (r *Reservation) Release() {
	if r != nil {
		r.entry.released.Store(true)
	}
}

// Revoked is done once the holder must let the memory go.
func (r *Reservation) Revoked() context.Context { return r.revoked }

type request struct {
	need                   Size
	revocable, withinShare bool
}

func (a *Account) reserve(ctx context.Context, q request) (*Reservation, error) {
	deadline := time.Now().Add(patience)
	for pause := time.Duration(0); ; pause = min(2*pause+10*time.Millisecond, 300*time.Millisecond) {
		r, short, hopeless := a.try(ctx, q, pause > 0)
		switch {
		case r != nil:
			return r, nil
		case hopeless || time.Now().After(deadline):
			return nil, short
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
		runtime.GC() // callers at the same time share a cycle
	}
}

// try grants a request, or says whether waiting could help. Until there has
// been a collection, what seems to be held may be garbage.
func (a *Account) try(ctx context.Context, q request, collected bool) (r *Reservation, short *Shortage, hopeless bool) {
	b := a.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	b.entries = slices.DeleteFunc(b.entries, (*entry).gone)
	var total Size
	for _, e := range b.entries {
		total += e.size
	}
	held := b.held()
	short = &Shortage{Need: q.need, Available: max(b.size-total, 0), Shared: b.common != nil}
	switch left := a.share() - held[a]; {
	case q.withinShare && q.need > left:
		short.Available = max(left, 0)
		return nil, short, collected || q.need > a.share()
	case q.need > short.Available:
		return nil, short, collected && !b.makeRoom(q.need, held)
	}
	e := &entry{account: a, size: q.need}
	r = &Reservation{entry: e, revoked: context.Background()}
	if q.revocable {
		r.revoked, e.revoke = context.WithCancel(context.Background())
		e.workDone = ctx.Done()
	}
	e.holder = weak.Make(r)
	b.entries = append(b.entries, e)
	return r, nil, false
}

// The methods below need the budget's lock.

func (a *Account) share() Size {
	switch b := a.budget; {
	case a == b.common:
		return a.Common()
	case a.closed:
		return 0
	default:
		return (b.size - a.Common()) / Size(b.accounts)
	}
}

func (e *entry) gone() bool { return e.holder.Value() == nil }

// leaving reports that the holder is giving the memory up.
func (e *entry) leaving() bool {
	select {
	case <-e.workDone:
		return true
	default:
		return e.released.Load()
	}
}

// held returns what each account holds and is not giving up.
func (b *Budget) held() map[*Account]Size {
	held := map[*Account]Size{}
	for _, e := range b.entries {
		if !e.leaving() {
			held[e.account] += e.size
		}
	}
	return held
}

// makeRoom revokes reservations until need will fit, each time the largest of
// the account furthest over its share. It reports whether that was enough.
func (b *Budget) makeRoom(need Size, held map[*Account]Size) bool {
	for _, size := range held {
		need += size
	}
	excess := func(e *entry) Size { return held[e.account] - e.account.share() }
	for need > b.size {
		var victim *entry
		for _, e := range b.entries {
			if e.revoke != nil && !e.leaving() && excess(e) > 0 &&
				(victim == nil || cmp.Or(excess(e)-excess(victim), e.size-victim.size) >= 0) {
				victim = e
			}
		}
		if victim == nil {
			return false
		}
		victim.revoke()
		victim.released.Store(true)
		held[victim.account] -= victim.size
		need -= victim.size
	}
	return true
}
