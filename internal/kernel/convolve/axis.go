package convolve

// axis is how one axis of the array is cut into tiles.
//
// A tile is filtered causally: cell t gets Σₛ weight[s]·cell[t − s]. The convolution
// filters the array extended by reflection. Its adjoint filters the array extended
// by zeros, with the kernel reversed, and folds what lies outside back in.
type axis struct {
	n, taps int // the lengths of the array and the kernel
	adjoint bool
	tiles   int
	length  int // of a tile
}

// run is cells that are consecutive in both a tile and the array.
type run struct {
	inTile, inArray, length int
	folded                  bool // they are added to cells that an earlier run has set
}

// window is what a tile reads and writes along one axis.
type window struct{ reads, writes []run }

// outputs counts the filtered cells that are needed.
func (a axis) outputs() int {
	if a.adjoint {
		return a.n + a.taps - 1
	}
	return a.n
}

// mostTiles keeps what the adjoint folds in within the tile at that end.
func (a axis) mostTiles() int { return max(1, a.outputs()/a.taps) }

// leastLength is what a tile must hold. Under a cyclic filter, the zeros before
// and after a whole axis can be the same cells.
func (a axis) leastLength(cyclic bool) int {
	if cyclic && a.tiles == 1 {
		return a.n + a.taps - 1
	}
	return (a.outputs()+a.tiles-1)/a.tiles + a.taps - 1
}

func (a axis) window(tile int) (w window) {
	first, end := tile*a.outputs()/a.tiles, (tile+1)*a.outputs()/a.tiles
	halo := a.taps - 1
	before := halo - a.taps/2 // how far the kernel reaches back
	for t := range end - first + halo {
		if i := first + t - halo; !a.adjoint {
			w.reads = extend(w.reads, run{t, reflect(first+t-before, a.n), 1, false})
		} else if i >= 0 && i < a.n {
			w.reads = extend(w.reads, run{t % a.length, i, 1, false})
		}
	}
	var folds []run
	for i := first; i < end; i++ {
		r := run{(i - first + halo) % a.length, i, 1, false}
		if a.adjoint {
			r.inArray = reflect(i-before, a.n)
			r.folded = r.inArray != i-before
		}
		if r.folded {
			folds = append(folds, r)
		} else {
			w.writes = extend(w.writes, r)
		}
	}
	w.writes = append(w.writes, folds...)
	return w
}

// extend appends one cell to runs.
func extend(runs []run, cell run) []run {
	if len(runs) > 0 {
		if last := &runs[len(runs)-1]; cell.inTile == last.inTile+last.length && cell.inArray == last.inArray+last.length {
			last.length++
			return runs
		}
	}
	return append(runs, cell)
}

// reflect maps any index into [0, n).
func reflect(i, n int) int {
	if i %= 2 * n; i < 0 {
		i += 2 * n
	}
	return min(i, 2*n-1-i)
}
