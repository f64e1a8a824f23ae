package kernel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// call runs one of a set's kernels, by its field number, on copies of the rows.
// It returns the kernel's sums followed by the rows.
func call(set *Set, field int, rows [][]float64, scalars []float64) []float64 {
	kernel := reflect.ValueOf(*set).Field(field)
	var arguments []reflect.Value
	var copies [][]float64
	for i := range kernel.Type().NumIn() {
		if kernel.Type().In(i).Kind() == reflect.Slice {
			copies = append(copies, slices.Clone(rows[i]))
			arguments = append(arguments, reflect.ValueOf(copies[i]))
		} else {
			arguments = append(arguments, reflect.ValueOf(scalars[i-len(copies)]))
		}
	}
	var out []float64
	for _, sum := range kernel.Call(arguments) {
		out = append(out, sum.Float())
	}
	return append(out, slices.Concat(copies...)...)
}

func TestAssemblyMatchesGo(t *testing.T) {
	sets := vectorSets()
	if len(sets) == 0 {
		t.Skip("this processor or build has no assembly kernels")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for field := 1; field < reflect.TypeFor[Set]().NumField(); field++ {
		for _, length := range []int{0, Lanes, 5 * Lanes} {
			rows := make([][]float64, 12)
			for i := range rows {
				for range length {
					rows[i] = append(rows[i], 0.01+2*random.Float64())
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

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*(1+math.Abs(b)) }
