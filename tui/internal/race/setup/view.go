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

// formHeight returns how many of the set-up panel's h inner lines go to the
// fields. It does not depend on the explanation, so the fields keep still.
func formHeight(fields, h int) int {
	const explanation, least = 8, 8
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
	return panel.Render(th, list+"\n "+th.Faint.Render(rule)+"\n "+strings.Join(words, "\n "), r.W, r.H)
}

// explanation returns the lines under the form. They are urgent if they say why
// something does not work; otherwise they are cut to about h lines.
func (p *Pane) explanation(field form.Field, w, h int) (lines []string, urgent bool) {
	th := p.Theme
	run, _, _ := p.Selected()
	ofRun := slices.ContainsFunc(slices.Concat(p.Run.Main(), p.Run.Folded()), func(f form.Field) bool { return f.Label == field.Label })
	trouble := p.form.Err()
	if trouble == nil && ofRun {
		trouble = run.Err
	}
	switch {
	case trouble != nil:
		return layout.Paragraph(th, th.Bad, safetext.Terminal(trouble.Error()), w), true
	case run.Label != "":
		words := append([]string{run.Label + " is another solver's curve, measured as these runs are."}, p.Opened.OverlayNotes()...)
		return layout.Paragraph(th, th.Muted, safetext.Terminal(strings.Join(words, " ")), w), true
	case p.Saved():
		return layout.Paragraph(th, th.Muted, "These results were saved earlier, and nothing is being solved. r solves the problem again.", w), true
	case field.Off != "":
		return layout.Paragraph(th, th.Muted, field.Off, w), true
	case ofRun && run.Method.Overstep > 1:
		return layout.Paragraph(th, th.Warn, "Overstep is over 1, so\nM₂ ≽ AM₁⁻¹Aᵀ may fail.\nNothing guarantees convergence now, and the run may diverge.", w), true
	case ofRun && roster.OutcomeText(run) != "":
		return layout.Paragraph(th, th.Warn, roster.OutcomeText(run), w), true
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
	if len(lines) > h && len(words) <= h {
		return words, false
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
