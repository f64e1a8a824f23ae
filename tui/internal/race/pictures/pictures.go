// Package pictures is the Race screen's pane of pictures: the input and each
// run's iterate, seen through one window, or the portrait of a problem in two variables.
package pictures

import (
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/portrait"
	"github.com/saddle/saddle/tui/internal/race/roster"
)

// Look is how the pictures are being looked at, which a follower copies.
type Look struct {
	Gallery  bool // they fill the screen
	Subject  problem.Subject
	window   problem.Window // of every picture
	enlarged bool           // the gallery has only the selected run and its companion
}

// Pane draws the pictures.
type Pane struct {
	*roster.Roster
	Look
	cache    cache
	portrait portrait.Portrait
	tiles    []tile // of the last frame, for the mouse
	drag     *drag
	watched  []lab.RunID
	seeking  bool
}

// New returns the pictures of a race.
func New(r *roster.Roster) *Pane { return &Pane{Roster: r} }

// BeginFrame must come before each frame's pictures.
func (p *Pane) BeginFrame() {
	p.tiles = nil
	if !slices.Contains(p.subjects(), p.Subject) {
		p.Subject = problem.ShowX
	}
	p.cache.beginFrame(p.Snapshot.Instance)
}

// Behind reports whether a picture is waiting to catch up with its run.
func (p *Pane) Behind() bool { return p.cache.behind }

// Watch asks the race for the iterates of the runs whose pictures are on show.
func (p *Pane) Watch() {
	var ids []lab.RunID
	_, selected, _ := p.Selected()
	for i, run := range p.Snapshot.Runs {
		if i == selected || i == p.companion() || p.Gallery {
			ids = append(ids, run.ID)
		}
	}
	if !slices.Equal(ids, p.watched) {
		p.watched = ids
		p.Race.Watch(ids...)
	}
	p.SeekOptima()
}

// Unwatch stops that, and lets go of what has been drawn.
func (p *Pane) Unwatch() {
	p.watched, p.cache = nil, cache{}
	p.Race.Watch()
}

// SeekOptima has the race find the minimisers while the errors are on show.
func (p *Pane) SeekOptima() {
	if wanted := p.Subject == problem.ShowError; wanted != p.seeking {
		p.seeking = wanted
		p.Race.SeekOptima(wanted)
	}
}

// FrameWidth returns the width of a framed picture that is h high.
func (p *Pane) FrameWidth(h int) int {
	return int(float64(2*(h-2))*p.aspect()) + 2
}

// FrameHeight returns the height of a framed picture that is w wide.
func (p *Pane) FrameHeight(w int) int { return int(float64(w-2)/p.aspect()/2+0.5) + 2 }

// aspect is that of the frames, which are never so narrow that their words do not fit.
func (p *Pane) aspect() float64 {
	if p.Planar() {
		return 1
	}
	return max(p.cache.aspect(p.Snapshot.Instance), 0.75)
}
