// Package memory says how much memory the process may use, and shares it out.
// Go cannot recover from a failed allocation, so large ones ask here first.
package memory

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Limit returns the least of the physical memory, the cgroup's limit and what
// the process's own limits leave for the heap.
func Limit() Size { return limit() }

var limit = sync.OnceValue(func() Size {
	least := processLimit()
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := source(); err == nil && bytes > 0 && bytes < uint64(least) {
			least = Size(bytes)
		}
	}
	return least
})

// usable is the part of the limit that large arrays may fill. The rest is for
// the program itself and for garbage between collections.
func usable() Size { return max(Limit()-Limit()/16-32*MB, 0) }

// Confine keeps the process within its limit, and must be the first thing that
// a program does: under ulimit -v it may start the program again. The collector
// then works harder as the heap nears the limit, where otherwise it would let
// the heap double. A lower GOMEMLIMIT stands.
func Confine() {
	limitLibc()
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(usable()/5*4+16*MB))) // the rest is for gaps between arrays
}

// Available returns how much more the process can allocate now.
func Available() Size { return max(usable()-metric("/memory/classes/heap/objects:bytes"), 0) }

func metric(name string) Size {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return Size(sample[0].Value.Uint64())
}

// Check returns a *Shortage unless need more bytes can be allocated now.
func Check(need Size) error {
	if need > Available() {
		runtime.GC()
		if available := Available(); need > available {
			return &Shortage{Need: need, Available: available}
		}
	}
	return nil
}

// Shortage is the refusal of work that does not fit. Its text reads on from
// the name of the work: "needs 5.3 GB of memory, and 1.9 GB is available".
type Shortage struct {
	Need, Available Size
	Shared          bool // Available is a guest's share of a server
}

func (s *Shortage) Error() string {
	if s.Shared {
		return fmt.Sprintf("needs %s of memory, and your share has %s", s.Need, s.Available)
	}
	return fmt.Sprintf("needs %s of memory, and %s is available", s.Need, s.Available)
}
