package linops

import (
	"math"
	"runtime"

	"github.com/saddle/saddle/internal/kernel/grid"
)

// shortestChord, in pixels, separates a real chord from the rounding error of
// a ray that passes through a pixel's corner.
const shortestChord = 1e-10

// Projector returns the scan's system matrix. Row view·Cells + cell holds the
// length of that ray inside each pixel, in the order that the ray meets them.
// A ray along a grid line belongs to the pixels on its +x or +y side, and one
// that misses the image has an empty row.
func (s Scanner) Projector() (*Sparse, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	// Each view is traced into its own stretch of the room, on any core, and then moved up.
	views, room := make([]Sparse, len(s.Angles)), make([]int, len(s.Angles)+1)
	for v := range views {
		room[v+1] = room[v] + s.view(v).MaxEntries()
	}
	columns, values := make([]int32, room[len(views)]), grid.Allocate(room[len(views)])
	grid.NewTeam(runtime.GOMAXPROCS(0)).Run(len(views), func(v int) {
		own := &views[v]
		own.columns, own.values = columns[room[v]:room[v]:room[v+1]], values[room[v]:room[v]:room[v+1]]
		for r := range s.view(v).rays {
			own.columns, own.values = s.appendChords(own.columns, own.values, r)
			own.rowStart = append(own.rowStart, len(own.columns))
		}
	})
	all := &Sparse{rows: len(views) * s.Cells, cols: s.Rows * s.Cols, rowStart: []int{0}, columns: columns[:0], values: values[:0], blockRows: s.Cells}
	for v := range views {
		for _, end := range views[v].rowStart {
			all.rowStart = append(all.rowStart, len(all.values)+end)
		}
		all.columns, all.values = append(all.columns, views[v].columns...), append(all.values, views[v].values...)
	}
	return all, nil
}

func (s Scanner) view(v int) Scanner {
	s.Angles = s.Angles[v : v+1]
	return s
}

// MaxEntries returns a close upper bound on the number of entries in a valid
// scanner's projector, without building it.
func (s Scanner) MaxEntries() int {
	entries := 0
	for r := range s.rays {
		if enter, leave := s.clip(r); enter < leave {
			entries += int((leave-enter)*(math.Abs(r.dx)+math.Abs(r.dy))) + 3
		}
	}
	return entries
}

// clip returns the stretch of r that lies in the image: none unless enter < leave.
func (s Scanner) clip(r ray) (enter, leave float64) {
	enterX, leaveX := clipAxis(r.x, r.dx, s.Cols)
	enterY, leaveY := clipAxis(r.y, r.dy, s.Rows)
	return max(enterX, enterY), min(leaveX, leaveY)
}

// clipAxis returns the t for which origin + t·slope lies in [0, pixels).
func clipAxis(origin, slope float64, pixels int) (enter, leave float64) {
	if slope != 0 {
		low, high := -origin/slope, (float64(pixels)-origin)/slope
		return min(low, high), max(low, high)
	}
	if origin >= 0 && origin < float64(pixels) {
		return math.Inf(-1), math.Inf(1)
	}
	return math.Inf(1), math.Inf(-1)
}

// appendChords walks along r from one grid line to the next.
func (s Scanner) appendChords(columns []int32, values []float64, r ray) ([]int32, []float64) {
	at, leave := s.clip(r)
	if !(at < leave) {
		return columns, values
	}
	x, y := newAxisWalk(r.x, r.dx, at, s.Cols), newAxisWalk(r.y, r.dy, at, s.Rows)
	for {
		next := min(x.crossing, y.crossing, leave)
		if next-at > shortestChord {
			columns = append(columns, int32((s.Rows-1-y.pixel)*s.Cols+x.pixel))
			values = append(values, (next-at)*s.PixelSize)
			at = next
		}
		switch {
		case next >= leave:
			return columns, values
		case x.crossing <= y.crossing:
			x.moveTo(x.pixel + x.step)
		default:
			y.moveTo(y.pixel + y.step)
		}
	}
}

// axisWalk follows one coordinate of a ray through the grid.
type axisWalk struct {
	origin, slope float64
	pixel, step   int
	crossing      float64 // the t at which the ray leaves pixel
}

func newAxisWalk(origin, slope, t float64, pixels int) axisWalk {
	w := axisWalk{origin: origin, slope: slope, step: 1}
	if slope < 0 {
		w.step = -1
	}
	w.moveTo(min(max(int(math.Floor(origin+t*slope)), 0), pixels-1))
	return w
}

// moveTo computes each crossing afresh, as clipAxis does, so that no error
// builds up and the last one equals the ray's exit exactly.
func (w *axisWalk) moveTo(pixel int) {
	w.pixel, w.crossing = pixel, math.Inf(1)
	if w.slope != 0 {
		w.crossing = (float64(pixel+max(w.step, 0)) - w.origin) / w.slope
	}
}
