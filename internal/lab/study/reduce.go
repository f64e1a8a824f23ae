package study

import (
	"fmt"
	"strconv"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/problem"
)

// The shape of A up to which all of a report takes about a second.
const maxRows, maxCols = 800, 320

// sizesFor returns the sizes to try: a count of unknowns for a bare matrix, else a grid's side.
func sizesFor(in *problem.Instance) []int {
	if rows, cols := in.Problem.A.Dims(); rows == in.Rows && cols == in.Cols {
		return []int{256, 128, 64}
	}
	if in.Cols == 1 { // a signal
		return []int{256, 128, 64}
	}
	return []int{16, 12, 8, 6}
}

func small(in *problem.Instance) bool {
	rows, cols := in.Problem.A.Dims()
	return rows <= maxRows && cols <= maxCols
}

// keepIfSmall releases an instance that is not small.
func keepIfSmall(in *problem.Instance) bool {
	if !small(in) {
		in.Release()
	}
	return small(in)
}

// ReduceWithin returns a small instance like in, and says how it differs. An input
// that has no smaller form, such as a matrix, gives way to the problem's sample.
// Unless it is in itself, it draws on the account, and the caller must release it.
func ReduceWithin(account *memory.Account, in *problem.Instance) (reduced *problem.Instance, label string, err error) {
	if small(in) {
		return in, "", nil
	}
	if reduced = shrink(in.Spec, sizesFor(in), problem.Options{Reuse: in, Memory: account}); reduced != nil {
		return reduced, fmt.Sprintf("reduced to %d×%d", reduced.Rows, reduced.Cols), nil
	}
	if in.Spec.IsFormula() {
		for unknowns := 200; unknowns > 10; unknowns /= 2 {
			if reduced, err = in.Cropped(unknowns, 2*unknowns); err == nil && keepIfSmall(reduced) {
				return reduced, fmt.Sprintf("a %d×%d corner of the data", reduced.Rows, reduced.Cols), nil
			}
		}
	}
	if sample, ok := in.Spec.WithoutData(); ok {
		if reduced = shrink(sample, sizesFor(in), problem.Options{Memory: account}); reduced != nil {
			return reduced, fmt.Sprintf("a %d×%d sample, not your input", reduced.Rows, reduced.Cols), nil
		}
	}
	rows, cols := in.Problem.A.Dims()
	return nil, "", fmt.Errorf("this A is %d×%d, and has no smaller form; dense algebra takes up to %d×%d, so try a part of the data", rows, cols, maxRows, maxCols)
}

// shrink returns spec at the largest size that is small, or nil.
func shrink(spec problem.Spec, sizes []int, options problem.Options) *problem.Instance {
	for _, size := range sizes {
		smaller, err := spec.With(problem.KeySize, strconv.Itoa(size))
		if err != nil {
			continue
		}
		if in, err := problem.Build(smaller, options); err == nil && keepIfSmall(in) {
			return in
		}
	}
	return nil
}
