package fft

// panelLines locates a panel's lines in the array. Lanes past the last line repeat it.
type panelLines struct {
	starts    [lanes]int
	n, stride int
	adjacent  bool // the lines lie side by side
}

func (t *Transform) panelAt(panel int) panelLines {
	first, at := panel*lanes, panelLines{n: t.plan.n, stride: t.inner}
	for i := range at.starts {
		line := min(first+i, t.lines-1)
		at.starts[i] = line/t.inner*t.inner*at.n + line%t.inner
	}
	at.adjacent = first+lanes <= t.lines && at.starts[lanes-1] == at.starts[0]+lanes-1
	return at
}

func (at *panelLines) gather(panel, re, im []float64) {
	for k := range at.n {
		to := (*[point]float64)(panel[k*point:])
		if i := at.starts[0] + k*at.stride; at.adjacent {
			*(*[lanes]float64)(to[:]), *(*[lanes]float64)(to[lanes:]) = [lanes]float64(re[i:]), [lanes]float64(im[i:])
			continue
		}
		for lane, start := range &at.starts {
			to[lane], to[lanes+lane] = re[start+k*at.stride], im[start+k*at.stride]
		}
	}
}

// scatter takes entry k of the lines from the panel's point order[k].
func (at *panelLines) scatter(re, im, panel []float64, order []int32) {
	for k, place := range order {
		from := (*[point]float64)(panel[int(place)*point:])
		if i := at.starts[0] + k*at.stride; at.adjacent {
			*(*[lanes]float64)(re[i:]), *(*[lanes]float64)(im[i:]) = [lanes]float64(from[:]), [lanes]float64(from[lanes:])
			continue
		}
		for lane, start := range &at.starts {
			re[start+k*at.stride], im[start+k*at.stride] = from[lane], from[lanes+lane]
		}
	}
}
