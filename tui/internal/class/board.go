package class

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

const widestBoard = 120

// boardView draws the challenge above its board.
func (m *Model) boardView(w, h int) string {
	const leastBoard = 5
	th, c, width := m.state.Theme, m.room.Challenge, min(w, widestBoard)
	task := layout.Panel{Title: "Challenge: fewest passes over A", Padded: true, Focused: true}
	innerW, _ := task.Inner(width, h)
	lines := slices.Concat(
		layout.Paragraph(th, th.Bold, fmt.Sprintf("Solve %s on %s to a tolerance of %s.", c.Title, safetext.Terminal(c.Input), number.Short(c.Setup.Tol)), innerW),
		layout.Paragraph(th, th.Accent, "min "+safetext.Terminal(c.Formula), innerW),
		layout.Paragraph(th, th.Muted, m.advice(), innerW))
	taskH := min(len(lines)+2, h-leastBoard)

	board := layout.Panel{Title: "Board", Note: "you are " + m.room.Name, Padded: true}
	if m.room.Recorded {
		board.Note = "recorded · " + board.Note
	}
	const frameAndHeading = 3
	boardH := min(h-taskH, max(len(m.room.Board)+frameAndHeading, leastBoard))
	innerW, innerH := board.Inner(width, boardH)
	body := layout.Message(th, th.Muted, "No run has converged yet.", innerW, innerH)
	if n := len(m.room.Board); n > 0 {
		m.firstRow = max(min(m.firstRow, n-innerH+1), 0)
		if m.firstRow+innerH-1 < n {
			board.Foot = "↓ more"
		}
		body = strings.Join(slices.Delete(m.boardLines(innerW), 1, 1+m.firstRow), "\n")
	}
	return layout.Center(th, layout.Stack(task.Render(th, strings.Join(lines, "\n"), width, taskH), board.Render(th, body, width, boardH)), w, h)
}

func (m *Model) advice() string {
	if m.room.Presenting {
		return "Each guest's best run appears here as it converges. R races the top ones."
	}
	return cmp.Or(m.standing(), "Press enter, and change a run's method. Your best run is entered by itself.")
}

// boardLines returns the heading and a line for each entry. Bars show the passes, and fill what is left of w.
func (m *Model) boardLines(w int) []string {
	th, board := m.state.Theme, m.room.Board
	columns := []layout.Column{
		{Title: "", Min: 3, Right: true}, {Title: "Name", Min: 8, Flex: true}, {Title: "Method", Min: 12, Flex: true},
		{Title: "Iterations", Right: true, Drop: 1}, {Title: "Passes", Right: true},
	}
	const roomForBars = 90
	barW := 0
	if w >= roomForBars {
		barW = w / 4
	}
	rows, bars := make([][]string, len(board)), make([]string, len(board))
	longest := min(board[len(board)-1].Passes, 3*board[(len(board)-1)/2].Passes) // a straggler does not squash the rest
	for i, e := range board {
		style, place, name := th.Plain, strconv.Itoa(i+1), e.Name
		switch {
		case e.Presenter:
			style, name = th.Muted, name+" (presenter)"
		case e.Mine:
			style, place = th.Title, "▸"+place
		case i == 0:
			style = th.Good.Bold(true)
		}
		for _, cell := range []string{place, name, screen.RunName(e.Method), strconv.Itoa(e.Iterations), export.Amount(e.Passes, result.Passes)} {
			rows[i] = append(rows[i], style.Render(cell))
		}
		if bar := int(float64(barW-3) * e.Passes / longest); bar > barW-3 {
			bars[i] = style.Render("  " + strings.Repeat("━", max(barW-3, 0)) + "▸")
		} else {
			bars[i] = style.Render("  " + strings.Repeat("━", max(bar, 1)))
		}
	}
	lines := layout.Table(th, columns, rows, w-barW)
	for i, bar := range bars {
		if barW > 0 {
			lines[i+1] += bar
		}
	}
	return lines
}

// lobbyView says why there is nothing to follow.
func (m *Model) lobbyView(w, h int) string {
	th, room := m.state.Theme, m.room
	title, text := "Nobody is presenting yet", "When someone does, their race or lesson appears here, live.\nUntil then, tab goes to your own explorer."
	switch {
	case room.Presenting:
		title = fmt.Sprintf("You are presenting, and %d of %d guests follow", room.Followers, room.Guests)
		text = "They see your Race screen, or the lesson that you open.\nOn the Race screen, C sets a challenge. P stops presenting."
	case room.Presenter != "":
		title, text = room.Presenter+" is presenting", "Their next race or lesson will appear here."
	case m.member.MayPresent():
		text = "Press P to show your races and lessons to the class."
	}
	lines := slices.Concat(
		layout.Paragraph(th, th.Title, title, w-2), []string{""}, layout.Paragraph(th, th.Plain, text, w-2), []string{""})
	if m.options.Invitation != "" {
		lines = slices.Concat(lines, layout.Paragraph(th, th.Bold, safetext.Terminal(m.options.Invitation), w-2), []string{""})
	}
	lines = append(lines, layout.Paragraph(th, th.Muted, "Your name here is "+room.Name+". N changes it.", w-2)...)
	if room.Recorded {
		lines = append(lines, layout.Paragraph(th, th.Muted, "The host records your name, answers and best entries.", w-2)...)
	}
	for i, line := range lines {
		lines[i] = layout.Center(th, line, w, 1)
	}
	return layout.Center(th, strings.Join(lines, "\n"), w, h)
}
