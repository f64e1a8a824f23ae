package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"maps"
	"slices"

	"golang.org/x/image/tiff"
)

func encode(encoder func(io.Writer, image.Image) error, img image.Image) []byte {
	var out bytes.Buffer
	if err := encoder(&out, img); err != nil {
		panic(err)
	}
	return out.Bytes()
}

func toTIFF(w io.Writer, m image.Image) error {
	return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
}
func toGIF(w io.Writer, m image.Image) error  { return gif.Encode(w, m, nil) }
func toJPEG(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 100}) }

func redraw(dst draw.Image, src image.Image) image.Image {
	draw.Draw(dst, dst.Bounds(), src, image.Point{}, draw.Src)
	return dst
}

func greys(cols int, pix ...byte) *image.Gray {
	return &image.Gray{Pix: pix, Stride: cols, Rect: image.Rect(0, 0, cols, len(pix)/cols)}
}

const (
	tagSubfile      = 254
	tagBits         = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagOrientation  = 274
	tagSamples      = 277
	tagPlanar       = 284
	tagExtraSamples = 338
	tagSampleFormat = 339
)

type tags map[uint16][]uint16

// tiffFile lays out the header, the pixels, the long values and one directory.
func tiffFile(order binary.AppendByteOrder, t tags, pixels ...byte) []byte {
	body := slices.Clone(pixels)
	entries := order.AppendUint16(nil, uint16(len(t)))
	for _, tag := range slices.Sorted(maps.Keys(t)) {
		entries = order.AppendUint32(order.AppendUint16(order.AppendUint16(entries, tag), 3), uint32(len(t[tag])))
		var field []byte
		for _, v := range t[tag] {
			field = order.AppendUint16(field, v)
		}
		if len(field) > 4 {
			field, body = order.AppendUint32(nil, uint32(8+len(body))), append(body, field...)
		}
		entries = append(entries, append(field, 0, 0)[:4]...)
	}
	magic := map[binary.AppendByteOrder]string{le: "II*\x00", be: "MM\x00*"}[order]
	return slices.Concat(order.AppendUint32([]byte(magic), uint32(8+len(body))), body, entries, make([]byte, 4))
}

// rowTIFF is one row of two 8-bit greys, unless more says otherwise.
func rowTIFF(more tags, pixels ...byte) []byte {
	t := tags{256: {2}, 257: {1}, tagBits: {8}, tagPhotometric: {1}, 273: {8}, 279: {uint16(len(pixels))}}
	maps.Copy(t, more)
	return tiffFile(be, t, pixels...)
}

func pngChunk(name string, body []byte) []byte {
	named := append([]byte(name), body...)
	return be.AppendUint32(append(be.AppendUint32(nil, uint32(len(body))), named...), crc32.ChecksumIEEE(named))
}

func pngWith(img image.Image, name string, body []byte) []byte {
	const afterHeader = 33
	return slices.Insert(encode(png.Encode, img), afterHeader, pngChunk(name, body)...)
}

func pngHeader(cols, rows uint32) []byte {
	return append([]byte(pngMagic), pngChunk("IHDR", append(be.AppendUint32(be.AppendUint32(nil, cols), rows), 16, 6, 0, 0, 0))...)
}

// bmpFile has a header of infoBytes, and a palette of 256 greys at 8 bits.
func bmpFile(infoBytes, cols, rows, bits, compression int, pixels ...byte) []byte {
	data := make([]byte, 14+infoBytes)
	for i := 0; bits == 8 && i < 256; i++ {
		data = append(data, byte(i), byte(i), byte(i), 0)
	}
	copy(data, "BM")
	for at, v := range map[int]int{bmpPixelStart: len(data), 14: infoBytes, bmpWidth: cols, bmpHeight: rows, 26: 1 | bits<<16, bmpCompression: compression} {
		le.PutUint32(data[at:], uint32(v))
	}
	return append(data, pixels...)
}
