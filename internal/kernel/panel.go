package kernel

// A panel holds [Lanes] lines of a plane side by side, their entries k at places[k].
// The gathers fill it, and the scatters copy it back.

// gatherColumns is for neighbouring lines, whose entries are stride apart.
func gatherColumns(panel, plane []float64, places []int32, stride int) {
	for k, place := range places {
		copy(panel[place:][:Lanes], plane[k*stride:])
	}
}

func scatterColumns(plane, panel []float64, places []int32, stride int) {
	for k, place := range places {
		copy(plane[k*stride:][:Lanes], panel[place:])
	}
}

// gatherRows is for lines that are contiguous from first past their starts, and an even number of places.
func gatherRows(panel, plane []float64, starts, places []int32, first int) {
	for lane, start := range starts {
		for k, v := range plane[int(start)+first:][:len(places)] {
			panel[int(places[k])+lane] = v
		}
	}
}

// scatterRows is told how much further on the next gather lies, which the assembly prefetches.
func scatterRows(plane, panel []float64, starts, places []int32, first, _ int) {
	for lane, start := range starts {
		row := plane[int(start)+first:][:len(places)]
		for k, place := range places {
			row[k] = panel[int(place)+lane]
		}
	}
}

// GatherLines is GatherRows for any number of places.
func (s *Set) GatherLines(panel, plane []float64, starts, places []int32, first int) {
	n := len(places) &^ 1
	s.GatherRows(panel, plane, starts, places[:n], first)
	gatherRows(panel, plane, starts[:len(places)%2*Lanes], places[n:], first+n)
}

// ScatterLines is ScatterRows for any number of places.
func (s *Set) ScatterLines(plane, panel []float64, starts, places []int32, first, next int) {
	n := len(places) &^ 1
	s.ScatterRows(plane, panel, starts, places[:n], first, next)
	scatterRows(plane, panel, starts[:len(places)%2*Lanes], places[n:], first+n, 0)
}
