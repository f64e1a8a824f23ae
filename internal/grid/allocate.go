package grid

import (
	"sync/atomic"
	"unsafe"
)

const line, page = 8, 512 // in float64s

// planes counts the large allocations.
var planes atomic.Uint32

// Allocate returns n zeros that start on a cache line and are already mapped,
// so that the first step is no slower than the rest.
func Allocate(n int) []float64 {
	// Processors confuse addresses that are whole pages apart, so large planes
	// start at different places in a page.
	stagger := 0
	if n > 8*page {
		stagger = int(planes.Add(1) * 11 * line % page)
	}
	cells := make([]float64, n+stagger+line-1)
	skip := stagger + int(-uintptr(unsafe.Pointer(&cells[0]))/8%line)
	cells = cells[skip : skip+n : skip+n]
	preferHugePages(cells)
	for i := 0; i < n; i += page {
		cells[i] = 0
	}
	return cells
}
