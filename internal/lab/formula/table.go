package formula

import "github.com/saddle/saddle/linops"

// These keep a dense matrix dense beside other unknowns, as in A @ x + c. linops would
// store it by rows, which is larger and slower.

// multiplied returns A·B.
func multiplied(a, b linops.Operator) linops.Operator {
	d, isDense := a.(*linops.Dense)
	first, weight, isWindow := linops.WindowOf(b)
	if !isDense || !isWindow || weight != 1 || !mostOf(b.Dims()) {
		return linops.Multiply(a, b)
	}
	rows, _ := d.Dims()
	_, cols := b.Dims()
	padded, _ := linops.NewDense(rows, cols, spacedOut(d, first, cols)) // the sizes agree
	return padded
}

// mostOf reports whether a part of x is so large that zeros for the rest cost little.
func mostOf(part, size int) bool { return 3*part >= 2*size }

// spacedOut returns d's entries within rows of the given width, from a column on.
func spacedOut(d *linops.Dense, first, width int) []float64 {
	rows, _ := d.Dims()
	values := make([]float64, rows*width)
	for i := range rows {
		_, row := d.Row(i)
		copy(values[i*width+first:], row)
	}
	return values
}

// summed returns A + B.
func summed(a, b linops.Operator) linops.Operator {
	d, isDense := a.(*linops.Dense)
	other := b
	if !isDense {
		d, isDense = b.(*linops.Dense)
		other = a
	}
	if !isDense || !linops.Listed(other) {
		return linops.Add(a, b)
	}
	rows, cols := d.Dims()
	values, entries := spacedOut(d, 0, cols), linops.Entries(other)
	for i := range rows {
		columns, row := entries.Row(i)
		for k, j := range columns {
			values[i*cols+int(j)] += row[k]
		}
	}
	if sum, err := linops.NewDense(rows, cols, values); err == nil {
		return sum
	}
	return linops.Add(a, b) // an entry overflowed, which a solver will report
}
