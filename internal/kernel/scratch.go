package kernel

import (
	"math/bits"
	"sync"
)

// Scratch is a work vector for code that goroutines share, and that therefore
// cannot keep its own.
type Scratch struct{ Values []float64 }

// pools holds vectors by the power of two that is their capacity.
var pools [bits.UintSize]sync.Pool

// Borrow returns n values of no particular content.
func Borrow(n int) *Scratch {
	class := bits.Len(uint(max(n, 1) - 1))
	s, ok := pools[class].Get().(*Scratch)
	if !ok {
		s = &Scratch{make([]float64, 1<<class)}
	}
	s.Values = s.Values[:n]
	return s
}

// Return gives the vector back.
func (s *Scratch) Return() { pools[bits.Len(uint(cap(s.Values)-1))].Put(s) }
