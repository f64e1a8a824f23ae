package fft

import "github.com/saddle/saddle/internal/kernel"

// panelLines locates a panel's lines in the array. Lanes past the last line repeat it.
type panelLines struct {
	*Transform
	starts   []int32
	adjacent bool // the lines lie side by side
}

func (t *Transform) panelAt(panel int) panelLines {
	starts := t.starts[panel*lanes:][:lanes]
	return panelLines{t, starts, starts[lanes-1] == starts[0]+lanes-1 && starts[lanes-1] != starts[lanes-2]}
}

func (at panelLines) gather(panel, re, im []float64) {
	for part, plane := range [2][]float64{re[:at.size], im[:at.size]} {
		switch to, places := panel[part*lanes:], at.plan.natural; {
		case at.inner == 1:
			kernel.Fastest.GatherLines(to, plane, at.starts, places, 0)
		case at.adjacent:
			kernel.Fastest.GatherColumns(to, plane[at.starts[0]:], places, at.inner)
		default:
			for k, place := range places {
				cells, line := to[place:][:lanes], plane[k*at.inner:]
				for lane, start := range at.starts[:lanes] {
					cells[lane] = line[start]
				}
			}
		}
	}
}

// scatter takes entry k of the lines from the panel's places[k].
func (at panelLines) scatter(re, im, panel []float64, places []int32) {
	for part, plane := range [2][]float64{re[:at.size], im[:at.size]} {
		switch from := panel[part*lanes:]; {
		case at.inner == 1:
			kernel.Fastest.ScatterLines(plane, from, at.starts, places, 0, lanes*len(places))
		case at.adjacent:
			kernel.Fastest.ScatterColumns(plane[at.starts[0]:], from, places, at.inner)
		default:
			for k, place := range places {
				cells, line := from[place:][:lanes], plane[k*at.inner:]
				for lane, start := range at.starts[:lanes] {
					line[start] = cells[lane]
				}
			}
		}
	}
}
