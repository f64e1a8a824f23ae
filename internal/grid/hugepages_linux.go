package grid

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares a pass over a large plane most of its TLB misses.
func preferHugePages(cells []float64) {
	const hugePage = 2 << 20
	if 8*len(cells) < 2*hugePage {
		return
	}
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&cells[0])), 8*len(cells))
	skip := -uintptr(unsafe.Pointer(&bytes[0])) % uintptr(os.Getpagesize())
	_ = unix.Madvise(bytes[skip:], unix.MADV_HUGEPAGE) // only advice
}
