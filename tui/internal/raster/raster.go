// Package raster paints smooth curves and single letters on an opaque image.
package raster

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomonobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Sheet is one part of a drawing, in the coordinates of the whole. What falls outside it is left out.
type Sheet struct {
	pixels *image.RGBA
	face   font.Face // for boxes of the size of the first letter's
}

// New returns a sheet of one colour.
func New(part image.Rectangle, paper color.RGBA) *Sheet {
	s := &Sheet{pixels: image.NewRGBA(part)}
	draw.Draw(s.pixels, part, image.NewUniform(paper), image.Point{}, draw.Src)
	return s
}

// Image returns the sheet, with its corner at the origin.
func (s *Sheet) Image() *image.RGBA {
	return &image.RGBA{Pix: s.pixels.Pix, Stride: s.pixels.Stride, Rect: image.Rectangle{Max: s.pixels.Rect.Size()}}
}

// shades is how many strengths an ink has. A few look as smooth as many, and compress far better.
const shades = 8

func (s *Sheet) tint(x, y int, ink color.RGBA, cover float64) {
	n := int(min(cover, 1)*shades + 0.5)
	if n <= 0 || !image.Pt(x, y).In(s.pixels.Rect) {
		return
	}
	pixel := s.pixels.Pix[s.pixels.PixOffset(x, y):]
	for i, v := range [3]uint8{ink.R, ink.G, ink.B} {
		pixel[i] = uint8((int(pixel[i])*(shades-n) + int(v)*n) / shades)
	}
}

// Fill covers a rectangle with ink, of a strength from 0 to 1.
func (s *Sheet) Fill(r image.Rectangle, ink color.RGBA, strength float64) {
	r = r.Intersect(s.pixels.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			s.tint(x, y, ink, strength)
		}
	}
}

// Pen is the look of a curve, in pixels.
type Pen struct {
	Ink   color.RGBA
	Width float64
	Dash  float64 // the length of a dash and the gap after it; 0 is solid
}

// Curve joins the points (left + j, ys[j]). A NaN leaves a hole.
func (s *Sheet) Curve(left float64, ys []float64, pen Pen) {
	reach := pen.Width/2 + 0.5 // a pixel's cover falls to 0 at this distance
	lengths := make([]float64, len(ys))
	for j := 1; j < len(ys); j++ {
		if lengths[j] = lengths[j-1]; !math.IsNaN(ys[j] + ys[j-1]) {
			lengths[j] += math.Hypot(1, ys[j]-ys[j-1])
		}
	}
	// Each column of pixels takes the greatest cover by the segments near it, so that joints are not inked twice.
	bounds := s.pixels.Rect
	cover := make([]float64, bounds.Dy())
	for x := bounds.Min.X; x < bounds.Max.X; x++ {
		along, top, bottom := float64(x)+0.5-left, bounds.Max.Y, bounds.Min.Y
		for j := max(int(along-reach), 0); j < min(int(along+reach)+1, len(ys)); j++ {
			from, rise := ys[j], 0.0
			if math.IsNaN(from) {
				continue
			}
			run := 0.0 // a point alone is a dot
			if j+1 < len(ys) && !math.IsNaN(ys[j+1]) {
				run, rise = 1, ys[j+1]-from
			}
			first, last := max(int(from+min(rise, 0)-reach), bounds.Min.Y), min(int(from+max(rise, 0)+reach)+1, bounds.Max.Y)
			top, bottom = min(top, first), max(bottom, last)
			for y := first; y < last; y++ {
				dx, dy := along-float64(j), float64(y)+0.5-from
				t := min(max((dx*run+dy*rise)/(1+rise*rise), 0), 1)
				if pen.Dash == 0 || math.Mod(lengths[j]+t*math.Hypot(run, rise), pen.Dash) < pen.Dash/2 {
					cover[y-bounds.Min.Y] = max(cover[y-bounds.Min.Y], reach-math.Hypot(dx-t*run, dy-t*rise))
				}
			}
		}
		for y := top; y < bottom; y++ {
			s.tint(x, y, pen.Ink, cover[y-bounds.Min.Y])
			cover[y-bounds.Min.Y] = 0
		}
	}
}

var typeface = sync.OnceValue(func() *opentype.Font {
	f, _ := opentype.Parse(gomonobold.TTF) // it is built in
	return f
})

// Letter writes r in the middle of a box, and reports whether the font has it.
func (s *Sheet) Letter(box image.Rectangle, r rune, ink color.RGBA) bool {
	const advance, capitals = 0.6, 0.72 // of the font's size
	size := min(float64(box.Dx())/advance, float64(box.Dy()))
	if s.face == nil {
		s.face, _ = opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72, Hinting: font.HintingVertical}) // it never fails
	}
	origin := fixed.P(box.Min.X+(box.Dx()-int(advance*size+0.5))/2, box.Min.Y+(box.Dy()+int(capitals*size+0.5))/2)
	area, mask, corner, _, found := s.face.Glyph(origin, r)
	if found {
		draw.DrawMask(s.pixels, area, image.NewUniform(ink), image.Point{}, mask, corner, draw.Over)
	}
	return found
}
