package picture

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
)

const (
	opaque = 0xffff
	widen  = 0x101           // takes 8 bits to 16
	white  = opaque * opaque // a 16-bit colour times a 16-bit alpha loses nothing
)

const inkNote = "its CMYK inks were converted to RGB without a colour profile"

var be = binary.BigEndian

func newRaster(img image.Image) (*raster, error) {
	size := img.Bounds().Size()
	r := &raster{rows: size.Y, cols: size.X, full: white, depth: 8, alpha: alphaRows(img)}
	switch m := img.(type) {
	case *image.Gray:
		r.grey, r.row = true, greyRows(m)
	case *image.Gray16:
		r.grey, r.depth, r.row = true, 16, grey16Rows(m)
	case *image.NRGBA:
		r.row = r.colourRows(m.Pix, m.Stride, false)
	case *image.RGBA:
		r.row = r.colourRows(m.Pix, m.Stride, true)
	case *image.NRGBA64:
		r.depth, r.row = 16, r.colour16Rows(m.Pix, m.Stride, false)
	case *image.RGBA64:
		r.depth, r.row = 16, r.colour16Rows(m.Pix, m.Stride, true)
	case *image.Paletted:
		r.row = r.paletteRows(m)
	case *image.CMYK:
		r.row = inkRows(m)
		r.notes = append(r.notes, inkNote)
	case *image.YCbCr:
		r.row = r.lumaRows(&image.NYCbCrA{YCbCr: *m}, fullRange)
	default:
		return nil, unsupported(fmt.Sprintf("the pixel layout %T", img))
	}
	return r, nil
}

// onWhite composites a 16-bit colour, which may already be multiplied by its alpha.
func (r *raster) onWhite(c rgb, alpha uint32, premultiplied bool) rgb {
	if alpha == opaque {
		return rgb{c[0] * opaque, c[1] * opaque, c[2] * opaque}
	}
	r.translucent = true
	for i, v := range c {
		if premultiplied {
			c[i] = (min(v, alpha) + opaque - alpha) * opaque
		} else {
			c[i] = v*alpha + (opaque-alpha)*opaque
		}
	}
	return c
}

// alphaRows takes whatever lies outside img's bounds as transparent.
func alphaRows(img image.Image) func(int, []float64) {
	return func(y int, dst []float64) {
		clear(dst)
		for x := range dst {
			if image.Pt(x, y).In(img.Bounds()) {
				_, _, _, alpha := img.At(x, y).RGBA()
				dst[x] = float64(alpha) / opaque
			}
		}
	}
}

func greyRows(m *image.Gray) func(int, []rgb) {
	return func(y int, dst []rgb) {
		for x, v := range m.Pix[y*m.Stride:][:len(dst)] {
			dst[x][0] = uint32(v) * widen * opaque
		}
	}
}

func grey16Rows(m *image.Gray16) func(int, []rgb) {
	return func(y int, dst []rgb) {
		src := m.Pix[y*m.Stride:]
		for x := range dst {
			dst[x][0] = uint32(be.Uint16(src[2*x:])) * opaque
		}
	}
}

func (r *raster) colourRows(pix []byte, stride int, premultiplied bool) func(int, []rgb) {
	return func(y int, dst []rgb) {
		for x := range dst {
			p := pix[y*stride+4*x:][:4]
			dst[x] = r.onWhite(rgb{uint32(p[0]) * widen, uint32(p[1]) * widen, uint32(p[2]) * widen}, uint32(p[3])*widen, premultiplied)
		}
	}
}

func (r *raster) colour16Rows(pix []byte, stride int, premultiplied bool) func(int, []rgb) {
	return func(y int, dst []rgb) {
		for x := range dst {
			p := be.Uint64(pix[y*stride+8*x:])
			dst[x] = r.onWhite(rgb{uint32(p >> 48), uint32(p>>32) & opaque, uint32(p>>16) & opaque}, uint32(p)&opaque, premultiplied)
		}
	}
}

// paletteRows treats whatever lies outside m's bounds, as in a GIF, as transparent.
func (r *raster) paletteRows(m *image.Paletted) func(int, []rgb) {
	var colours [256]rgb
	var seeThrough [256]bool
	for i, c := range m.Palette[:min(len(m.Palette), len(colours))] {
		red, green, blue, alpha := c.RGBA()
		n, straight := c.(color.NRGBA)
		if straight { // RGBA has rounded these
			red, green, blue = uint32(n.R)*widen, uint32(n.G)*widen, uint32(n.B)*widen
		}
		colours[i], seeThrough[i] = r.onWhite(rgb{red, green, blue}, alpha, !straight), alpha != opaque
	}
	r.translucent = false // only the colours in use count
	return func(y int, dst []rgb) {
		if m.Rect != image.Rect(0, 0, r.cols, r.rows) {
			for x := range dst {
				dst[x] = r.onWhite(rgb{}, 0, false)
			}
		}
		if y < m.Rect.Min.Y || y >= m.Rect.Max.Y {
			return
		}
		for x, index := range m.Pix[m.PixOffset(m.Rect.Min.X, y):][:m.Rect.Dx()] {
			dst[m.Rect.Min.X+x] = colours[index]
			r.translucent = r.translucent || seeThrough[index]
		}
	}
}

func inkRows(m *image.CMYK) func(int, []rgb) {
	return func(y int, dst []rgb) {
		for x := range dst {
			p := m.Pix[y*m.Stride+4*x:][:4]
			for c := range dst[x] {
				dst[x][c] = uint32(255-p[c]) * widen * uint32(255-p[3]) * widen
			}
		}
	}
}
