package draw

import (
	"math"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

// sheet finds the entries of one slice of an array that lies on a grid. The grid's
// last two axes are rows and columns, and any before them count its slices.
type sheet struct {
	rows, cols           int
	components, channels int
	complex              bool
	plane                int // the distance from one channel to the next
	first                int // of the slice, within a plane
}

// OnGrid reports whether an array is drawn as a picture, not as a plot.
func OnGrid(l array.Layout) bool { return len(l.Grid()) >= 2 }

// Slices counts the pictures that an array has to step through.
func Slices(l array.Layout) int {
	grid := l.Grid()
	return grid[:max(len(grid)-2, 0)].Size()
}

// Stacked takes the first of three axes as a field's components, if it is short
// enough for each to have a colour. It is for an array that is not known to be a volume.
func Stacked(l array.Layout) array.Layout {
	if len(l.Shape) == 3 && !l.Colour && l.Shape[0] <= len(palette) {
		l.Components = 1
	}
	return l
}

func sheetOf(l array.Layout, w Window) sheet {
	grid := l.Grid()
	s := sheet{
		rows: grid[len(grid)-2], cols: grid[len(grid)-1], plane: grid.Size(),
		components: l.Shape[:l.Components].Size(), channels: l.Channels(), complex: l.Complex,
	}
	s.first = w.SliceOf(Slices(l)) * s.rows * s.cols
	return s
}

// entries gives the stored values of an array, by their place.
type entries func(i int) float64

func stored(values []float64) entries { return func(i int) float64 { return values[i] } }

// of returns one channel of one component, pixel by pixel. A complex entry is its modulus.
func (s sheet) of(at entries, component, channel int) entries {
	first := (component*s.channels+channel)*s.plane + s.first
	if !s.complex {
		return func(i int) float64 { return at(first + i) }
	}
	imaginary := first + s.components*s.channels*s.plane
	return func(i int) float64 { return math.Hypot(at(first+i), at(imaginary+i)) }
}

// strongest returns, at each pixel, the entry of largest size in the components from first up to end.
func (s sheet) strongest(at entries, first, end int) entries {
	var planes []entries
	for i := first * s.channels; i < end*s.channels; i++ {
		planes = append(planes, s.of(at, i/s.channels, i%s.channels))
	}
	return func(i int) float64 {
		v := planes[0](i)
		for _, plane := range planes[1:] {
			if other := plane(i); math.Abs(other) > math.Abs(v) {
				v = other
			}
		}
		return v
	}
}

// Moduli returns an array's values, or the moduli of a complex one's.
func Moduli(a array.Array) []float64 {
	if !a.Complex {
		return a.Values
	}
	out := make([]float64, len(a.Values)/2)
	for i := range out {
		out[i] = math.Hypot(a.Values[i], a.Values[len(out)+i])
	}
	return out
}
