package pictures

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/screen"
)

// drag is a press of the left button on a picture, until it is released.
type drag struct {
	tile   tile
	x, y   int
	window problem.Window
	moved  bool
}

// Mouse zooms with the wheel and pans by dragging. It reports whether the event was for a picture.
func (p *Pane) Mouse(mouse tea.MouseMsg) bool {
	if d := p.drag; d != nil && mouse.Action != tea.MouseActionPress {
		w, h := p.pictureCells(d.tile)
		d.moved = d.moved || p.window.Level > 0 && (mouse.X != d.x || mouse.Y != d.y)
		p.window = d.window.Panned(float64(d.x-mouse.X)/w, float64(d.y-mouse.Y)/h)
		if mouse.Action == tea.MouseActionRelease {
			if p.drag = nil; !d.moved {
				p.click(d.tile)
			}
		}
		return true
	}
	at := slices.IndexFunc(p.tiles, func(t tile) bool { return t.Contains(mouse.X, mouse.Y) })
	if p.drag = nil; at < 0 {
		return false
	}
	switch t := p.tiles[at]; {
	case screen.Wheel(mouse) != 0 && !p.Planar():
		w, h := p.pictureCells(t)
		within := func(cell, first, size int, picture float64) float64 {
			return min(max(0.5+(float64(cell-first)+0.5-float64(size)/2)/picture, 0), 1)
		}
		p.zoom(-screen.Wheel(mouse), within(mouse.X, t.X, t.W, w), within(mouse.Y, t.Y, t.H, h))
	case mouse.Button == tea.MouseButtonRight:
		p.Unzoom()
	case screen.Clicked(mouse) && p.window.Level > 0:
		p.drag = &drag{tile: t, x: mouse.X, y: mouse.Y, window: p.window}
	case screen.Clicked(mouse):
		p.click(t)
	}
	return true
}

// pictureCells returns about how many cells the picture within a tile covers.
func (p *Pane) pictureCells(t tile) (w, h float64) {
	aspect := p.cache.aspect(p.Snapshot.Instance)
	w = max(min(float64(t.W-2), float64(2*(t.H-2))*aspect), 1)
	return w, w / aspect / 2
}

// click opens the gallery, or leaves it with the run that was clicked.
func (p *Pane) click(t tile) {
	if p.Gallery = !p.Gallery; !p.Gallery && t.run != theInput {
		p.Select(t.run)
	}
}
