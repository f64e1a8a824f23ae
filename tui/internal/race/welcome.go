package race

import (
	"fmt"
	"strings"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// welcomeHeight returns the lines that a screen h high can spare for the welcome.
func welcomeHeight(h int) int {
	const forOne, forTwo = 18, 26
	switch {
	case h >= forTwo:
		return 2
	case h >= forOne:
		return 1
	}
	return 0
}

// Greet shows the welcome if no earlier start has.
func (m *Model) Greet() {
	if !m.Saved() && !m.Remembered().Welcomed {
		m.welcome = true
		m.Remember(func(p *prefs.Prefs) { p.Welcomed = true })
	}
}

func (m *Model) startLessons() { m.Show(screen.Lessons) }

// welcomeView says what is racing and where to learn why, in the longest words that fit.
func (m *Model) welcomeView(r layout.Rect) string {
	th, kind, w := m.Theme, m.Spec().Kind(), r.W
	racers := fmt.Sprintf("%d methods race", len(m.Snapshot.Runs))
	if len(m.Snapshot.Runs) == 1 {
		racers = "One method runs"
	}
	key := th.Selected.Render(" L ")
	longest := func(texts ...string) string {
		for _, text := range texts {
			if layout.Width(th.Text(text)) < w-1 {
				return " " + text
			}
		}
		return " " + texts[len(texts)-1]
	}
	racers += " on " + kind.Title
	if lessons := " " + key + " starts the lessons."; r.H == 1 {
		return layout.Fit(th, longest(th.Bold.Render(racers+", down to the dashed line.")+lessons, th.Bold.Render(racers+".")+lessons, lessons), w, 1)
	}
	task := strings.TrimSuffix(uncapitalised(kind.Summary), ".")
	brief := task
	for _, joint := range []string{". ", ", ", " and "} {
		brief, _, _ = strings.Cut(brief, joint)
	}
	const wins = " The first curve down to the dashed line wins."
	first := longest(
		th.Bold.Render(racers+": "+task+".")+wins,
		th.Bold.Render(racers+": "+brief+".")+wins,
		th.Bold.Render(racers+": "+brief+"."),
		th.Bold.Render(racers+".")+wins,
		th.Bold.Render(racers+"."))
	second := longest(
		"Each curve is a method's distance from the best answer. New to this? "+key+" starts the lessons. "+th.Muted.Render("esc hides this."),
		"New to this? "+key+" starts the lessons, from zero. "+th.Muted.Render("esc hides these lines."),
		key+" starts the lessons.")
	return layout.Fit(th, first+"\n"+second, w, r.H)
}

func uncapitalised(sentence string) string {
	if sentence != "" && sentence[0] >= 'A' && sentence[0] <= 'Z' {
		return string(sentence[0]-'A'+'a') + sentence[1:]
	}
	return sentence
}
