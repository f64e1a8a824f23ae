package linops

// Entries returns a's matrix. For an operator from another package that costs
// one Adjoint per row.
func Entries(a Operator) *Sparse {
	if s, ok := a.(*Sparse); ok {
		return s
	}
	s := &Sparse{rowStart: []int{0}}
	s.rows, s.cols = a.Dims()
	s.appendRows(a)
	return s
}

func (s *Sparse) appendRows(a Operator) {
	rows, cols := a.Dims()
	var appendRow func(i int)
	switch a := a.(type) {
	case Stack:
		for _, part := range a {
			s.appendRows(part)
		}
		return
	case *Sparse:
		appendRow = func(i int) {
			columns, values := a.Row(i)
			s.columns, s.values = append(s.columns, columns...), append(s.values, values...)
		}
	case *Gradient:
		appendRow = func(i int) {
			tail, head, weight := a.edge(i)
			s.appendEntry(tail, -weight)
			s.appendEntry(head, weight)
		}
	case *Divergence:
		appendRow = func(i int) { s.appendOutflow(a, i) }
	default:
		unit, row := make([]float64, rows), make([]float64, cols)
		appendRow = func(i int) {
			unit[i] = 1
			a.Adjoint(row, unit)
			unit[i] = 0
			for j, value := range row {
				s.appendEntry(j, value)
			}
		}
	}
	for i := range rows {
		appendRow(i)
		s.rowStart = append(s.rowStart, len(s.values))
	}
}

func (s *Sparse) appendOutflow(d *Divergence, pixel int) {
	i, j, n := pixel/d.Cols, pixel%d.Cols, d.Rows*d.Cols
	if i > 0 {
		s.appendEntry(pixel-d.Cols, -d.H)
	}
	if i < d.Rows-1 {
		s.appendEntry(pixel, d.H)
	}
	if j > 0 {
		s.appendEntry(n+pixel-1, -d.H)
	}
	if j < d.Cols-1 {
		s.appendEntry(n+pixel, d.H)
	}
}

func (s *Sparse) appendEntry(column int, value float64) {
	if value != 0 {
		s.columns, s.values = append(s.columns, int32(column)), append(s.values, value)
	}
}
