package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// call runs one of a set's kernels on copies of the rows, cut to a length, and on the
// other arguments by kind. It returns the kernel's sums followed by the rows.
func call(set *Set, name string, rows [][]float64, length int, table []int32, integers ...int) []float64 {
	kernel, scalars := reflect.ValueOf(*set).FieldByName(name), []float64{0.4, 0.9, 1.7}
	var arguments []reflect.Value
	var copies [][]float64
	for i := range kernel.Type().NumIn() {
		var argument reflect.Value
		switch kernel.Type().In(i) {
		case reflect.TypeFor[int]():
			argument, integers = reflect.ValueOf(integers[0]), integers[1:]
		case reflect.TypeFor[float64]():
			argument, scalars = reflect.ValueOf(scalars[0]), scalars[1:]
		case reflect.TypeFor[[]int32]():
			argument = reflect.ValueOf(table)
		default:
			copies = append(copies, slices.Clone(rows[i]))
			argument = reflect.ValueOf(copies[i][:min(length, len(rows[i]))])
		}
		arguments = append(arguments, argument)
	}
	var out []float64
	for _, sum := range kernel.Call(arguments) {
		out = append(out, sum.Float())
	}
	if name == "BCDLast" {
		copies = slices.Delete(copies, 3, 5) // upper and lower are left undefined
	}
	return append(out, slices.Concat(copies...)...)
}

func checkTwins(t *testing.T, name string, rows [][]float64, length int, table []int32, integers ...int) {
	t.Helper()
	if len(vectorSets()) == 0 {
		t.Skip("this processor or build has no assembly kernels")
	}
	want := call(&goSet, name, rows, length, table, integers...)
	for _, set := range vectorSets() {
		if got := call(set, name, rows, length, table, integers...); !slices.EqualFunc(got, want, near) {
			t.Errorf("%s %s on %d cells, with %v:\n got %.4g\nwant %.4g", set.Name, name, length, integers, got, want)
		}
	}
}

func randomRows(random *rand.Rand, lengths ...int) (rows [][]float64) {
	for _, length := range lengths {
		row := make([]float64, length)
		for i := range row {
			row[i] = 0.01 + 2*random.Float64()
		}
		rows = append(rows, row)
	}
	return rows
}

// kernelsFrom lists the fields of a Set from first up to end.
func kernelsFrom(first, end string) []string {
	var names []string
	for field := range reflect.TypeFor[Set]().Fields() {
		names = append(names, field.Name)
	}
	return names[slices.Index(names, first):slices.Index(names, end)]
}

func TestFusedKernelsMatchGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range kernelsFrom("StepL1", "Combine") {
		// Whole rows, which end in padding, and a stretch with its neighbours.
		for _, c := range [][2]int{{Lanes, Lanes}, {5 * Lanes, 5 * Lanes}, {5 * Lanes, 3 * Lanes}} {
			half, length := c[0], c[0]+c[1]
			rows := randomRows(random, slices.Repeat([]int{2 * half}, 12)...)
			for _, row := range rows {
				row[c[1]-1], row[length-1] = 0, 0
			}
			checkTwins(t, name, rows, length, nil, half, 0)
		}
	}
}

func TestGeneralKernelsMatchGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range kernelsFrom("Combine", "RayDot") {
		for _, length := range []int{0, 2, 3, 7, 2 * Lanes, 6*Lanes - 1} {
			rows := randomRows(random, slices.Repeat([]int{length + 3}, 12)...)
			for i := range rows[0] {
				rows[0][i]--
			}
			checkTwins(t, name, rows, length, nil)
		}
	}
}

