package convolve

// A tile's number has a digit for each axis, the first axis fastest.

// window returns a tile's window on an axis, and the digits that are left.
func (p *Product) window(axis, tile int) (w *window, rest int) {
	return &p.windows[axis][tile%len(p.windows[axis])], tile / len(p.windows[axis])
}

// inRange is false only if a tile writes nothing to the job's range.
func (j *job) inRange(tile int) bool {
	first, last := 0, 0
	for axis, stride := range j.strides {
		var w *window
		w, tile = j.window(axis, tile)
		low, high := j.axes[axis].n, 0
		for _, r := range w.writes {
			low, high = min(low, r.inArray), max(high, r.inArray+r.length-1)
		}
		first, last = first+low*stride, last+high*stride
	}
	return first < j.to && last >= j.from
}

// read fills a plane from the source at the given place, along one axis and those after it.
func (j *job) read(plane []float64, tile, axis, at int) {
	w, rest := j.window(axis, tile)
	for _, r := range w.reads {
		switch {
		case axis < len(j.axes)-1:
			for i := range r.length {
				j.read(plane[(r.inTile+i)*j.tileStrides[axis]:], rest, axis+1, at+(r.inArray+i)*j.strides[axis])
			}
		case r.length == 1:
			plane[r.inTile] = j.src[at+r.inArray]
		default:
			copy(plane[r.inTile:][:r.length], j.src[at+r.inArray:])
		}
	}
}

// write is the reverse of read, within the job's range.
func (j *job) write(plane []float64, tile, axis, at int, folded bool) {
	w, rest := j.window(axis, tile)
	for _, r := range w.writes {
		if axis < len(j.axes)-1 {
			for i := range r.length {
				j.write(plane[(r.inTile+i)*j.tileStrides[axis]:], rest, axis+1, at+(r.inArray+i)*j.strides[axis], folded || r.folded)
			}
			continue
		}
		start := at + r.inArray
		from, to := max(start, j.from), min(start+r.length, j.to)
		if from >= to {
			continue
		}
		dst, cells := j.dst[from:to], plane[r.inTile+from-start:][:to-from]
		if !folded && !r.folded {
			copy(dst, cells)
			continue
		}
		for i, v := range cells {
			dst[i] += v
		}
	}
}
