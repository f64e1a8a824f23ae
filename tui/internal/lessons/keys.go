package lessons

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"
)

func (c *class) keys() keys.Table {
	const group = "In a lesson"
	page, next := c.current(), c.nextLabel()
	if c.below > 0 && !c.asking() {
		next = "more"
	}
	knob, choosing := "turn "+c.knob().Name, c.asking() && c.mayChoose()
	if !page.MayTurn || page.Stage == lesson.Closing {
		knob = ""
	}
	return slices.Concat(c.revealKey(group), c.numberKeys(group, c.asking()), keys.Table{
		{Keys: []string{"left", "right"}, Label: "←/→", Short: knob, Help: "turn the knob, once you have predicted", Group: group, Do: keys.Step(c.nudge, "left")},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "choose", Help: "choose an answer", Group: group, Off: !choosing, Do: keys.Step(c.moveChoice, "up")},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "knob", Help: "pick another knob, where there are several", Group: group,
			Off: !page.MayTurn || len(page.Knobs) < 2 || c.mayChoose(), Do: keys.Step(c.moveFocus, "up")},
		keys.Binding{Help: "choose that answer", Group: group, Off: !c.mayChoose()}.Digits(max(len(c.question().Texts()), 2), c.choose),
		{Keys: []string{" "}, Label: "space", Short: "step", Help: "take the next step in a figure that has steps", Group: group,
			Off: !slices.ContainsFunc(c.figures.shown, hasSteps) || page.Question != nil, Do: keys.Run(c.figures.nextStep)},
		{Keys: []string{"pgdown"}, Label: "pgdn", Help: "skip a question that is no prediction", Group: group,
			Off: page.Stage != lesson.Asking || !c.asking(), Do: keys.Run(c.turnPage)},
		{Keys: []string{"enter", " ", "pgdown"}, Short: next, Help: "go on; so do space and page down", Group: group, Do: keys.Run(c.next)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Help: "scroll the text", Group: group, Do: keys.Step(func(d int) { c.scroll += d }, "up")},
		{Keys: []string{"v"}, Short: "view", Help: "bring the page's next figure to the front", Group: group,
			Off: len(page.Show) < 2, Do: keys.Run(c.figures.rotate)},
		{Keys: []string{"esc"}, Short: "list", Help: "leave for the list of lessons", Group: group, Do: keys.Run(c.escape)},
		{Keys: []string{"backspace", "pgup"}, Label: "bksp", Short: "back", Help: "go back a page; so does page up", Group: group,
			Off: c.page == 0, Do: keys.Run(func() { c.goTo(c.page - 1) })},
		{Keys: []string{"r"}, Short: "replay", Help: "replay the race slowly", Group: group, Do: keys.Run(c.Replay)},
		{Keys: []string{"z"}, Short: "zoom", Help: "give the figure the whole screen, or take it back", Group: group, Do: keys.Run(func() { c.zoomed = !c.zoomed })},
		{Keys: []string{"x"}, Help: "explore this experiment freely on the Race screen", Group: group, Do: keys.Run(c.explore)},
	})
}
