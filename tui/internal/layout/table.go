package layout

import (
	"strings"

	"github.com/saddle/saddle/tui/internal/theme"
)

// Column describes one column of a Table.
type Column struct {
	Title string
	Min   int  // at least this wide, so that changing numbers do not shift the table
	Right bool // align to the right
	Flex  bool // may be cut down to Min when the table is too wide
	Drop  int  // if positive, may be left out when cutting is not enough, the largest first
}

// Table lays out rows of styled cells under a heading, and returns lines of exactly w cells.
func Table(th *theme.Theme, columns []Column, rows [][]string, w int) []string {
	heading := make([]string, len(columns))
	for i, c := range columns {
		heading[i] = th.Muted.Render(c.Title)
	}
	rows = append([][]string{heading}, rows...)
	widths := make([]int, len(columns))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], columns[i].Min, Width(th.Text(cell)))
		}
	}
	gap := squeeze(columns, widths, w)

	lines := make([]string, len(rows))
	for y, row := range rows {
		var cells []string
		for i, cell := range row {
			switch {
			case widths[i] == 0:
			case columns[i].Right:
				cells = append(cells, Right(th, cell, widths[i]))
			default:
				cells = append(cells, Left(th, cell, widths[i]))
			}
		}
		lines[y] = Left(th, strings.Join(cells, spaces(gap)), w)
	}
	return lines
}

// squeeze narrows and drops columns until they fit in w, and returns the gap between them.
func squeeze(columns []Column, widths []int, w int) (gap int) {
	for {
		total, shown, spare, victim := 0, 0, 0, -1
		for i, c := range columns {
			if widths[i] == 0 {
				continue
			}
			total, shown = total+widths[i], shown+1
			if c.Flex {
				spare += widths[i] - c.Min
			}
			if c.Drop > 0 && (victim < 0 || c.Drop > columns[victim].Drop) {
				victim = i
			}
		}
		gap = min(max((w-total)/max(shown, 1), 2), 7)
		excess := total + gap*(shown-1) - w
		if excess > spare && victim >= 0 {
			widths[victim] = 0
			continue
		}
		for i, c := range columns {
			if c.Flex && excess > 0 && widths[i] > 0 {
				cut := min(excess, widths[i]-c.Min)
				widths[i], excess = widths[i]-cut, excess-cut
			}
		}
		return gap
	}
}
