//go:build unix

package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// processLimit returns what ulimit -v and ulimit -d leave for the heap. Both
// count mappings that are never touched, of which Go makes over a gigabyte.
func processLimit() Size {
	// The heap already has an arena of address space, whatever the limit.
	const arena = 64 * MB
	var total, data, skipped Size
	if text, err := os.ReadFile("/proc/self/statm"); err == nil { // elsewhere, nothing is taken off
		_, _ = fmt.Sscan(string(text), &total, &skipped, &skipped, &skipped, &skipped, &data)
	}
	least := unlimited
	for resource, pages := range map[int]Size{unix.RLIMIT_AS: total, unix.RLIMIT_DATA: data} {
		var r unix.Rlimit
		if unix.Getrlimit(resource, &r) == nil && float64(r.Cur) < float64(unlimited) {
			mapped := pages*Size(os.Getpagesize()) - metric("/memory/classes/heap/objects:bytes")
			least = min(least, max(Size(r.Cur)-max(mapped, 0), arena))
		}
	}
	return least
}
