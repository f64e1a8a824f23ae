package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// suitePane shows a benchmark: its profile, its methods, and its problems, of which one is selected.
type suitePane struct {
	file     result.File
	bench    result.Benchmark
	selected int
	first    int         // the first problem shown
	list     layout.Rect // of the problems, as last drawn
}

func (p *suitePane) set(f result.File, metric result.Metric) {
	p.file, p.bench = f, f.Benchmark(metric)
	p.move(0)
}

func (p *suitePane) move(down int) {
	if n := len(p.bench.Problems); n > 0 { // there are none while the race is being set up
		p.selected = max(min(p.selected+down, n-1), 0)
	}
}

func (p *suitePane) click(x, y int) {
	if row := p.first + y - p.list.Y - 2; p.list.Contains(x, y) && row >= p.first && row < len(p.bench.Problems) {
		p.selected = row
	}
}

// variant is the selected problem, with its first seed.
func (p *suitePane) variant() (result.Variant, bool) {
	if len(p.bench.Problems) == 0 {
		return result.Variant{}, false
	}
	return p.bench.Problems[p.selected].Variants[0], true
}

// parts lays the pane out. If form is not nil, it takes the place of the methods.
func (p *suitePane) parts(th *theme.Theme, w, h int, form func(layout.Rect) string) []layout.Part {
	var profile, methods, curves layout.Rect
	count, all := len(p.bench.Scores), layout.Rect{W: w, H: h}
	switch {
	case w >= wideFrom && h >= tallFrom:
		left, right := all.CutLeft(w * 11 / 20)
		profile, methods = left.CutTop(h - min(max(count+3, formLines), h/2))
		p.list, curves = right.CutTop(min(len(p.bench.Problems)+4, h*3/5))
	case w >= 2*formWidth && h >= 18:
		profile, p.list = all.CutTop(max(h*13/22, h-len(p.bench.Problems)-4))
		profile, methods = profile.CutLeft(w - 30)
	case form != nil:
		methods, p.list = all, layout.Rect{}
	default:
		profile, p.list = all.CutTop(h - max(h*2/5, 4))
	}
	if form == nil {
		form = func(r layout.Rect) string { return p.methodsPanel(th, r) }
	}
	return []layout.Part{
		{Rect: profile, Draw: func(r layout.Rect) string { return p.profilePanel(th, r) }},
		{Rect: methods, Draw: form},
		{Rect: p.list, Draw: func(r layout.Rect) string { return p.problemsPanel(th, r) }},
		{Rect: curves, Draw: func(r layout.Rect) string { return p.curvesPanel(th, r) }},
	}
}

func (p *suitePane) profilePanel(th *theme.Theme, r layout.Rect) string {
	reach := max(p.bench.Reach(), 10)
	c := chart.Chart{
		X: chart.Axis{Log: true, Min: 1, Max: reach},
		Y: chart.Axis{Max: 100},
	}
	for i, s := range p.bench.Scores {
		factors, fractions := s.Profile(reach)
		for k := range fractions {
			fractions[k] *= 100
		}
		c.Series = append(c.Series, chart.Series{X: factors, Y: fractions, Label: strconv.Itoa(i + 1), Color: th.Series(i)})
	}
	panel := layout.Panel{Title: "Problems solved, in %", Note: "performance profile", Foot: "within this factor of the fewest " + string(p.bench.Metric)}
	w, h := panel.Inner(r.W, r.H)
	return panel.Render(th, c.Render(th, w, h), r.W, r.H)
}

func methodTitle(th *theme.Theme, i int, method string) string {
	return th.Style(th.Series(i)).Render(strconv.Itoa(i+1) + " " + safetext.Terminal(result.Cell{Method: method}.Title()))
}

// methodsPanel is a table where there is the width, and otherwise a few lines to a method.
func (p *suitePane) methodsPanel(th *theme.Theme, r layout.Rect) string {
	b := p.bench
	panel := layout.Panel{Title: "Methods", Note: "by " + string(b.Metric), Padded: true}
	w, h := panel.Inner(r.W, r.H)
	var rows [][]string
	var lines []string
	for i, s := range b.Scores {
		name, solved := methodTitle(th, i, s.Method), fmt.Sprintf("%d/%d", s.Solved, b.Finished)
		median, mean := export.CostText(s.Median, b.Metric), export.Mean(s, b.Metric)
		rows = append(rows, []string{name, solved, strconv.Itoa(s.Wins), median, export.Range(s.Spread, b.Metric), mean})
		more := []string{
			layout.Ends(th, th.Muted.Render("  solved ")+solved, th.Muted.Render("best on ")+strconv.Itoa(s.Wins), w),
			layout.Ends(th, th.Muted.Render("  geometric mean"), mean, w),
			layout.Ends(th, th.Muted.Render("  median"), median, w),
		}
		lines = append(append(lines, name), more[:min(max(h/len(b.Scores)-1, 0), len(more))]...)
	}
	if w > 56 {
		lines = layout.Table(th, []layout.Column{
			{Title: "Method", Min: 12, Flex: true}, {Title: "Solved", Right: true}, {Title: "Best on", Right: true},
			{Title: "Median", Right: true}, {Title: "Over the seeds", Right: true, Drop: 1}, {Title: "Geometric mean", Right: true},
		}, rows, w)
	}
	return panel.Render(th, strings.Join(lines, "\n"), r.W, r.H)
}

