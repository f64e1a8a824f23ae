package shell

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// newHelp returns the dialog that lists a table of keys, in two columns if there is room.
func newHelp(state *screen.State, table keys.Table) screen.Dialog {
	const columnWidth, gutter = 54, 3
	th := state.Theme
	body := func(w int) []string {
		if w < 100 {
			return spaced(table.Help(th, w))
		}
		w = (w - gutter) / 2
		sections := table.Help(th, w)
		split, total := 1, len(spaced(sections))
		for split < len(sections) && len(spaced(sections[:split]))+len(sections[split])/2 < total/2 {
			split++
		}
		left, right := spaced(sections[:split]), spaced(sections[split:])
		h := max(len(left), len(right))
		return strings.Split(layout.Beside(
			layout.Fit(th, strings.Join(left, "\n"), w+gutter, h),
			layout.Fit(th, strings.Join(right, "\n"), w, h)), "\n")
	}
	return screen.NewReader(state, "Keys of the "+string(state.Tab)+" screen", 2*columnWidth+gutter, body)
}

// spaced joins sections with a blank line between them.
func spaced(sections [][]string) []string {
	var lines []string
	for i, section := range sections {
		if i > 0 {
			lines = append(lines, "")
		}
		lines = slices.Concat(lines, section)
	}
	return lines
}
