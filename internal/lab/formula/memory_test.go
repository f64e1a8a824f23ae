package formula_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// allocated returns all that work allocates, and how much of that is still in use.
func allocated(work func()) (total, kept memory.Size) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	work()
	runtime.GC()
	runtime.ReadMemStats(&after)
	return memory.Size(after.TotalAlloc - before.TotalAlloc), memory.Size(after.HeapAlloc) - memory.Size(before.HeapAlloc)
}

// rowScanner sums a picture's rows, from each of several places on.
type rowScanner struct{ array.Array }

func (rowScanner) Image(linops.Shape) linops.Shape                    { return nil }
func (s rowScanner) Projector(_, _ linops.Shape) (array.Array, error) { return s.Array, nil }

func largeData(side int) formula.Scope {
	const views = 6
	rowStart, columns := []int{0}, []int32(nil)
	for ray := range views * side {
		for j := range side {
			columns = append(columns, int32((ray+j*(ray/side))%side*side+j))
		}
		rowStart = append(rowStart, len(columns))
	}
	scan, _ := linops.NewSparse(views*side, side*side, rowStart, columns, counting(array.Of(len(columns))).Values)
	coils := counting(array.Of(2, 4, side, side))
	coils.Layout = array.Layout{Shape: []int{4, side, side}, Complex: true}
	return formula.Scope{X: array.Of(side, side), Scanner: rowScanner{array.Array{Operator: scan, Product: []int{views, side}}}, Data: map[string]array.Array{
		"b": counting(array.Of(side, side)), "photo": counting(array.Picture(side, side, 3)), "k": counting(array.Of(5, 5)), "S": coils,
		"A": counting(array.Of(8, side*side)), "B": counting(array.Of(8, side)), "y": counting(array.Of(8)), "R": array.Matrix(scan),
	}}
}

func TestCheckingIsFreeAndForeseesWhatBuildingTakes(t *testing.T) {
	const small = 100 * memory.KB // what does not grow with the data
	scope := largeData(96)
	for _, source := range []string{
		"sum_squares(x - b)/2 + norm21(grad(x))",
		"norm1(b*grad(x)) + sum(b*x) + box(x, 0, 1) + huber(2*x - b, 1)",
		"norm1(grad(grad(project(x))))",
		"norm1(grad(grad(b*grad(x - b))))",
		"norm1(grad(x[::2, ::-1]) - grad(x[1::2])) + norm_inf(sum(x, axis=1))",
		"norm1(x[:, :, None] - b[:8, 0]) + norm1(photo*x[..., None] - grad(photo/b)[0])",
		"hinge(y*(A @ x) + c) + norm21(x, groups=b) + logistic(-2*A @ vec(x)); unknown c = 1",
		"sum_squares(x - b) + norm21(grad(x) - w) + norm21(symgrad(w), axis=2); unknown w = grad(x); w <= b; x >= w[0]",
		"sum_squares(b*fft2c(S*x) - S) + norm1(grad(x)) + norm2(A @ x) + norm1(R @ x)",
		"poisson(conv(x, k/sum(k)) + 1, conv(b, k)) + sum(b*abs(x - sum(x))) + norm1(B @ x) + sum(grad(x))",
	} {
		f, err := formula.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		var checked *formula.Checked
		if total, _ := allocated(func() { checked, err = f.Check(scope) }); err != nil || total > small {
			t.Fatalf("%s: checking took %s: %v", source, total, err)
		}
		var m *formula.Model
		total, kept := allocated(func() { m, err = checked.Build() })
		t.Logf("%s of %s, keeping %s of %s: %s", total, checked.Memory, kept, checked.Kept, source)
		// A slice that grows by appending allocates twice what it ever holds at once.
		if err != nil || total > 2*checked.Memory+small || kept > checked.Kept+small || checked.Memory > 8*(total+small) {
			t.Errorf("%s: building took %s and kept %s, for estimates of %s and %s: %v", source, total, kept, checked.Memory, checked.Kept, err)
		}
		if rows, _ := m.Problem.A.Dims(); rows > checked.Rows {
			t.Errorf("%s: A has %d rows, for an estimate of %d", source, rows, checked.Rows)
		}
	}
}

func TestHugeAndLongFormulasAreCheckedAtOnce(t *testing.T) {
	for source, least := range map[string]memory.Size{
		"norm1(grad(u - sum(x - b))); unknown u = 20000x20000":    8 * memory.GB,
		"norm1(u[:, None] - u[::-1] + sum(b)); unknown u = 30000": 8 * memory.GB,
		"norm1(" + strings.Repeat("k*k@", 90) + "(x - y))":        0,
	} {
		f, err := formula.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		var checked *formula.Checked
		if total, _ := allocated(func() { checked, err = f.Check(data()) }); err != nil || total > 100*memory.MB || checked.Memory < least {
			t.Errorf("%s: checking took %s: %+v, %v", source, total, checked, err)
		}
	}
}