func (p *suitePane) problemsPanel(th *theme.Theme, r layout.Rect) string {
	b := p.bench
	panel := layout.Panel{Title: safetext.Terminal("Problems of " + b.Title(p.file)), Note: b.Metric.Label(), Foot: "★ best · > lower bound", Focused: true}
	w, h := panel.Inner(r.W, r.H)
	if b.MostRunsToAMedian > 1 {
		panel.Note = "median " + panel.Note
	}
	columns := []layout.Column{{Title: "  Problem", Min: 12, Flex: true}}
	for i, s := range b.Scores {
		title := layout.Clip(th, methodTitle(th, i, s.Method), max((w-24)/len(b.Scores)-2, 3))
		columns = append(columns, layout.Column{Title: title, Right: true, Min: min(9, w/2/len(b.Scores)), Drop: i})
	}
	shown := max(h-1, 1)
	why := p.failure()
	if why != "" && h > 3 {
		shown--
	}
	p.first = max(min(p.first, p.selected, len(b.Problems)-shown), p.selected-shown+1, 0)
	rows := make([][]string, len(b.Problems))
	for i := range rows {
		rows[i] = p.problemRow(th, i)
	}
	table := layout.Table(th, columns, rows, w-1)
	lines := slices.Concat(table[:1], table[1+p.first:min(1+p.first+shown, len(table))])
	if shown < len(rows) {
		panel.Foot = fmt.Sprintf("%d of %d · %s", p.selected+1, len(rows), panel.Foot)
	}
	return panel.Render(th, strings.Join(append(lines, th.Bad.Render(why)), "\n"), r.W, r.H)
}

func (p *suitePane) problemRow(th *theme.Theme, i int) []string {
	problem := p.bench.Problems[i]
	name := "  " + safetext.Terminal(problem.Name.String())
	if i == p.selected {
		name = th.Title.Render("▸" + name[1:])
	}
	row := []string{name}
	for _, spread := range problem.Costs {
		cost := spread.Median
		text := export.CostText(cost, p.bench.Metric)
		cheaper := func(s result.Spread) bool { return s.Median.Solved() && s.Median.Amount < cost.Amount }
		switch {
		case cost.Status == "":
			text = th.Faint.Render("·")
		case result.Unreachable(cost.Status):
			text = th.Bad.Render(text)
		case !cost.Solved():
			text = th.Warn.Render(text)
		case problem.Open:
			text = th.Muted.Render(text)
		case !slices.ContainsFunc(problem.Costs, cheaper):
			text = th.Good.Render("★ " + text)
		}
		row = append(row, text)
	}
	return row
}

// failure says why a run of the selected problem broke down, if one did.
func (p *suitePane) failure() string {
	v, _ := p.variant()
	for _, run := range p.file.Runs {
		if run.Variant == v && result.Unreachable(run.Status) && run.Note != "" {
			return "  " + safetext.Terminal(run.Note)
		}
	}
	return ""
}

func (p *suitePane) curvesPanel(th *theme.Theme, r layout.Rect) string {
	v, _ := p.variant()
	part := p.file.Part(v)
	c := gapChart(p.bench.Metric, part.Settings.Tol)
	for i, s := range p.bench.Scores {
		if at := slices.IndexFunc(part.Runs, func(r result.Run) bool { return r.Without(result.MethodSeed).Method == s.Method }); at >= 0 {
			c.Series = append(c.Series, gapCurve(part.Runs[at].Trace, p.bench.Metric, chart.Series{Label: strconv.Itoa(i + 1), Color: th.Series(i)}))
		}
	}
	panel := layout.Panel{Title: "Relative objective gap", Note: safetext.Terminal(cmp.Or(v.String(), part.Problem.Name))}
	w, h := panel.Inner(r.W, r.H)
	return panel.Render(th, c.Render(th, w, h), r.W, r.H)
}
