package setup

import (
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/roster"
)

// explanationHeight is the lines that the folded set-up keeps for words on the setting in focus.
const explanationHeight = 4

// Height returns the lines that the panel can fill.
func (p *Pane) Height() int { return len(p.fields()) + 1 + explanationHeight + 2 }

// FoldedHeight is Height with the other settings folded away.
func (p *Pane) FoldedHeight() int {
	return p.Height() - len(p.fields()) + 1 + slices.IndexFunc(p.fields(), func(f form.Field) bool { return f.Label == labelMore })
}

// LeastHeight returns the lines that the panel needs where they are scarce: its
// fields, and more while it has words that should be read.
func (p *Pane) LeastHeight(w int) int {
	const border, rule = 2, 1
	fields := p.fields()
	words, urgent := p.explanation(p.form.Focused(fields), w-4, 2*explanationHeight)
	if !urgent && !p.explaining {
		return len(fields) + border
	}
	return len(fields) + border + rule + len(words)
}

// formHeight returns how many of the set-up panel's h inner lines go to the
// fields. It does not depend on the explanation, so the fields keep still.
func formHeight(fields, h int) int {
	const explanation, least = 8, 8
	if fields+1+explanationHeight <= h {
		return fields
	}
	return min(fields, max(h-explanation, min(least, h)))
}

// View draws the settings above an explanation of the one in focus.
func (p *Pane) View(r layout.Rect) string {
	th, panel := p.Theme, layout.Panel{Title: "Set-up"}
	if _, at, ok := p.Selected(); ok {
		panel.Note = th.Style(th.Series(at)).Bold(true).Render(fmt.Sprintf("Run %d", at+1)) + th.Muted.Render(fmt.Sprintf(" of %d", len(p.Snapshot.Runs)))
	}
	w, h := panel.Inner(r.W, r.H)
	fields := p.fields()
	for i := range fields {
		if p.Saved() || p.Feed != nil {
			fields[i].Step = nil // so that no arrows invite a change
		}
	}
	top := formHeight(len(fields), h)
	words, urgent := p.explanation(p.form.Focused(fields), w-2, h-top-1)
	if urgent {
		top = max(min(top, h-1-len(words)), min(top, 3))
	}
	if room := h - top - 1; room > 0 && len(words) > room {
		words[room-1] = layout.Clip(th, words[room-1]+" "+words[room], w-2)
	}
	list := p.form.View(fields, w, top)
	rule := strings.Repeat("─", max(w-2, 0))
	if more := th.Text(" ↓ more"); p.form.MoreBelow() {
		rule = strings.Repeat("─", max(w-2-layout.Width(more), 0)) + more
	}
	p.list = layout.Rect{X: r.X + 1, Y: r.Y + 1, W: w, H: top}
	if h-top > 1 || p.form.MoreBelow() { // a last line is better spent on words
		list += "\n " + th.Faint.Render(rule)
	}
	return panel.Render(th, list+"\n "+strings.Join(words, "\n "), r.W, r.H)
}

func (p *Pane) ofRun(field form.Field) bool {
	return slices.ContainsFunc(slices.Concat(p.Run.Main(), p.Run.Folded()), func(f form.Field) bool { return f.Label == field.Label })
}

// warning says why typed text was refused or, on one of the run's fields, how that has gone.
func (p *Pane) warning(field form.Field) (string, layout.Styler) {
	run, _, _ := p.Selected()
	switch {
	case p.form.Err() != nil:
		return safetext.Terminal(p.form.Err().Error()), p.Theme.Bad
	case !p.ofRun(field):
		return "", nil
	case run.Err != nil:
		return p.Outcome(run).Sentence, p.Theme.Bad
	}
	return p.Outcome(run).Sentence, p.Theme.Warn
}

// explanation returns the lines under the form. They are urgent if they say why
// something does not work; otherwise they are cut to about h lines.
func (p *Pane) explanation(field form.Field, w, h int) (lines []string, urgent bool) {
	th := p.Theme
	run, _, _ := p.Selected()
	ofRun := p.ofRun(field)
	if text, style := p.warning(field); text != "" {
		return layout.Paragraph(th, style, text, w), true
	}
	switch {
	case run.Label != "":
		words := append([]string{run.Label + " is another solver's curve, measured as these runs are."}, p.Opened.OverlayNotes()...)
		return layout.Paragraph(th, th.Muted, safetext.Terminal(strings.Join(words, " ")), w), true
	case p.Saved():
		words := layout.Paragraph(th, th.Muted, "These results were saved earlier, and nothing is being solved. r solves the problem again.", w)
		return append(words, p.problemSummary(w, h-len(words))...), true
	case field.Off != "":
		return layout.Paragraph(th, th.Muted, field.Off, w), p.explaining
	}
	if p.Feed != nil {
		field.About, _, _ = strings.Cut(field.About, " Press ") // a follower has no such keys
	}
	var formula []string
	parts := p.objective(w)
	if ofRun {
		parts = p.Run.Formula(field.Label)
	}
	if joined := strings.Join(parts, "   "); layout.Width(th.Text(joined)) <= w {
		parts = []string{joined}
	}
	for _, line := range parts {
		formula = append(formula, layout.Paragraph(th, th.Accent, line, w)...)
	}
	words := layout.Paragraph(th, th.Muted, field.About, w)
	if len(formula)+len(words) < h {
		formula = append(formula, "")
	}
	lines = slices.Concat(formula, words)
	switch {
	case len(lines) > h && len(words) <= h:
		return words, false
	case h <= len(formula) && len(formula) > 0:
		return formula, false
	}
	return slices.Concat(lines, p.problemSummary(w, h-len(lines))), false
}

// objective returns the problem's formula, broken between its terms if it is wider than w.
func (p *Pane) objective(w int) []string {
	formula := "min " + p.Spec().Kind().Formula
	at := max(strings.LastIndex(formula, ", ")+1, strings.LastIndex(formula, " + "))
	if at <= 0 || layout.Width(p.Theme.Text(formula)) <= w {
		return []string{formula}
	}
	return []string{formula[:at], formula[at+1:]}
}

// problemSummary fills the foot of a tall panel with what is being solved, if it fits in h lines.
func (p *Pane) problemSummary(w, h int) []string {
	th, kind := p.Theme, p.Spec().Kind()
	lines := slices.Concat(
		[]string{th.Faint.Render(strings.Repeat("─", w)), th.Bold.Render(kind.Title)},
		layout.Paragraph(th, th.Accent, strings.Join(p.objective(w), "\n"), w),
	)
	if p.Snapshot.Phase == lab.Racing {
		lines = append(lines, layout.Paragraph(th, th.Muted, strings.Replace(roster.OptimumText(p.Snapshot.Reference), ", certified", ",\ncertified", 1), w)...)
	}
	if len(lines) >= h {
		return nil
	}
	return append(make([]string, h-len(lines)), lines...)
}
