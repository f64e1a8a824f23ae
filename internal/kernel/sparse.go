package kernel

// SparseDot returns Σ values[k]·x[columns[k]].
func SparseDot(columns []int32, values, x []float64) float64 {
	values = values[:len(columns)]
	// Four sums hide the latency of the additions.
	var s0, s1, s2, s3 float64
	k := 0
	for ; k+4 <= len(columns); k += 4 {
		j, v := columns[k:k+4:k+4], values[k:k+4:k+4]
		s0 += v[0] * x[j[0]]
		s1 += v[1] * x[j[1]]
		s2 += v[2] * x[j[2]]
		s3 += v[3] * x[j[3]]
	}
	for ; k < len(columns); k++ {
		s0 += values[k] * x[columns[k]]
	}
	return (s0 + s1) + (s2 + s3)
}

// SparseAdd adds scale·values[k] to dst[columns[k]].
func SparseAdd(dst []float64, scale float64, columns []int32, values []float64) {
	values = values[:len(columns)]
	for k, j := range columns {
		dst[j] += scale * values[k]
	}
}

// A matrix row is its values and their columns, or nil columns if it is dense.

// Column returns the column of a row's value k.
func Column(columns []int32, k int) int {
	if columns == nil {
		return k
	}
	return int(columns[k])
}

// shortRow is the length under which calling the assembly does not pay.
const shortRow = 8

// RowDot returns the product of a matrix row with x, which must hold its columns.
func (s *Set) RowDot(columns []int32, values, x []float64) float64 {
	switch {
	case columns == nil:
		return s.Dot(values, x[:len(values)])
	case len(columns) < shortRow:
		return SparseDot(columns, values, x)
	}
	return s.RayDot(columns, values, x)
}

// RowAdd adds scale times a matrix row to dst, which must hold its columns.
func (s *Set) RowAdd(dst []float64, scale float64, columns []int32, values []float64) {
	switch {
	case columns == nil:
		s.Combine(dst[:len(values)], dst, values, 1, scale)
	case len(columns) < shortRow:
		SparseAdd(dst, scale, columns, values)
	default:
		s.RayAdd(dst, scale, columns, values)
	}
}
