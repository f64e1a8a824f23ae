// Package graphics shows pictures in real pixels, by the kitty or the sixel protocol.
//
// Bubble Tea rewrites whole lines of text and knows nothing of pixels, so a
// picture goes through three stages:
//
//  1. [Screen.Mark] tags its rendering in character cells, which is then laid out as any text.
//  2. [Screen.Place] finds the tagged pictures that the finished frame shows whole,
//     encodes those that changed, and leaves holes for them. One that a dialog
//     overlaps stays in cells.
//  3. The [Writer] under Bubble Tea moves the cursor over the holes, so that text
//     never erases pixels, and draws and removes pictures along with the frame.
package graphics

import (
	"fmt"
	"hash/maphash"
	"image"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
)

// Protocol is a way to send pixels.
type Protocol string

// The protocols.
const (
	Off   Protocol = "off"
	Kitty Protocol = "kitty"
	Sixel Protocol = "sixel"
)

// Terminal is what a terminal can draw. The zero value draws nothing.
type Terminal struct {
	Protocol Protocol
	Cell     image.Point // in pixels
	Colors   int         // in a sixel picture
}

func (t Terminal) draws() bool { return t.Protocol == Kitty || t.Protocol == Sixel }

// Source returns an image that fits within width×height square pixels, or nil.
type Source func(width, height int) *image.RGBA

// Picture is an image that is to fill a block of cells.
type Picture struct {
	Source     Source
	Cols, Rows int
	Cells      string // the block that stands in for it

	encodedFor Terminal
	encoded    *encoded // nil if the source has no image
}

// placement is an image on the screen, in the middle of a block of cells.
type placement struct {
	block image.Rectangle
	*encoded
}

// scene is the pictures of a frame.
type scene struct {
	number     int
	protocol   Protocol
	placements []placement
}

// Screen holds the pictures of one terminal. A nil Screen has none. Only its
// Writer may be used from another goroutine.
type Screen struct {
	terminal  Terminal
	marked    []*Picture
	last      scene
	paidUntil time.Time // when the pictures sent so far are within the budget again
	seed      maphash.Seed

	mu       sync.Mutex
	scenes   []scene // that the Writer has yet to pass
	question string  // for it to send
}

// NewScreen returns a screen that draws nothing until it is given a Terminal.
func NewScreen() *Screen { return &Screen{seed: maphash.MakeSeed()} }

// SetTerminal reports whether t changes what is drawn, and so whether the terminal must be cleared.
func (s *Screen) SetTerminal(t Terminal) bool {
	changed := t != s.terminal && (t.draws() || s.terminal.draws())
	if s.terminal = t; changed {
		s.publish(nil)
	}
	return changed
}

// Active reports whether pictures are drawn in pixels.
func (s *Screen) Active() bool { return s != nil && s.terminal.draws() }

// The marks are control sequences, which take no width. None reaches the terminal.
const (
	markStart = "\x1b[="
	rowMark   = markStart + "%dm" // before each row of the nth picture
	holeMark  = markStart + "%dC" // before n spaces that are not to be written
	sceneMark = markStart + "%dz" // the frame shows the nth scene
)

var rowMarks = regexp.MustCompile(`\x1b\[=\d+m`)

// BeginFrame forgets the pictures that were marked for the last frame.
func (s *Screen) BeginFrame() {
	if s != nil {
		s.marked = nil
	}
}

// Mark returns the picture's cells for this frame.
func (s *Screen) Mark(p *Picture) string {
	if !s.Active() || p.Cells == "" {
		return p.Cells
	}
	mark := fmt.Sprintf(rowMark, len(s.marked))
	s.marked = append(s.marked, p)
	return mark + strings.ReplaceAll(p.Cells, "\n", "\n"+mark)
}

// Allowance limits the bytes that replace one picture with the next. A picture
// in a new place is never held back.
type Allowance struct {
	Now       time.Time
	PerSecond float64
	Ahead     time.Duration // how much of the link's time may be spent in advance
}

// Placed is a frame that is ready for the Writer.
type Placed struct {
	Frame  string
	Fresh  int  // the bytes of pictures in new places
	Behind bool // a picture is out of date, so another frame should follow
}

// Place turns the pictures that a frame shows whole into pixels.
func (s *Screen) Place(frame string, a Allowance) (placed Placed) {
	if !s.Active() {
		return Placed{Frame: frame}
	}
	lines, overdrawn := strings.Split(frame, "\n"), s.paidUntil.After(a.Now.Add(a.Ahead))
	var placements []placement
	sent := 0
	for n, p := range s.marked {
		rows := strings.Split(p.Cells, "\n")
		for y := range rows {
			rows[y] = fmt.Sprintf(rowMark, n) + rows[y]
		}
		corner, whole := locate(lines, rows)
		if !whole {
			continue
		}
		next := placement{block: image.Rectangle{corner, corner.Add(image.Pt(p.Cols, p.Rows))}}
		var old *encoded
		if at := slices.IndexFunc(s.last.placements, func(q placement) bool { return q.block == next.block }); at >= 0 {
			old = s.last.placements[at].encoded
		}
		if overdrawn && old != nil && p.encoded != old {
			next.encoded, placed.Behind = old, true
		} else if next.encoded = s.encode(p, old); next.encoded == nil {
			continue
		}
		if next.encoded != old {
			sent += len(next.data)
		}
		if old == nil {
			placed.Fresh += len(next.data)
		}
		placements = append(placements, next)
		hole := fmt.Sprintf(holeMark, p.Cols) + strings.Repeat(" ", p.Cols)
		for y, row := range rows {
			lines[corner.Y+y] = strings.Replace(lines[corner.Y+y], row, hole, 1)
		}
	}
	s.spend(sent, a)
	if !slices.Equal(placements, s.last.placements) {
		s.publish(placements)
	}
	placed.Frame = fmt.Sprintf(sceneMark, s.last.number) + rowMarks.ReplaceAllString(strings.Join(lines, "\n"), "")
	return placed
}

// locate finds rows one under another in lines.
func locate(lines, rows []string) (corner image.Point, whole bool) {
	corner.Y = slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, rows[0]) })
	if corner.Y < 0 || corner.Y+len(rows) >= len(lines) { // a sixel on the last line would scroll the screen
		return corner, false
	}
	for y, row := range rows {
		before, _, found := strings.Cut(lines[corner.Y+y], row)
		if !found {
			return corner, false
		}
		if y == 0 {
			corner.X = ansi.StringWidth(before)
		}
	}
	return corner, true
}

func (s *Screen) spend(bytes int, a Allowance) {
	const maxDebt = 2 * time.Second
	debt := max(s.paidUntil.Sub(a.Now), 0) + time.Duration(float64(bytes)/a.PerSecond*float64(time.Second))
	s.paidUntil = a.Now.Add(min(debt, maxDebt))
}

func (s *Screen) publish(placements []placement) {
	const kept = 16 // the Writer is never more than a few frames behind
	s.last = scene{s.last.number + 1, s.terminal.Protocol, placements}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.scenes = append(slices.Delete(s.scenes, 0, max(len(s.scenes)-kept, 0)), s.last)
}
