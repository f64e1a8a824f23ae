package memory

import "context"

// Account is one user's claim on a Budget. A nil Account draws on all that the
// process may use.
type Account struct {
	budget *Budget
	closed bool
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
func (a *Account) Close() { a.setClosed(true, -1) }

// Reopen takes a share again, after Close.
func (a *Account) Reopen() { a.setClosed(false, +1) }

func (a *Account) setClosed(closed bool, accounts int) {
	if a == nil {
		return
	}
	a.budget.mu.Lock()
	defer a.budget.mu.Unlock()
	if a.closed != closed {
		a.closed = closed
		a.budget.accounts += accounts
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

// share needs the budget's lock.
func (a *Account) share() Size {
	switch b := a.budget; {
	case a.closed:
		return 0
	case b.common == nil:
		return b.size
	case a == b.common:
		return b.size / commonPart
	case a == b.scratch:
		return b.size / scratchPart
	default:
		return (b.size - b.common.share()) / Size(b.accounts)
	}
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

// Reserve takes memory, or returns a *Shortage. The holder releases it, at the
// latest when ctx ends or it is revoked: that is, when the share has shrunk and
// another guest needs the memory.
func (a *Account) Reserve(ctx context.Context, need Size) (*Reservation, error) {
	return a.orProcess().reserve(ctx, request{need: need, revocable: true, withinShare: true})
}

// Keep takes memory for a problem's data, which cannot be revoked. It may
// overdraw the share, since a new problem is built before the old one is released.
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

// Borrow takes memory for the temporaries of short work. If a guest's share
// lacks it, the work waits its turn for the scratch part. So that those ahead
// can finish, a borrower must wait for nothing else: a core, or a second loan.
func (a *Account) Borrow(ctx context.Context, need Size) (release func(), err error) {
	q := request{need: need, withinShare: true}
	r, err := a.orProcess().reserve(ctx, q)
	if err != nil && a.Common() > 0 && need <= a.budget.scratch.Share() {
		r, err = a.budget.scratch.reserve(ctx, q)
	}
	return r.Release, err
}
