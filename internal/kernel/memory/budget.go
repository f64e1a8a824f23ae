package memory

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"
)

const (
	// Of a budget that guests share, one part in commonPart is for the data that
	// they have in common. Short work may borrow up to one part in scratchPart,
	// out of what is unused.
	commonPart, scratchPart = 4, 8
	// patience is how long a request waits for memory that is about to be released.
	patience = 10 * time.Second
)

// Budget is an amount of memory that accounts draw on.
type Budget struct {
	size            Size
	common, scratch *Account // nil unless guests share the budget

	mu           sync.Mutex
	accounts     int // that are open
	reservations []*Reservation
	released     chan struct{} // closed and replaced at each release
	garbage      Size          // released since the last collection
	data         map[string]*commonData
}

// Reservation stands for some memory, until it is released.
type Reservation struct {
	account   *Account
	size      Size
	revoked   context.Context
	revoke    context.CancelFunc // nil if the memory cannot be taken back
	workDone  <-chan struct{}    // closed once a release is due; may be nil
	onRelease func()
}

var process = sync.OnceValue(func() *Account { return newBudget(usable()).Open() })

func newBudget(size Size) *Budget {
	return &Budget{size: size, released: make(chan struct{}), data: map[string]*commonData{}}
}

// NewBudget returns a budget for guests. What the common part leaves is
// split equally among the accounts that are open.
func NewBudget(size Size) *Budget {
	b := newBudget(size)
	b.common, b.scratch = &Account{budget: b}, &Account{budget: b}
	return b
}

// Reserved returns how much of the budget is held.
func (b *Budget) Reserved() Size {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.total()
}

// Release gives the memory back. It may be called again, or on nil.
func (r *Reservation) Release() {
	if r == nil {
		return
	}
	if r.onRelease != nil {
		r.onRelease()
		return
	}
	b := r.account.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if i := slices.Index(b.reservations, r); i >= 0 {
		b.reservations = slices.Delete(b.reservations, i, i+1)
		b.giveBack(r, r.size)
	}
}

// Revoked is done once the holder must release the memory.
func (r *Reservation) Revoked() context.Context { return r.revoked }

// Grow adds memory that the holder can do without, if the share has it now.
// It lasts until shrink is called or the reservation is released.
func (r *Reservation) Grow(more Size) (shrink func(), ok bool) {
	a, b := r.account, r.account.budget
	b.mu.Lock()
	if ok = slices.Contains(b.reservations, r) && more <= min(a.share()-b.held()[a], b.size-b.total()); ok {
		r.size += more
	}
	b.mu.Unlock()
	if !ok {
		return nil, false
	}
	shrink = sync.OnceFunc(func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.giveBack(r, min(more, r.size))
	})
	if b.clearHeap(more) != nil {
		shrink()
		return nil, false
	}
	return shrink, true
}

// request is what an account asks of its budget.
type request struct {
	need                   Size
	revocable, withinShare bool
}

// reserve grants a request. It waits only for memory whose release is due.
func (a *Account) reserve(ctx context.Context, q request) (*Reservation, error) {
	timeout := time.After(patience)
	for {
		r, short, released := a.grant(ctx, q)
		if r != nil {
			if err := a.budget.clearHeap(q.need); err != nil {
				r.Release()
				return nil, err
			}
			return r, nil
		}
		if released == nil {
			return nil, short
		}
		select {
		case <-released:
		case <-timeout:
			return nil, short
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// grant returns a reservation or a shortage. With the shortage comes a channel,
// if waiting for a release could help.
func (a *Account) grant(ctx context.Context, q request) (*Reservation, *Shortage, <-chan struct{}) {
	b := a.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	held := b.held()
	short := &Shortage{Need: q.need, Available: max(b.size-b.total(), 0), Shared: b.common != nil}
	switch left := a.share() - held[a]; {
	case q.withinShare && q.need > left:
		short.Available = max(left, 0)
		if a == b.scratch && q.need <= a.share() {
			return nil, short, b.released
		}
		return nil, short, nil
	case q.need <= short.Available:
	case b.revokeFor(q.need, held):
		return nil, short, b.released
	default:
		return nil, short, nil
	}
	r := &Reservation{account: a, size: q.need, revoked: context.Background()}
	if q.revocable {
		r.revoked, r.revoke = context.WithCancel(context.Background())
		r.workDone = ctx.Done()
	}
	b.reservations = append(b.reservations, r)
	return r, nil, nil
}

// clearHeap comes before an allocation. Released memory stays in the heap until
// a collection, so it runs one if that and the reservations would pass the budget.
// Guests' screens are in no reservation, so for them it looks at the heap too.
func (b *Budget) clearHeap(need Size) error {
	b.mu.Lock()
	garbage := b.garbage
	full := b.total()+garbage > b.size
	b.mu.Unlock()
	if full {
		runtime.GC()
		b.mu.Lock()
		b.garbage = max(b.garbage-garbage, 0)
		b.mu.Unlock()
	}
	if b.common != nil {
		return Check(need)
	}
	return nil
}

// The methods below need the budget's lock.

func (b *Budget) giveBack(r *Reservation, size Size) {
	r.size -= size
	b.garbage += size
	close(b.released)
	b.released = make(chan struct{})
}

func (b *Budget) total() (total Size) {
	for _, r := range b.reservations {
		total += r.size
	}
	return total
}

// due reports that the holder is about to release the memory.
func (r *Reservation) due() bool {
	select {
	case <-r.workDone:
		return true
	default:
		return r.revoked.Err() != nil
	}
}

// held returns what each account holds and is not about to release.
func (b *Budget) held() map[*Account]Size {
	held := map[*Account]Size{}
	for _, r := range b.reservations {
		if !r.due() {
			held[r.account] += r.size
		}
	}
	return held
}

// revokeFor revokes reservations until need will fit, each time the largest of
// the account furthest over its share. It reports whether that was enough.
func (b *Budget) revokeFor(need Size, held map[*Account]Size) bool {
	for a, size := range held {
		if a != b.scratch { // loans end soon
			need += size
		}
	}
	excess := func(r *Reservation) Size { return held[r.account] - r.account.share() }
	for need > b.size {
		var largest *Reservation
		for _, r := range b.reservations {
			if r.revoke != nil && !r.due() && excess(r) > 0 &&
				(largest == nil || cmp.Or(excess(r)-excess(largest), r.size-largest.size) >= 0) {
				largest = r
			}
		}
		if largest == nil {
			return false
		}
		largest.revoke()
		held[largest.account] -= largest.size
		need -= largest.size
	}
	return true
}
