package picture

import (
	"image"
	"slices"

	"golang.org/x/image/bmp"

	"github.com/saddle/saddle/internal/files/format/limits"
)

// Offsets in a BMP's header.
const (
	bmpPixelStart  = 10
	bmpWidth       = 18
	bmpHeight      = 22
	bmpBits        = 28
	bmpCompression = 30
	bmpHeaderBytes = 54
)

func isBMP(head []byte) bool {
	return len(head) >= bmpWidth && string(head[:2]) == "BM" && string(head[15:18]) == "\x00\x00\x00"
}

func decodeBMP(data []byte) (r *raster, err error) {
	const runLength8 = 1
	if len(data) < bmpHeaderBytes {
		return nil, limits.ErrTruncated
	}
	if le.Uint32(data[bmpCompression:]) == runLength8 && le.Uint16(data[bmpBits:]) == 8 {
		if data, err = expandRuns(data); err != nil {
			return nil, err
		}
	}
	img, err := library{bmp.DecodeConfig, bmp.Decode, 8}.load(data)
	if err != nil {
		return nil, err
	}
	if m, ok := img.(*image.NRGBA); ok {
		repairUnusedAlpha(m.Pix)
	}
	return newRaster(img)
}

// repairUnusedAlpha makes a picture opaque if its fourth bytes are mere padding.
func repairUnusedAlpha(pix []byte) {
	for i := 3; i < len(pix); i += 4 {
		if pix[i] != 0 {
			return
		}
	}
	for i := 3; i < len(pix); i += 4 {
		pix[i] = 0xff
	}
}

// expandRuns rewrites a run-length coded file, which x/image/bmp refuses and
// ImageMagick writes by default, as a plain one.
func expandRuns(data []byte) ([]byte, error) {
	const endOfLine, endOfPicture, jump = 0, 1, 2
	cols, rows := int(int32(le.Uint32(data[bmpWidth:]))), int(int32(le.Uint32(data[bmpHeight:])))
	if err := limits.Grid(rows, cols); err != nil {
		return nil, err
	}
	start, stride := int(le.Uint32(data[bmpPixelStart:])), (cols+3)&^3
	if start < bmpHeaderBytes || start > len(data) {
		return nil, limits.ErrTruncated
	}
	out := slices.Clone(data[:start])
	le.PutUint32(out[bmpCompression:], 0)
	skipTo := func(offset int) { out = append(out, make([]byte, max(start+offset-len(out), 0))...) }
	for code, y := data[start:], 0; len(code) >= 2; {
		count, value := int(code[0]), int(code[1])
		code = code[2:]
		switch {
		case count > 0:
			out = append(out, slices.Repeat([]byte{byte(value)}, count)...)
		case value == endOfPicture:
			skipTo(rows * stride)
			return out, nil
		case value == endOfLine:
			y++
			skipTo(min(y, rows) * stride)
		case value == jump:
			return nil, unsupported("run-length coding that skips pixels")
		case value+value&1 > len(code):
			return nil, limits.ErrTruncated
		default: // so many literal pixels, padded to an even length
			out, code = append(out, code[:value]...), code[value+value&1:]
		}
		if len(out)-start > min(y+1, rows)*stride {
			return nil, damaged("a run passes the end of its row")
		}
	}
	return nil, limits.ErrTruncated
}
