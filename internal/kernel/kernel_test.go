package kernel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// call runs one of a set's kernels, by its field number, on copies of the rows.
// It returns the kernel's sums followed by the rows.
func call(set *Set, field int, rows [][]float64, scalars []float64) []float64 {
	kernel := reflect.ValueOf(*set).Field(field)
	var arguments []reflect.Value
	var copies [][]float64
	for i := range kernel.Type().NumIn() {
		switch kernel.Type().In(i).Kind() {
		case reflect.Int:
			arguments = append(arguments, reflect.ValueOf(0))
		case reflect.Slice:
			copies = append(copies, slices.Clone(rows[i]))
			arguments = append(arguments, reflect.ValueOf(copies[i]))
		default:
			arguments = append(arguments, reflect.ValueOf(scalars[i-len(copies)]))
		}
	}
	var out []float64
	for _, sum := range kernel.Call(arguments) {
		out = append(out, sum.Float())
	}
	if reflect.TypeFor[Set]().Field(field).Name == "RelaxLast" {
		copies = slices.Delete(copies, 3, 5) // upper and lower are left undefined
	}
	return append(out, slices.Concat(copies...)...)
}

func TestAssemblyMatchesGo(t *testing.T) {
	sets := vectorSets()
	if len(sets) == 0 {
		t.Skip("this processor or build has no assembly kernels")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for field := 1; !strings.HasPrefix(reflect.TypeFor[Set]().Field(field).Name, "Ray"); field++ {
		lengths := []int{2 * Lanes, 10 * Lanes}
		first, _ := reflect.TypeFor[Set]().FieldByName("Combine")
		padded := field < first.Index[0]
		if !padded {
			lengths = append(lengths, 3, 7, 6*Lanes-1)
		}
		for _, length := range lengths {
			rows := make([][]float64, 12)
			for i := range rows {
				for range length {
					rows[i] = append(rows[i], 0.01+2*random.Float64())
				}
				if padded {
					rows[i][length/2-1], rows[i][length-2], rows[i][length-1] = 0, 0, 0
				}
			}
			scalars := []float64{0.4, 0.9, 1.7}
			want := call(&goSet, field, rows, scalars)
			for _, set := range sets {
				if got := call(set, field, rows, scalars); !slices.EqualFunc(got, want, near) {
					t.Errorf("%s %s on %d cells:\n got %v\nwant %v", set.Name, reflect.TypeFor[Set]().Field(field).Name, length, got, want)
				}
			}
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
