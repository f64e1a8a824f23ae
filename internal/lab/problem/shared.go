package problem

import (
	"context"
	"fmt"
	"maps"
	"sync"
	"weak"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/linops"
)

// sharedData is a projector or a file's contents. Instances that need the same
// one share it, for as long as any of them lives.
type sharedData struct {
	mu        sync.Mutex // held while it is made
	memory    *memory.Reservation
	projector *linops.Sparse
	file      file
}

var (
	sharedMu    sync.Mutex
	sharedByKey = map[string]weak.Pointer[sharedData]{}

	// guestsReading lets one guest read at a time, since a photo is decoded
	// whole before it is reduced.
	guestsReading sync.Mutex
)

// findShared returns the data of that key, which is empty if nobody has made it.
func findShared(key string) *sharedData {
	sharedMu.Lock()
	defer sharedMu.Unlock()
	if data := sharedByKey[key].Value(); data != nil {
		return data
	}
	maps.DeleteFunc(sharedByKey, func(_ string, p weak.Pointer[sharedData]) bool { return p.Value() == nil })
	data := new(sharedData)
	sharedByKey[key] = weak.Make(data)
	return data
}

// projector returns a scanner's matrix, if there is memory for it.
func (b *builder) projector(scanner linops.Scanner) (*linops.Sparse, error) {
	entries := scanner.MaxEntries()
	if err := b.admit(scanner.Rows, scanner.Cols, 1, entries); err != nil {
		return nil, err
	}
	size := memory.Of(bytesPerEntry, entries)
	data := findShared(fmt.Sprint("projector ", scanner))
	data.mu.Lock()
	defer data.mu.Unlock()
	var err error
	if data.projector == nil {
		if data.memory, err = b.Memory.KeepCommon(context.Background(), size); err == nil {
			data.projector, err = scanner.Projector()
		}
	}
	b.usage.sharedData = append(b.usage.sharedData, data)
	b.usage.shared += size
	b.usage.entries += entries
	return data.projector, err
}

// readOnce returns what read gives. Guests share one reading of a host's file.
func (b *builder) readOnce(key fileKey, read func() (file, error)) (file, error) {
	data := new(sharedData)
	if b.Memory.Common() > 0 {
		data = findShared(fmt.Sprintf("file %#v", key))
		guestsReading.Lock()
		defer guestsReading.Unlock()
	}
	if data.memory == nil {
		f, err := read()
		if err == nil {
			data.memory, err = b.Memory.KeepCommon(context.Background(), f.size())
		}
		if err != nil {
			return file{}, err
		}
		f.shared = data
		data.file = f
	}
	return data.file, nil
}

func (f file) size() memory.Size {
	m := f.matrix
	return memory.Of(8, len(f.grid.Pix)+len(f.vector.Values)+len(m.Values)+len(m.RowStart)) + memory.Of(4, len(m.Columns))
}
