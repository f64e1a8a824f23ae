package picture

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

// The digits keep a table headed "P1 P2 P3" from passing for a picture.
var netpbmStart = regexp.MustCompile(`^P[1-6]\s*(#|\s\d+\s+[\d#])`)

// netpbm reads PBM, PGM and PPM, in their plain (P1 to P3) and raw (P4 to P6) forms.
type netpbm struct {
	rest                 []byte
	rows, cols, channels int
	maximum              int
	bitmap               bool // one bit to a pixel, and 1 is black
}

func decodeNetpbm(data []byte) (*raster, error) {
	kind := int(data[1] - '1')
	p := &netpbm{rest: data[2:], channels: [3]int{1, 1, 3}[kind%3], bitmap: kind%3 == 0, maximum: 1}
	if err := p.readHeader(); err != nil {
		return nil, err
	}
	read, raw := p.plainSamples, kind >= 3
	if raw {
		read = p.rawSamples
	}
	samples, err := read()
	if err != nil {
		return nil, err
	}
	for i, v := range samples {
		if pixel := i / p.channels; int(v) > p.maximum {
			return nil, damaged(fmt.Sprintf("row %d, column %d is over the header's maximum of %d", pixel/p.cols+1, pixel%p.cols+1, p.maximum))
		}
		if p.bitmap {
			samples[i] = 1 - v
		}
	}
	r := p.raster(samples)
	if !raw && !p.bitmap && len(p.rest) == 0 {
		r.notes = append(r.notes, text.NoLineEnd)
	}
	if p.skipSpace(); netpbmStart.Match(p.rest) {
		r.notes = append(r.notes, "only the first of its pictures is used")
	} else if len(p.rest) > 0 {
		return nil, damaged(fmt.Sprintf("it holds more than the %d×%d pixels that its header gives", p.rows, p.cols))
	}
	return r, nil
}

func (p *netpbm) readHeader() (err error) {
	fields := []*int{&p.cols, &p.rows, &p.maximum}
	if p.bitmap {
		fields = fields[:2]
	}
	for _, field := range fields {
		if *field, err = p.number(18); err != nil {
			return err
		}
	}
	if p.maximum < 1 || p.maximum > opaque {
		return damaged(fmt.Sprintf("its maximum of %d is not from 1 to %d", p.maximum, opaque))
	}
	return limits.Grid(p.rows, p.cols)
}

func (p *netpbm) raster(samples []uint16) *raster {
	r := &raster{rows: p.rows, cols: p.cols, full: float64(p.maximum), depth: 8, grey: p.channels == 1}
	if p.maximum > 255 {
		r.depth = 16
	}
	r.row = func(y int, dst []rgb) {
		src := samples[y*p.cols*p.channels:]
		for x := range dst {
			for c := range p.channels {
				dst[x][c] = uint32(src[x*p.channels+c])
			}
		}
	}
	return r
}

func (p *netpbm) plainSamples() ([]uint16, error) {
	count, digits := p.rows*p.cols*p.channels, 18
	if p.bitmap {
		digits = 1 // bits need no space between them
	}
	if count > len(p.rest) {
		return nil, limits.ErrTruncated
	}
	samples := make([]uint16, count)
	for i := range samples {
		v, err := p.number(digits)
		if err != nil {
			return nil, err
		}
		if v > opaque {
			return nil, damaged(fmt.Sprintf("the sample %d is over %d", v, opaque))
		}
		samples[i] = uint16(v)
	}
	return samples, nil
}

func (p *netpbm) rawSamples() ([]uint16, error) {
	perRow := p.cols * p.channels
	stride := perRow
	if p.bitmap {
		stride = (perRow + 7) / 8
	} else if p.maximum > 255 {
		stride = 2 * perRow
	}
	gap := 1 // one space ends the header, or two where Windows wrote it
	if bytes.HasPrefix(p.rest, []byte("\r\n")) {
		gap = 2
	}
	if len(p.rest) < gap+p.rows*stride {
		return nil, limits.ErrTruncated
	}
	if p.rest[0] > ' ' {
		return nil, damaged("no line end follows its header")
	}
	samples := make([]uint16, 0, p.rows*perRow)
	for y := range p.rows {
		src := p.rest[gap+y*stride:]
		for x := range perRow {
			switch {
			case p.bitmap:
				samples = append(samples, uint16(src[x/8]>>(7-x%8)&1))
			case p.maximum > 255:
				samples = append(samples, be.Uint16(src[2*x:]))
			default:
				samples = append(samples, uint16(src[x]))
			}
		}
	}
	p.rest = p.rest[gap+p.rows*stride:]
	return samples, nil
}

// number reads the next whole number, of at most so many digits.
func (p *netpbm) number(digits int) (int, error) {
	if p.skipSpace(); len(p.rest) == 0 {
		return 0, limits.ErrTruncated
	}
	n, length := 0, 0
	for ; length < min(digits, len(p.rest)) && p.rest[length]-'0' <= 9; length++ {
		n = 10*n + int(p.rest[length]-'0')
	}
	if length == 0 {
		line, _, _ := text.CutLine(p.rest)
		return 0, damaged(text.Quote(string(line)) + " stands where a whole number should")
	}
	p.rest = p.rest[length:]
	return n, nil
}

func (p *netpbm) skipSpace() {
	for len(p.rest) > 0 && (p.rest[0] <= ' ' || p.rest[0] == '#') {
		if p.rest[0] == '#' {
			_, p.rest, _ = text.CutLine(p.rest)
		} else {
			p.rest = p.rest[1:]
		}
	}
}
