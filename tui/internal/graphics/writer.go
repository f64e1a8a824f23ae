package graphics

import (
	"bytes"
	"io"
	"slices"
	"strconv"

	"github.com/charmbracelet/x/ansi"
)

// Writer passes Bubble Tea's output on to a terminal, with the pictures. It
// relies on each frame coming in one Write.
type Writer struct {
	screen *Screen
	out    io.Writer
	shown  []shown
}

// shown is a placement that the terminal has.
type shown struct {
	placement
	id int // of a kitty image, or 0 for a sixel
}

// Writer returns the writer that draws the screen's pictures on out.
func (s *Screen) Writer(out io.Writer) *Writer { return &Writer{screen: s, out: out} }

// Ask has the Writer send a question ahead of the next frame, which covers
// whatever a terminal that does not understand it may print.
func (s *Screen) Ask(question string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.question) < 256 { // a stalled link needs no more
		s.question += question
	}
}

func (w *Writer) Write(p []byte) (int, error) {
	var b bytes.Buffer
	switch {
	case string(p) == ansi.EraseEntireScreen, string(p) == ansi.ResetModeAltScreenSaveCursor:
		w.removeUnless(&b, nil)
		b.Write(p)
	case len(p) > len(ansi.CursorHomePosition) && bytes.HasPrefix(p, []byte(ansi.CursorHomePosition)):
		w.frame(&b, p)
	default:
		return w.out.Write(p)
	}
	if _, err := w.out.Write(b.Bytes()); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (w *Writer) frame(b *bytes.Buffer, p []byte) {
	text, number := unmark(p)
	s := w.screen
	s.mu.Lock()
	b.WriteString(s.question)
	s.question = ""
	at := slices.IndexFunc(s.scenes, func(c scene) bool { return c.number == number })
	var next scene
	if at >= 0 {
		next = s.scenes[at]
		s.scenes = slices.Delete(s.scenes, 0, at)
	}
	s.mu.Unlock()

	if at >= 0 {
		w.removeUnless(b, next.placements)
	}
	b.Write(text)
	for _, p := range next.placements {
		w.draw(b, p, next.protocol)
	}
}

// unmark returns a frame with a move of the cursor for each hole, and the number of its scene or −1.
func unmark(frame []byte) (text []byte, scene int) {
	scene = -1
	for {
		before, rest, found := bytes.Cut(frame, []byte(markStart))
		text = append(text, before...)
		end := bytes.IndexFunc(rest, func(r rune) bool { return r < '0' || r > '9' })
		if !found || end < 0 {
			return text, scene
		}
		n, _ := strconv.Atoi(string(rest[:end]))
		switch frame = rest[end+1:]; rest[end] {
		case 'z':
			scene = n
		case 'C':
			n = min(n, len(frame)-len(bytes.TrimLeft(frame, " "))) // a narrower window may have cut it short
			frame, text = frame[n:], append(text, ansi.CursorForward(n)...)
		}
	}
}

// covers reports whether drawing p leaves nothing of old to be seen.
func (p placement) covers(old placement) bool { return p.block == old.block && p.size == old.size }

// removeUnless removes every picture that none of next will cover.
func (w *Writer) removeUnless(b *bytes.Buffer, next []placement) {
	w.shown = slices.DeleteFunc(w.shown, func(old shown) bool {
		if slices.ContainsFunc(next, func(p placement) bool { return p.covers(old.placement) }) {
			return false
		}
		if old.id > 0 {
			deleteKitty(b, old.id)
		} else {
			erase(b, old.placement)
		}
		return true
	})
}

// erase blanks a block's cells, and with them any sixels.
func erase(b *bytes.Buffer, p placement) {
	b.WriteString(ansi.ResetStyle)
	for y := p.block.Min.Y; y < p.block.Max.Y; y++ {
		b.WriteString(ansi.CursorPosition(p.block.Min.X+1, y+1))
		b.Write(bytes.Repeat([]byte{' '}, p.block.Dx()))
	}
}

func (w *Writer) draw(b *bytes.Buffer, p placement, protocol Protocol) {
	at := slices.IndexFunc(w.shown, func(old shown) bool { return p.covers(old.placement) })
	if at < 0 {
		erase(b, p)
		at, w.shown = len(w.shown), append(w.shown, shown{})
	}
	old := w.shown[at]
	if old.placement == p {
		return
	}
	w.shown[at] = shown{placement: p}
	b.WriteString(ansi.CursorPosition(p.block.Min.X+(p.block.Dx()-p.cols)/2+1, p.block.Min.Y+(p.block.Dy()-p.rows)/2+1))
	if protocol == Sixel {
		b.Write(p.data)
		return
	}
	id := 1 // the lowest that is free, since Konsole frees an image only when its id is used again
	for id == old.id || slices.ContainsFunc(w.shown, func(s shown) bool { return s.id == id }) {
		id++
	}
	w.shown[at].id = id
	placeKitty(b, id, p.encoded)
	if old.id > 0 { // only now, so that nothing flickers
		deleteKitty(b, old.id)
	}
}
