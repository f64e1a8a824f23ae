// Package picture decodes PNG, JPEG, TIFF, BMP, GIF, WebP and Netpbm files to
// values from 0 to 1, upright and on white. Each value is the correctly rounded
// quotient of two integers, so one picture gives the same bits in any lossless form.
// Only a TIFF of signed, floating-point or over 16-bit samples keeps its own values.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/tiff"
	"github.com/saddle/saddle/linops"
)

// Picture is planar and row-major, with one channel if every pixel is grey, else three.
type Picture struct {
	Rows, Cols, Channels int
	Pix                  []float64
	Depth                int          // 16 if the file has over 8 bits to a sample, else 8; 0 if the values are its own
	Pages                linops.Shape // of a volume, whose pages follow one another in each channel
	Alpha                []float64    // opacities from 0 to 1, if they were asked for and some pixel is not opaque
	WhiteIsZero          bool         // a TIFF stored 0 for white, which Pix has as 1
	Notes                []string
}

// OnWhite is the note for a picture that is not opaque.
const OnWhite = "its transparent parts were laid on white"

// Options say what to take from a file. The zero value takes its first page.
type Options struct {
	Page   int  // of a TIFF, from 1
	Volume bool // all of a TIFF's pages
	Alpha  bool
}

type codec struct {
	name   string
	detect func(head []byte) bool
	decode func(data []byte) (*raster, error)
}

var codecs = []codec{
	{"PNG", startsWith(pngMagic), decodePNG},
	{"JPEG", startsWith("\xff\xd8\xff"), decodeJPEG},
	{"TIFF", tiff.Detect, decodeTIFF},
	{"GIF", startsWith("GIF87a", "GIF89a"), decodeGIF},
	{"BMP", isBMP, decodeBMP},
	{"WebP", isWebP, decodeWebP},
	{"Netpbm", netpbmStart.Match, decodeNetpbm},
}

func startsWith(magics ...string) func([]byte) bool {
	return func(head []byte) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
	}
}

func find(head []byte) int {
	return slices.IndexFunc(codecs, func(c codec) bool { return c.detect(head) })
}

// Detect reports whether the start of a file is that of a picture that Decode knows.
func Detect(head []byte) bool { return find(head) >= 0 }

// Decode reads a whole file.
func Decode(data []byte, o Options) (Picture, error) {
	at := find(data)
	if at < 0 {
		return Picture{}, errors.New("the file is not a picture; save it as PNG")
	}
	r, err := codecs[at].decode(data)
	if err != nil {
		return Picture{}, fmt.Errorf("%s: %w", codecs[at].name, err)
	}
	p, err := r.renderPages(o)
	if err == nil && r.depth == 16 && r.full == white {
		p.noteIfDim()
	}
	return p, err
}

// library is a decoder from the standard library or x/image.
type library struct {
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	// densest is the most pixels that a byte of the format can hold, or 0 for any
	// number. It exposes a header that promises far more than the file has.
	densest int
}

// load decodes data once its size is known to be acceptable.
func (l library) load(data []byte) (img image.Image, err error) {
	defer func() {
		if cause := recover(); cause != nil { // a decoder's bug must not leave the terminal raw
			img, err = nil, damaged(fmt.Sprint(cause))
		}
	}()
	config, err := l.config(bytes.NewReader(data))
	if err != nil {
		return nil, explain(err)
	}
	if err := limits.Grid(config.Height, config.Width); err != nil {
		return nil, err
	}
	if l.densest > 0 && config.Height*config.Width/l.densest > len(data) {
		return nil, limits.ErrTruncated
	}
	if err := limits.Memory(decodingBytes(config.ColorModel), config.Height, config.Width); err != nil {
		return nil, err
	}
	if img, err = l.decode(bytes.NewReader(data)); err != nil {
		return nil, explain(err)
	}
	return img, nil
}

// decodingBytes bounds what a library takes for a pixel. The most is for a
// progressive JPEG, which keeps a 4-byte coefficient for each sample.
func decodingBytes(model color.Model) int {
	if _, paletted := model.(color.Palette); paletted || model == color.GrayModel || model == color.Gray16Model {
		return 5
	}
	return 20
}

// explain rewords a library's error. Most of them show their kind only in their text.
func explain(err error) error {
	message := err.Error()
	detail := strings.TrimSpace(message[strings.LastIndex(message, ":")+1:])
	switch {
	case strings.Contains(message, "EOF"):
		return limits.ErrTruncated
	case strings.Contains(message, "unsupported"):
		return unsupported("this variant (" + detail + ")")
	}
	return damaged(detail)
}

func damaged(detail string) error {
	return fmt.Errorf("the file is damaged or cut short (%s); copy or save it again", detail)
}

func unsupported(what string) error {
	return fmt.Errorf("%s cannot be read; save the picture as PNG", what)
}
