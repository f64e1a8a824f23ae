package grid

import (
	"sync/atomic"
	"unsafe"
)

const line, page, hugePage = 8, 1 << 9, 1 << 18 // in float64s

// planes counts the large allocations.
var planes atomic.Uint32

// Allocate returns n zeros that start on a cache line and are already mapped,
// so that the first step is no slower than the rest.
func Allocate(n int) []float64 {
	// Processors confuse addresses that are whole pages apart, so large planes
	// start at different places in a page.
	stagger, align := 0, line
	if n > 8*page {
		stagger = int(planes.Add(1) * 11 * line % page)
	}
	if n >= 2*hugePage {
		align = hugePage
	}
	cells := make([]float64, align+stagger+n)
	cells = cells[-uintptr(unsafe.Pointer(&cells[0]))/8%uintptr(align):][:stagger+n]
	if align == hugePage {
		preferHugePages(cells)
	}
	for i := 0; i < len(cells); i += page {
		cells[i] = 0
	}
	return cells[stagger:len(cells):len(cells)]
}
