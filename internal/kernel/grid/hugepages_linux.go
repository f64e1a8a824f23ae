package grid

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares a pass over a large plane most of its TLB misses.
func preferHugePages(cells []float64) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&cells[0])), 8*len(cells))
	_ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) // only advice
}
