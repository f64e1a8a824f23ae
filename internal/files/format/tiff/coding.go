package tiff

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"github.com/saddle/saddle/internal/files/format/limits"
)

const (
	uncompressed = 1
	faxGroup3    = 3
	faxGroup4    = 4
	lzwCoding    = 5
	jpegCoding   = 7
	deflate      = 8
	packBits     = 32773
	oldDeflate   = 32946
)

var otherCodings = map[int]string{2: "Huffman", 6: "old-style JPEG", 34712: "JPEG 2000", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP"}

// decodeBlock returns the rows of a strip or a tile.
func (p *Page) decodeBlock(data []byte, rows int) ([]byte, error) {
	if p.dir.value(tagFillOrder, 1) == 2 && p.compression != jpegCoding {
		data = slices.Clone(data)
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	if p.compression == uncompressed {
		return data, nil
	}
	r, err := p.decompress(data, rows)
	if err != nil {
		return nil, err
	}
	const usualRatio = 8
	size := rows * p.rowBytes()
	block, err := limits.ReadUpTo(r, usualRatio*len(data), size)
	if len(block) < size || errors.Is(err, zlib.ErrChecksum) {
		return nil, p.explain(err)
	}
	return block, p.undoPredictor(block)
}

func (p *Page) explain(err error) error {
	switch {
	case p.compression == faxGroup3 || p.compression == faxGroup4:
		return errors.New("its fax coding is damaged, or of a variant that cannot be read; save the picture as PNG")
	case err == nil, errors.Is(err, io.ErrUnexpectedEOF):
		return limits.ErrTruncated
	}
	return damaged("its compression is broken")
}

func (p *Page) decompress(data []byte, rows int) (io.Reader, error) {
	switch p.compression {
	case lzwCoding:
		if len(data) > 1 && data[0] == 0 && data[1]&1 == 1 {
			return nil, UnsupportedError("LZW coding from before TIFF 6")
		}
		return lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8), nil
	case deflate, oldDeflate:
		r, err := zlib.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, p.explain(err)
		}
		return r, nil
	case packBits:
		return bytes.NewReader(unpackBits(data, rows*p.rowBytes())), nil
	case faxGroup3, faxGroup4:
		return p.faxReader(data, rows)
	case jpegCoding:
		samples, err := p.decodeJPEG(data, rows)
		return bytes.NewReader(samples), err
	}
	if name, known := otherCodings[p.compression]; known {
		return nil, UnsupportedError(name + " compression")
	}
	return nil, UnsupportedError(fmt.Sprintf("compression of type %d", p.compression))
}

// unpackBits expands runs until it has size bytes.
func unpackBits(data []byte, size int) []byte {
	var out []byte
	for len(data) > 1 && len(out) < size {
		switch n := int(int8(data[0])); {
		case n >= 0:
			end := min(n+2, len(data))
			out, data = append(out, data[1:end]...), data[end:]
		case n == -128:
			data = data[1:]
		default:
			out, data = append(out, bytes.Repeat(data[1:2], 1-n)...), data[2:]
		}
	}
	return out
}

// decodeJPEG returns a block's 8-bit samples. The blocks may share their tables.
func (p *Page) decodeJPEG(data []byte, rows int) ([]byte, error) {
	const markerBytes = 2
	if p.Bits != 8 || p.planes > 1 || p.Samples != 1 && p.Samples != 3 {
		return nil, UnsupportedError("JPEG compression of anything but 8-bit grey or colour")
	}
	if tables, _, _ := p.dir.field(tagJPEGTables); len(tables) > 2*markerBytes && len(data) > markerBytes {
		data = slices.Concat(tables[:len(tables)-markerBytes], data[markerBytes:])
	}
	config, err := jpeg.DecodeConfig(bytes.NewReader(data))
	var img image.Image
	if err == nil && config.Width == p.blockCols && config.Height >= rows && config.Height <= p.blockRows {
		img, _ = jpeg.Decode(bytes.NewReader(data))
	}
	if img == nil {
		return nil, errors.New("its JPEG compression is damaged, or of a variant that cannot be read; save the picture as PNG")
	}
	unconverted := p.dir.value(tagPhotometric, 0) == RGB
	samples := make([]byte, 0, rows*p.rowBytes())
	for y := range rows {
		for x := range p.blockCols {
			c := img.At(x, y)
			if stored, ok := c.(color.YCbCr); ok && unconverted {
				c = color.RGBA{stored.Y, stored.Cb, stored.Cr, 0xff}
			}
			red, green, blue, _ := c.RGBA()
			samples = append(samples, []byte{byte(red >> 8), byte(green >> 8), byte(blue >> 8)}[:p.Samples]...)
		}
	}
	return samples, nil
}

// undoPredictor turns the differences along each row back into samples.
func (p *Page) undoPredictor(block []byte) error {
	const horizontal, floating = 2, 3
	wholeWords := p.Bits == 8 || p.Bits == 16 || p.Bits == 32 || p.Bits == 64
	switch {
	case p.predictor <= 1, p.compression != lzwCoding && p.compression != deflate && p.compression != oldDeflate:
		return nil
	case !wholeWords || p.predictor > floating:
		return UnsupportedError(fmt.Sprintf("predictor %d on %d-bit samples", p.predictor, p.Bits))
	}
	stride := p.blockSamples()
	for row := range slices.Chunk(block, p.rowBytes()) {
		if p.predictor == floating {
			p.undoFloatPredictor(row)
			continue
		}
		for n := stride; n < p.blockCols*stride; n++ {
			p.setSample(row, n, p.sample(row, n)+p.sample(row, n-stride))
		}
	}
	return nil
}

// undoFloatPredictor is for a row that holds every sample's highest byte, then
// every sample's next, and so on, as differences of bytes.
func (p *Page) undoFloatPredictor(row []byte) {
	stride, width := p.blockSamples(), p.Bits/8
	sums := slices.Clone(row)
	for i := stride; i < len(sums); i++ {
		sums[i] += sums[i-stride]
	}
	count := len(row) / width
	for n := range count {
		var word [8]byte
		for b := range width {
			word[8-width+b] = sums[b*count+n]
		}
		p.setSample(row, n, binary.BigEndian.Uint64(word[:]))
	}
}
