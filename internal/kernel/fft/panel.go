package fft

import "github.com/saddle/saddle/internal/kernel"

// panelLines locates a panel's lines in the array. Lanes past the last line repeat it.
type panelLines struct {
	starts    [lanes]int
	n, stride int
	// The kernels move so many leading entries, of lines that lie side by side or else end to end.
	whole   int
	columns bool
}

func (t *Transform) panelAt(panel int) panelLines {
	first, at := panel*lanes, panelLines{n: t.plan.n, stride: t.inner}
	for i := range at.starts {
		line := min(first+i, t.lines-1)
		at.starts[i] = line/t.inner*t.inner*at.n + line%t.inner
	}
	switch {
	case first+lanes > t.lines:
	case t.inner == 1:
		at.whole = at.n &^ 1
	case at.starts[lanes-1] == at.starts[0]+lanes-1:
		at.whole, at.columns = at.n, true
	}
	return at
}

func (at *panelLines) gather(panel, re, im []float64) {
	for part, plane := range [2][]float64{re, im} {
		to, from := panel[part*lanes:at.n*point], plane[at.starts[0]:at.end()]
		if at.columns {
			kernel.Fastest.GatherColumns(to, from, at.whole, at.stride)
		} else if at.whole > 0 {
			kernel.Fastest.GatherRows(to, from, at.whole, at.n)
		}
		for k := at.whole; k < at.n; k++ {
			cells, line := (*[lanes]float64)(to[k*point:]), plane[k*at.stride:]
			for lane, start := range &at.starts {
				cells[lane] = line[start]
			}
		}
	}
}

// scatter takes entry k of the lines from the panel's point order[k].
func (at *panelLines) scatter(re, im, panel []float64, order []int32) {
	for part, plane := range [2][]float64{re, im} {
		to, from := plane[at.starts[0]:at.end()], panel[part*lanes:]
		if at.columns {
			kernel.Fastest.ScatterColumns(to, from, order, at.stride)
		} else if at.whole > 0 {
			kernel.Fastest.ScatterRows(to, from, order[:at.whole], at.n)
		}
		for k := at.whole; k < at.n; k++ {
			cells, line := (*[lanes]float64)(from[int(order[k])*point:]), plane[k*at.stride:]
			for lane, start := range &at.starts {
				line[start] = cells[lane]
			}
		}
	}
}

// end is just past the panel's last entry.
func (at *panelLines) end() int { return at.starts[lanes-1] + (at.n-1)*at.stride + 1 }
