package pictures

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/keys"
)

// Zoomed reports whether the pictures are magnified.
func (p *Pane) Zoomed() bool { return p.window.Level > 0 }

// Unzoom shows the pictures whole.
func (p *Pane) Unzoom() { p.window = p.window.Zoomed(0, 0, 0) }

// Reset forgets where the last problem's pictures were being looked at.
func (p *Pane) Reset() { p.window = problem.Window{} }

// PartKeys step through a volume's slices and through the unknowns, in every picture alike.
func (p *Pane) PartKeys(outOfSight bool) keys.Table {
	const group = "Pictures"
	in := p.Snapshot.Instance
	none := in == nil || p.Planar() || outOfSight
	return keys.Table{
		{Keys: []string{"{", "}", "pgup", "pgdown"}, Label: "{ }", Short: "slice", Help: "show a volume's previous or next slice; so do pgup and pgdn", Group: group,
			Off: none || in.Slices(p.window) < 2, Do: keys.Step(func(by int) { p.window = in.Sliced(p.window, by) }, "{", "pgup")},
		{Keys: []string{"u", "U"}, Short: "unknown", Help: "show the next unknown; U goes back", Group: group,
			Off: none || len(in.Unknowns()) < 2, Do: keys.Step(func(by int) { p.window = in.NextUnknown(p.window, by) }, "U")},
	}
}

// Keys returns the pictures' keys, which come before the arrows' other uses. Most are off while they are out of sight.
func (p *Pane) Keys(outOfSight bool) keys.Table {
	const group, stride = "Pictures", 0.25
	none := p.Saved() || p.Planar() || outOfSight
	elsewhere := none || !p.Gallery
	pan := func(key tea.KeyMsg) tea.Cmd {
		by := map[tea.KeyType][2]float64{tea.KeyLeft: {-1, 0}, tea.KeyRight: {1, 0}, tea.KeyUp: {0, -1}, tea.KeyDown: {0, 1}}[key.Type]
		p.window = p.window.Panned(stride*by[0], stride*by[1])
		return nil
	}
	enlarge := keys.Binding{Keys: []string{"enter"}, Short: "enlarge", Help: "in the gallery, show only the selected run and its companion, or every run",
		Group: group, Off: elsewhere, Do: keys.Run(func() { p.enlarged = !p.enlarged })}
	if p.enlarged {
		enlarge.Short = "all runs"
	}
	gallery := keys.Binding{Keys: []string{"p"}, Short: "pictures", Help: "fill the screen with a gallery of every run's picture", Group: group,
		Off: p.Saved(), Do: keys.Run(func() { p.Gallery = !p.Gallery })}
	if !elsewhere {
		gallery.Short = "" // esc is in the footer for that
	}
	return keys.Table{
		enlarge,
		{Keys: []string{"v", "V"}, Short: "show " + subjectNames[p.nextSubject(1)], Group: group, Off: none,
			Help: "show x, the dual z, the error, the step or x less the truth; V goes back", Do: keys.Step(p.stepSubject, "V")},
		gallery,
		{Keys: []string{"z", "Z"}, Label: "z/Z", Short: "zoom", Help: "in the gallery, zoom every picture in or out", Group: group, Off: elsewhere,
			Do: keys.Step(func(direction int) { p.zoom(direction, 0.5, 0.5) }, "Z")},
		{Keys: []string{"left", "right", "up", "down"}, Label: "arrows", Short: "pan", Help: "pan the zoomed pictures", Group: group,
			Off: elsewhere || !p.Zoomed(), Do: pan},
	}
}
