package graphics

import (
	"hash/maphash"
	"image"
)

// encoded is an image in a protocol's bytes.
type encoded struct {
	sum        uint64      // of its pixels
	size       image.Point // in pixels
	cols, rows int         // that it covers
	data       []byte
}

// maxSide is the longest side of a picture, in pixels. It is xterm's default limit.
const maxSide = 1000

// Limits returns the pixels of a cell, and the most cells that one picture can fill exactly.
func (s *Screen) Limits() (cell, largest image.Point) {
	cell = s.terminal.Cell
	return cell, image.Pt(max(usableSide(cell)/cell.X, 1), max(usableSide(cell)/cell.Y, 1))
}

// usableSide is maxSide less room for a margin.
func usableSide(cell image.Point) int { return maxSide - 2*cell.Y }

// encode returns p in the terminal's protocol, or old if that has the same pixels.
func (s *Screen) encode(p *Picture, old *encoded) *encoded {
	t := s.terminal
	if p.encodedFor == t {
		return p.encoded
	}
	p.encodedFor, p.encoded = t, nil
	cell := t.Cell
	if longest := max(p.Cols*cell.X, p.Rows*cell.Y); t.Protocol == Kitty && longest > maxSide { // it enlarges the rest of the way
		cell = cell.Div((longest + maxSide - 1) / maxSide)
		cell = image.Pt(max(cell.X, 1), max(cell.Y, 1))
	}
	side := usableSide(cell)
	img := p.Source(min(p.Cols*cell.X, side), min(p.Rows*cell.Y, side))
	if img == nil || img.Rect.Empty() {
		return nil
	}
	size := img.Rect.Size()
	e := &encoded{sum: maphash.Bytes(s.seed, img.Pix), size: size, cols: (size.X + cell.X - 1) / cell.X, rows: (size.Y + cell.Y - 1) / cell.Y}
	// With the same number of cells to spare on each side, it can be centred to the pixel.
	e.cols, e.rows = e.cols+max(p.Cols-e.cols, 0)%2, e.rows+max(p.Rows-e.rows, 0)%2
	canvas := image.Pt(e.cols*cell.X, e.rows*cell.Y)
	switch {
	case e.cols > p.Cols || e.rows > p.Rows:
		return nil
	case old != nil && old.sum == e.sum && old.size == size:
		e = old
	case t.Protocol == Kitty:
		e.data = encodeKitty(img, canvas)
	default:
		e.data = encodeSixel(img, canvas.Sub(size).Div(2), t.Colors)
	}
	p.encoded = e
	return e
}
