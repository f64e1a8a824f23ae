package linops_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func randomValues(random *rand.Rand, n int, low float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = low + (1-low)*random.Float64()
	}
	return v
}

func fromDense(rows, cols int, values []float64) *linops.Sparse {
	start, columns := []int{0}, []int32{}
	for range rows {
		for j := range cols {
			columns = append(columns, int32(j))
		}
		start = append(start, len(columns))
	}
	a, err := linops.NewSparse(rows, cols, start, columns, values)
	if err != nil {
		panic(err)
	}
	return a
}

// foreign hides an operator's type, as one from another package would be.
type foreign struct{ linops.Operator }

func operators() map[string]linops.Operator {
	random := rand.New(rand.NewPCG(1, 2))
	all := map[string]linops.Operator{
		"shear":          fromDense(2, 2, []float64{1, 10, 0, 1}),
		"nilpotent":      fromDense(2, 2, []float64{0, 1, 0, 0}),
		"close values":   fromDense(2, 2, []float64{1, 0, 0, 0.99}),
		"zero":           fromDense(2, 3, make([]float64, 6)),
		"large positive": fromDense(210, 205, randomValues(random, 210*205, 0)),
		"large signed":   fromDense(205, 210, randomValues(random, 210*205, -1)),
		"large zero":     foreign{fromDense(201, 201, make([]float64, 201*201))},
		"large foreign":  foreign{&linops.Gradient{Rows: 14, Cols: 15}},
		"stack":          linops.Stack{fromDense(4, 6, randomValues(random, 24, 0)), &linops.Gradient{Rows: 2, Cols: 3}, &linops.Divergence{Rows: 1, Cols: 3, H: 0.1}},
	}
	dense, _ := linops.NewDense(5, 12, randomValues(random, 60, -1))
	blur := &linops.Convolution{Rows: 3, Cols: 4, KernelRows: 2, KernelCols: 3, Kernel: randomValues(random, 6, -1)}
	grad := &linops.Gradient{Rows: 3, Cols: 4}
	all["dense"], all["lazy product"], all["lazy sum"] = dense, linops.Multiply(grad, blur), linops.Add(blur, linops.Identity(12))
	all["product"], all["scaled"] = linops.Multiply(&linops.Gradient{Rows: 6, Cols: 4}, grad), linops.Scale(foreign{grad}, -2)
	for _, size := range [][2]int{{1, 1}, {1, 6}, {6, 1}, {3, 5}, {4, 4}} {
		rows, cols := size[0], size[1]
		all[fmt.Sprint("gradient", size)] = &linops.Gradient{Rows: rows, Cols: cols}
		all[fmt.Sprint("weighted", size)] = &linops.Gradient{Rows: rows, Cols: cols, Layers: 2, Weights: randomValues(random, 4*rows*cols, 0)}
		all[fmt.Sprint("convolution", size)] = &linops.Convolution{Rows: rows, Cols: cols, Layers: 2, KernelRows: 4, KernelCols: 5, Kernel: randomValues(random, 20, 0)}
		all[fmt.Sprint("separable", size)] = &linops.Convolution{Rows: rows, Cols: cols, KernelRows: 3, KernelCols: 2, Kernel: []float64{1, -2, 3, -6, 2, -4}}
		all[fmt.Sprint("divergence", size)] = &linops.Divergence{Rows: rows, Cols: cols, H: 1.5}
	}
	return all
}

// denseOf tabulates Apply.
func denseOf(a linops.Operator) *mat.Dense {
	rows, cols := a.Dims()
	m, column, unit := mat.NewDense(rows, cols, nil), make([]float64, rows), make([]float64, cols)
	for j := range cols {
		unit[j] = 1
		a.Apply(column, unit)
		unit[j] = 0
		m.SetCol(j, column)
	}
	return m
}

func TestAdjoints(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, a := range operators() {
		rows, cols := a.Dims()
		x, y := randomValues(random, cols, -1), randomValues(random, rows, -1)
		ax, aty := randomValues(random, rows, -1), randomValues(random, cols, -1)
		a.Apply(ax, x)
		a.Adjoint(aty, y)
		if left, right := floats.Dot(ax, y), floats.Dot(x, aty); math.Abs(left-right) > 1e-11 {
			t.Errorf("%s: ⟨Ax, y⟩ = %g but ⟨x, Aᵀy⟩ = %g", name, left, right)
		}
	}
}

func TestEntriesMatchTheProducts(t *testing.T) {
	for name, a := range operators() {
		if !mat.EqualApprox(denseOf(linops.Entries(a)), denseOf(a), 1e-14) {
			t.Errorf("%s: the entries are of another matrix", name)
		}
	}
}

func TestNormIsNeverUnderestimated(t *testing.T) {
	for name, a := range operators() {
		var svd mat.SVD
		svd.Factorize(denseOf(a), mat.SVDNone)
		want, allowed := math.Pow(svd.Values(nil)[0], 2), 1.03
		if name == "stack" {
			allowed = 2
		}
		if got := linops.NormSquared(a); !(got >= want && got <= allowed*want) {
			t.Errorf("%s: ‖A‖² is given as %v, want %v or a little more", name, got, want)
		}
	}
}

func TestNewSparseNamesTheCause(t *testing.T) {
	for _, c := range []struct {
		start   []int
		columns []int32
		values  []float64
		want    string
	}{
		{[]int{0, 1}, []int32{0}, []float64{1}, "needs 3 row starts"},
		{[]int{0, 5, 1}, []int32{0}, []float64{1}, "out of order at row 0"},
		{[]int{0, 1, 1}, []int32{2}, []float64{1}, "names column 2, want 0 to 1"},
		{[]int{0, 0, 2}, []int32{1, 1}, []float64{1, 1}, "row 1 of the matrix names column 1 twice"},
		{[]int{0, 1, 1}, []int32{0}, []float64{math.Inf(1)}, "+Inf at row 0, column 0"},
	} {
		if _, err := linops.NewSparse(2, 2, c.start, c.columns, c.values); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func ExampleGradient() {
	d := &linops.Gradient{Rows: 2, Cols: 3}
	differences := make([]float64, 12)
	d.Apply(differences, []float64{
		1, 2, 4,
		0, 7, 7,
	})
	fmt.Println("down: ", differences[:6])
	fmt.Println("right:", differences[6:])
	// Output:
	// down:  [-1 5 3 0 0 0]
	// right: [1 2 0 7 0 0]
}
