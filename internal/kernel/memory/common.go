package memory

import (
	"context"
	"sync"
)

// commonData is a value that its holders share.
type commonData struct {
	holders int // the budget's lock guards it

	mu           sync.Mutex // held while it is loaded
	value        any        // nil until then
	reservations []*Reservation
}

// Common returns the data of that key, such as a projector, and a hold on it. It
// calls load unless someone on the budget holds the data already. load calls
// keep for the memory that the data takes, which is released with the last hold.
func Common[T any](a *Account, key string, load func(keep func(Size) error) (T, error)) (value T, _ *Reservation, err error) {
	data, hold := a.orProcess().budget.hold(key)
	data.mu.Lock()
	defer func() { // load may panic
		failed := data.value == nil
		if failed {
			data.release()
		}
		data.mu.Unlock()
		if failed {
			hold.Release()
		}
	}()
	if data.value != nil {
		return *data.value.(*T), hold, nil
	}
	loaded, err := load(func(need Size) error {
		r, err := a.KeepCommon(context.Background(), need)
		data.reservations = append(data.reservations, r)
		return err
	})
	if err != nil {
		return value, nil, err
	}
	data.value = &loaded
	return loaded, hold, nil
}

func (b *Budget) hold(key string) (*commonData, *Reservation) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.data[key] == nil {
		b.data[key] = new(commonData)
	}
	data := b.data[key]
	data.holders++
	return data, &Reservation{revoked: context.Background(), onRelease: sync.OnceFunc(func() {
		b.mu.Lock()
		data.holders--
		last := data.holders == 0
		if last {
			delete(b.data, key)
		}
		b.mu.Unlock()
		if last {
			data.release()
		}
	})}
}

func (d *commonData) release() {
	for _, r := range d.reservations {
		r.Release()
	}
	d.value, d.reservations = nil, nil
}
