package tui

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
)

// LimitMemory has the explorers on these cores share so many bytes as well.
// Call it before the first of them starts.
func (c *Cores) LimitMemory(bytes int64) { c.pool.LimitMemory(memory.Size(bytes)) }

// Download is a guest's export. It counts against their share of memory until
// it is released.
type Download struct {
	Name   string // a suggestion for the guest's own file
	Data   []byte
	memory *memory.Reservation
}

// Revoked is done when another guest needs the memory: release the Download then.
func (d *Download) Revoked() context.Context { return d.memory.Revoked() }

// Release gives the memory back.
func (d *Download) Release() { d.memory.Release() }

// OfferDownloads lets a guest export. Each export goes to offer, in a goroutine
// of its own, which returns the command that fetches it and for how long that
// works. It does nothing unless the explorer is a guest's.
func (m *Model) OfferDownloads(offer func(*Download) (command string, lasts time.Duration)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.state.Guest == nil {
		return
	}
	share := m.state.Share
	m.state.Guest.Offer = func(name string, write func(io.Writer) error) (command string, lasts time.Duration, err error) {
		var data bytes.Buffer
		if err := share.Do(context.Background(), func() error { return write(&data) }); err != nil {
			return "", 0, err
		}
		d := &Download{Name: name, Data: bytes.Clone(data.Bytes())}
		if d.memory, err = share.Memory().Reserve(context.Background(), memory.Size(len(d.Data))+memory.KB); err != nil {
			return "", 0, fmt.Errorf("%s %w; remove a run, or choose a smaller size", name, err)
		}
		command, lasts = offer(d)
		return command, lasts, nil
	}
}

// Notify shows the guest a line from their host, unless there is one to show already.
func (m *Model) Notify(text string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.state.Notice.Text == "" {
		m.state.Notify(text)
	}
}
