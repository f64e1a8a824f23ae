package market

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/saddle/saddle/internal/files/format/limits"
)

// Matrix is in compressed sparse rows: row i holds Values[RowStart[i]:RowStart[i+1]]
// at the same span of Columns, which rise strictly. No value is zero.
type Matrix struct {
	Rows, Cols int
	RowStart   []int
	Columns    []int32
	Values     []float64
	Notes      []string // what the user should know about how the file was read
}

// Compress sorts the entries into rows, adding up those at one position.
func (l *Listing) Compress() (Matrix, error) {
	if err := limits.Memory(4, 3*l.count+2*l.Rows); err != nil { // a column and a value for each entry, and a start for each row
		return Matrix{}, err
	}
	m := l.byRow()
	kept, repeats, start := 0, 0, 0
	for i := range m.Rows {
		end := m.RowStart[i+1]
		if !slices.IsSorted(m.Columns[start:end]) {
			sort.Stable(byColumn{m.Columns[start:end], m.Values[start:end]})
		}
		for start < end {
			col, sum := m.Columns[start], m.Values[start]
			for start++; start < end && m.Columns[start] == col; start++ {
				if l.upper && l.lower && int(col) != i {
					return Matrix{}, fmt.Errorf("row %d, column %d is listed on both sides of the diagonal; list one triangle, or call the matrix general in the banner", i+1, col+1)
				}
				sum += m.Values[start]
				repeats++
			}
			if math.IsInf(sum, 0) {
				return Matrix{}, fmt.Errorf("the entries at row %d, column %d add up to infinity; scale the matrix down", i+1, col+1)
			}
			if sum != 0 {
				m.Columns[kept], m.Values[kept] = col, sum
				kept++
			}
		}
		m.RowStart[i+1] = kept
	}
	m.Columns, m.Values = m.Columns[:kept], m.Values[:kept]
	if repeats > 0 {
		m.Notes = append(m.Notes, fmt.Sprintf("entries that repeat a position (%d of them) were added up", repeats))
	}
	return m, nil
}

// byRow is a counting sort, which keeps the file's order within each row.
func (l *Listing) byRow() Matrix {
	next := make([]int, l.Rows+2) // shifted by one, so that filling turns it into RowStart
	for _, block := range l.blocks {
		for _, e := range block {
			next[e.row+2]++
		}
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	columns, values := make([]int32, l.count), make([]float64, l.count)
	for _, block := range l.blocks {
		for _, e := range block {
			at := next[e.row+1]
			columns[at], values[at] = e.col, e.value
			next[e.row+1]++
		}
	}
	return Matrix{Rows: l.Rows, Cols: l.Cols, RowStart: next[:l.Rows+1], Columns: columns, Values: values, Notes: l.notes}
}

type byColumn struct {
	columns []int32
	values  []float64
}

func (r byColumn) Len() int           { return len(r.columns) }
func (r byColumn) Less(i, j int) bool { return r.columns[i] < r.columns[j] }
func (r byColumn) Swap(i, j int) {
	r.columns[i], r.columns[j] = r.columns[j], r.columns[i]
	r.values[i], r.values[j] = r.values[j], r.values[i]
}