func TestTransformKernelsMatchGo(t *testing.T) {
	random, all := rand.New(rand.NewPCG(1, 2)), math.MaxInt
	for radix := 2; radix <= 5; radix++ {
		for _, m := range []int{1, 3} {
			rows := randomRows(random, 2*radix*m*Point, 2*radix, 2*m*(radix-1))
			for k := range radix {
				rows[1][2*k+1], rows[1][2*k] = math.Sincos(-2 * math.Pi * float64(k) / float64(radix))
			}
			copy(rows[2], slices.Repeat([]float64{1, 0}, radix-1))
			checkTwins(t, fmt.Sprint("Radix", radix), rows, all, nil, m*Point)
		}
	}
	rows, order := randomRows(random, 6*Point, 6*Point, 6*Point), []int32{48, 0, 80, 16, 64, 32}
	checkTwins(t, "MultiplyPoints", rows, all, order)
	for _, move := range []string{"Gather", "Scatter"} {
		checkTwins(t, move+"Columns", rows, all, order, 11)
		checkTwins(t, move+"Rows", rows, all, []int32{48, 8, 80, 16, 64, 32, 24, 72}, -3, 1000)
	}
}

func TestStencilKernelsMatchGo(t *testing.T) {
	random, all, order := rand.New(rand.NewPCG(1, 2)), math.MaxInt, []int32{3, 0, 5, 1, 4, 2}
	checkTwins(t, "AddRuns", randomRows(random, 90, 90, 5), all, []int32{3, 0, 43, 16, 9})
	for _, length := range []int{1, 13, 171} {
		for size := 1; size <= 3; size++ {
			checkTwins(t, "GroupLengths", randomRows(random, 3*length+4), all, nil, length, length+2, size)
			checkTwins(t, "ProjectGroups", randomRows(random, 3*length+4), all, nil, length, length+2, size)
		}
		checkTwins(t, "Taps", randomRows(random, length, length+5, 6), all, order)
		checkTwins(t, "Taps", randomRows(random, length, length, 0), all, nil)
	}
}

// A NaN must show, so that a run that has diverged says so, but 0·∞ is no bound.
func TestProxesKeepNaNAndIgnoreInfiniteBounds(t *testing.T) {
	zero, up, down := []float64{0}, []float64{math.Inf(1)}, []float64{math.Inf(-1)}
	for _, set := range Sets() {
		x := slices.Repeat([]float64{math.NaN(), 3, 0.5}, 7)
		set.PiecewiseProxConjugate(x, x, zero, zero, zero, []float64{-1}, []float64{1}, down, up, 1)
		if want := slices.Repeat([]float64{math.NaN(), 1, 0.5}, 7); !floats.Same(x, want) {
			t.Errorf("%s: got %v", set.Name, x)
		}
	}
}

func TestSingleValuesStandForRows(t *testing.T) {
	const n = 21
	x, want := make([]float64, n), make([]float64, n)
	for i := range x {
		x[i] = float64(i-n/2) / 3
	}
	settings := func(length int) (rows [7][]float64) {
		for k, v := range []float64{0.5, 0.2, 0.3, -1, 2, -2.5, math.Inf(1)} {
			rows[k] = slices.Repeat([]float64{v}, length)
		}
		return rows
	}
	full, single := settings(n), settings(1)
	piecewiseProx(want, x, full[0], full[1], full[2], full[3], full[4], full[5], full[6])
	for _, set := range Sets() {
		got := make([]float64, n)
		set.PiecewiseProx(got, x, single[0], full[1], single[2], single[3], single[4], single[5], single[6])
		if !slices.EqualFunc(got, want, near) {
			t.Errorf("%s:\n got %v\nwant %v", set.Name, got, want)
		}
	}
}

func TestRayKernelsMatchGo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	cells, chords, slots := make([]float64, 40), make([]float64, 40), make([]int32, 40)
	for k, slot := range random.Perm(40) {
		cells[k], chords[k], slots[k] = random.Float64(), random.Float64(), int32(slot)
	}
	for _, set := range Sets() {
		for n := range 40 {
			got, want, sum := slices.Clone(cells), slices.Clone(cells), 0.0
			for k, slot := range slots[:n] {
				sum += chords[k] * cells[slot]
				want[slot] += 0.3 * chords[k]
			}
			set.RayAdd(got, 0.3, slots[:n], chords)
			if !near(set.RayDot(slots[:n], chords, cells), sum) || !slices.EqualFunc(got, want, near) {
				t.Errorf("%s is wrong on a ray of %d cells", set.Name, n)
			}
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*(1+math.Abs(b)) }
