package grid

import "unsafe"

// Allocate returns n zeros that start on a cache line and are already mapped,
// so that the first step is no slower than the rest.
func Allocate(n int) []float64 {
	const line, page = 8, 512 // in float64s
	cells := make([]float64, n+line-1)
	skip := int(-uintptr(unsafe.Pointer(&cells[0])) / 8 % line)
	cells = cells[skip : skip+n : skip+n]
	preferHugePages(cells)
	for i := 0; i < n; i += page {
		cells[i] = 0
	}
	return cells
}
