package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/gif"
	"image/png"

	"golang.org/x/image/webp"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/tiff"
)

// The libraries decode the pixels of these formats, but say nothing of their
// orientation or further frames, so the files' chunks are walked here.

const (
	pngMagic   = "\x89PNG\r\n\x1a\n"
	exifPrefix = "Exif\x00\x00"
)

var le = binary.LittleEndian

func (l library) raster(data []byte) (*raster, error) {
	img, err := l.load(data)
	if err != nil {
		return nil, err
	}
	return newRaster(img)
}

func decodePNG(data []byte) (*raster, error) {
	const densest = 8 * 1032 // one bit to a pixel, at deflate's best ratio
	r, err := library{png.DecodeConfig, png.Decode, densest}.raster(data)
	if err != nil {
		return nil, err
	}
	const framing = 12 // length, name and checksum
	for rest := data[len(pngMagic):]; len(rest) >= framing && int(be.Uint32(rest)) <= len(rest)-framing; {
		name, body := string(rest[4:8]), rest[8:8+be.Uint32(rest)]
		if name == "eXIf" {
			r.orientation = exifOrientation(body)
		} else if name == "acTL" && len(body) >= 4 {
			r.noteFirstOf(int(be.Uint32(body)), "frames")
		}
		rest = rest[framing+len(body):]
	}
	return r, nil
}

func exifOrientation(exif []byte) int {
	return tiff.Orientation(bytes.TrimPrefix(exif, []byte(exifPrefix)))
}

func decodeGIF(data []byte) (*raster, error) {
	frames := countGIFFrames(data)
	if frames < 0 {
		return nil, limits.ErrTruncated
	}
	r, err := library{config: gif.DecodeConfig, decode: gif.Decode}.raster(data)
	if err != nil {
		return nil, err
	}
	r.cols, r.rows = int(le.Uint16(data[6:])), int(le.Uint16(data[8:])) // a frame may cover only part
	r.noteFirstOf(frames, "frames")
	return r, nil
}

// countGIFFrames returns −1 if the file ends before its trailer.
func countGIFFrames(data []byte) int {
	const screenBytes, frameBytes, frame, trailer = 13, 10, 0x2c, 0x3b
	paletteBytes := func(flags byte) int { return int(flags>>7) * 6 << (flags & 7) }
	if len(data) < screenBytes {
		return -1
	}
	frames := 0
	for at := screenBytes + paletteBytes(data[10]); at < len(data); at++ {
		switch {
		case data[at] == trailer:
			return frames
		case data[at] == frame && at+frameBytes <= len(data):
			frames++
			at += frameBytes + paletteBytes(data[at+frameBytes-1]) + 1
		default: // an extension and its label
			at += 2
		}
		for at < len(data) && data[at] != 0 {
			at += 1 + int(data[at])
		}
	}
	return -1
}

func isWebP(head []byte) bool {
	return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
}

func decodeWebP(data []byte) (*raster, error) {
	if int(le.Uint32(data[4:])) > len(data)-8 {
		return nil, limits.ErrTruncated
	}
	if webpChunk(data, "ANIM") != nil {
		return nil, unsupported("an animation")
	}
	img, err := library{config: webp.DecodeConfig, decode: webp.Decode}.load(data)
	if err != nil {
		return nil, err
	}
	if m, ok := img.(*image.YCbCr); ok {
		img = &image.NYCbCrA{YCbCr: *m}
	}
	var r *raster
	if m, ok := img.(*image.NYCbCrA); ok {
		r = &raster{rows: m.Rect.Dy(), cols: m.Rect.Dx(), full: white, depth: 8, alpha: alphaRows(m)}
		r.row = r.lumaRows(m, studioRange)
	} else if r, err = newRaster(img); err != nil {
		return nil, err
	}
	r.orientation = exifOrientation(webpChunk(data, "EXIF"))
	return r, nil
}

func webpChunk(data []byte, name string) []byte {
	for rest := data[12:]; len(rest) >= 8 && int(le.Uint32(rest[4:])) <= len(rest)-8; {
		end := 8 + int(le.Uint32(rest[4:]))
		if string(rest[:4]) == name {
			return rest[8:end]
		}
		rest = rest[min(end+end&1, len(rest)):]
	}
	return nil
}
