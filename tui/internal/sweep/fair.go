package sweep

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/layout"
)

// standing is a method's best cell so far. It is Missing until one has finished.
type standing struct {
	result.Tile
	open bool // some of the method's cells have not finished
}

// standings returns a row of the second view for each method.
func (m *Model) standings() []standing {
	var all []standing
	for _, group := range m.file.ByFamily() {
		best, _ := group.Best(m.metric)
		all = append(all, standing{Tile: result.Tile{Run: best}})
	}
	for _, cell := range m.file.Missing() {
		run := m.progress.Started[cell]
		run.Cell = cell
		i := slices.IndexFunc(all, func(s standing) bool { return s.Family() == cell.Family() })
		if i < 0 {
			i, all = len(all), append(all, standing{Tile: result.Tile{Run: run, Missing: true}})
		}
		all[i].open = true
		if s := &all[i]; !s.Converged() && run.Iterations > 0 && (s.Iterations == 0 || run.Gap < s.Gap) {
			s.Run, s.Missing = run, true
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int { return a.Family().Compare(b.Family()) })
	return all
}

// fairRows says where the rows are in a panel with h lines inside: the first
// standing shown, and the lines that each takes, which include its bar.
func (m *Model) fairRows(count, h int) (first, lines int) {
	lines = min(max((h-1)/max(count, 1), 1), 3)
	return max(m.family-(h-1)/lines+1, 0), lines
}

func (m *Model) clickStanding(x, y int) {
	all := m.standings()
	count := len(all)
	first, lines := m.fairRows(count, m.areas.main.H-2)
	if row := first + (y-1)/lines; y >= 1 && row < count {
		m.family = row
	} else if m.mapBelow && m.heat.Click(x, y-1-count*lines) && m.heat.Selected() != nil {
		m.family = max(slices.IndexFunc(all, func(s standing) bool { return s.Family() == m.heat.Selected().Family() }), 0)
	}
}

func (m *Model) fairView(w, h int) string {
	th, all := m.state.Theme, m.standings()
	m.family = max(min(m.family, len(all)-1), 0)
	rows, longest := make([][]string, len(all)), 0.0
	for i, s := range all {
		rows[i] = m.fairRow(all, i)
		if cost := m.metric.Of(s.Run); cost > longest {
			longest = cost
		}
	}
	table := layout.Table(th, []layout.Column{
		{Title: "  Method", Min: 14, Flex: true}, {Title: "Best settings", Min: 13, Drop: 1}, {Title: "Iterations", Right: true},
		{Title: "Seconds", Right: true, Min: 8}, {Title: "Passes", Right: true}, {Title: "vs PDHG", Right: true, Drop: 2},
	}, rows, w)
	first, perRow := m.fairRows(len(all), h)
	lines := table[:1:1]
	for i := first; i < len(all); i++ {
		lines = append(lines, []string{table[i+1], "  " + bar(th.Style(th.Series(i)), m.metric.Of(all[i].Run)/longest, all[i].Converged(), w-3), ""}[:perRow]...)
	}
	// Where there is room, the cells that the best were chosen from go below.
	room := h - len(lines)
	if m.mapBelow = room >= len(m.heat.Grid().Rows)+4 && len(all) > 0; m.mapBelow {
		m.heat.Select(all[m.family].Cell)
		lines = append(lines, m.heat.Render(th, w, room))
	}
	return strings.Join(lines, "\n")
}

func (m *Model) fairRow(all []standing, i int) []string {
	th, s := m.state.Theme, all[i]
	name, style := "  ", th.Style(th.Series(i))
	if i == m.family {
		name, style = "▸ ", style.Bold(true)
	}
	tuning := s.Tuning()
	if tuning == "" {
		tuning = "none to tune"
	}
	if s.open {
		tuning += "…"
	}
	speedUp := ""
	if j := slices.IndexFunc(all, func(b standing) bool { return export.IsBaseline(b.Cell) && b.Variant == s.Variant }); j >= 0 {
		speedUp = export.SpeedUp(all[j].Run, s.Run, m.metric)
	}
	cost := func(metric result.Metric) string {
		if metric == m.metric {
			return th.Bold.Render(export.Cost(s.Run, metric))
		}
		return export.Cost(s.Run, metric)
	}
	name += strconv.Itoa(i+1) + " " + strings.TrimSpace(familyName(s.Method)+" "+safetext.Terminal(s.Variant.String()))
	return []string{style.Render(name), safetext.Terminal(tuning), cost(result.Iterations), cost(result.Seconds), cost(result.Passes), speedUp}
}

// bar is as long as the cost, and broken if that is only a lower bound.
func bar(style layout.Styler, fraction float64, converged bool, w int) string {
	glyph := "━"
	if !converged {
		glyph = "╌"
	}
	if !(fraction > 0) {
		return ""
	}
	return style.Render(strings.Repeat(glyph, max(int(math.Round(fraction*float64(w))), 1)))
}

// familyName names a method without its τ and p, as the menus do.
func familyName(method string) string {
	return safetext.Terminal(result.Cell{Method: method}.Family().Title())
}
