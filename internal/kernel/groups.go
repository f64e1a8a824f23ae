package kernel

import "math"

// Groups here lie in planes: group i < n has the members x[i], x[i+stride], and so on,
// size in all.

// groupChunk is how many groups are taken at once, so that they stay in the L1 cache.
const groupChunk = 512

var noBase = []float64{0}

func (s *Set) groupSquares(dst, x []float64, stride, size int) {
	for k, base := 0, noBase; k < size; k, base = k+1, dst {
		member := x[k*stride:][:len(dst)]
		s.MulAdd(dst, base, member, member, 1)
	}
}

// GroupLengths returns the sum of the groups' lengths.
func (s *Set) GroupLengths(x []float64, n, stride, size int) (sum float64) {
	if size == 2 {
		return s.PairLengths(x[:n], x[stride:])
	}
	scratch := Borrow(groupChunk)
	defer scratch.Return()
	for first := 0; first < n; first += groupChunk {
		squares := scratch.Values[:min(groupChunk, n-first)]
		s.groupSquares(squares, x[first:], stride, size)
		for _, v := range squares {
			sum += math.Sqrt(v)
		}
	}
	return sum
}

// ProjectGroups shortens each group to a length of at most radius > 0.
func (s *Set) ProjectGroups(y []float64, n, stride, size int, radius float64) {
	if size == 2 {
		s.ProjectPairs(y[:n], y[stride:], radius)
		return
	}
	scratch := Borrow(groupChunk)
	defer scratch.Return()
	for first := 0; first < n; first += groupChunk {
		shares := scratch.Values[:min(groupChunk, n-first)]
		s.groupSquares(shares, y[first:], stride, size)
		for i, v := range shares {
			if shares[i] = 1; v > radius*radius {
				shares[i] = radius / math.Sqrt(v)
			}
		}
		for k := range size {
			member := y[first+k*stride:][:len(shares)]
			s.MulAdd(member, noBase, member, shares, 1)
		}
	}
}
