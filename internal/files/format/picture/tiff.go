package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"

	"golang.org/x/image/tiff"

	"github.com/saddle/saddle/internal/files/format/limits"
)

const (
	tagSubfile      = 254
	tagBits         = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagFillOrder    = 266
	tagOrientation  = 274
	tagSamples      = 277
	tagPlanar       = 284
	tagSampleFormat = 339
)

// directory is a TIFF's table of tags. EXIF data has the same form.
type directory struct {
	data    []byte
	order   binary.ByteOrder
	entries []byte
	next    int // the offset of the next page's directory, or 0
}

const entryBytes = 12

func firstDirectory(data []byte) (directory, bool) {
	if len(data) < 8 {
		return directory{}, false
	}
	d := directory{data: data, order: be}
	if data[0] == 'I' {
		d.order = le
	}
	d.next = int(d.order.Uint32(data[4:]))
	return d.following()
}

func (d directory) following() (directory, bool) {
	start := d.next + 2
	if d.next <= 0 || start > len(d.data) {
		return directory{}, false
	}
	end := start + entryBytes*int(d.order.Uint16(d.data[d.next:]))
	if end > len(d.data) {
		return directory{}, false
	}
	d.entries, d.next = d.data[start:end], 0
	if end+4 <= len(d.data) {
		d.next = int(d.order.Uint32(d.data[end:]))
	}
	return d, true
}

// value returns the first number under a tag, or −1 if there is none.
func (d directory) value(tag uint16) int {
	const short, long = 3, 4
	for entry := range slices.Chunk(d.entries, entryBytes) {
		kind, field := d.order.Uint16(entry[2:]), entry[8:]
		if d.order.Uint16(entry) != tag || kind != short && kind != long {
			continue
		}
		if count := d.order.Uint32(entry[4:]); count > 2 || count == 2 && kind == long {
			at := int(d.order.Uint32(field))
			if at+4 > len(d.data) {
				return -1
			}
			field = d.data[at:]
		}
		if kind == short {
			return int(d.order.Uint16(field))
		}
		return int(d.order.Uint32(field))
	}
	return -1
}

// isPreview reports whether the page is a reduced copy of another.
func (d directory) isPreview() bool { return d.value(tagSubfile) > 0 && d.value(tagSubfile)&1 == 1 }

func (d directory) countPages() (int, error) {
	pages, seen := 1, map[int]bool{}
	for d.next != 0 && !seen[d.next] {
		seen[d.next] = true
		var ok bool
		if d, ok = d.following(); !ok {
			return 0, limits.ErrTruncated
		}
		if !d.isPreview() {
			pages++
		}
	}
	return pages, nil
}

func exifOrientation(exif []byte) int {
	d, _ := firstDirectory(bytes.TrimPrefix(exif, []byte(exifPrefix)))
	return d.value(tagOrientation)
}

func decodeTIFF(data []byte) (*raster, error) {
	d, ok := firstDirectory(data)
	if !ok {
		return nil, limits.ErrTruncated
	}
	if err := d.checkReadable(); err != nil {
		return nil, err
	}
	pages, err := d.countPages()
	if err != nil {
		return nil, err
	}
	decoder := library{config: tiff.DecodeConfig, decode: tiff.Decode}
	if d.value(tagCompression) <= 1 {
		decoder.densest = 8
	}
	img, err := decoder.load(data)
	if err != nil {
		return nil, err
	}
	d.repair(img)
	r, err := newRaster(img)
	if err != nil {
		return nil, err
	}
	r.orientation = d.value(tagOrientation)
	r.noteFirstOf(pages, "pages")
	return r, nil
}

// checkReadable names what x/image/tiff would refuse obscurely, or misread.
func (d directory) checkReadable() error {
	const signed, float, palette, oldJPEG, newJPEG = 2, 3, 3, 6, 7
	const asArray = "save them as .npy, as in numpy.save(name, tifffile.imread(file))"
	bits, photometric, compression := d.value(tagBits), d.value(tagPhotometric), d.value(tagCompression)
	switch {
	case d.isPreview():
		return errors.New("its first page is only a preview, as in a camera's raw file; export the picture as PNG or plain TIFF")
	case d.value(tagSampleFormat) == float:
		return errors.New("floating-point samples cannot be read; " + asArray)
	case d.value(tagSampleFormat) == signed:
		return errors.New("signed samples cannot be read; " + asArray)
	case bits > 1 && bits != 8 && (bits != 16 || photometric == palette):
		return fmt.Errorf("%d-bit samples cannot be read; %s", bits, asArray)
	case compression == oldJPEG || compression == newJPEG:
		return unsupported("JPEG compression inside a TIFF")
	case photometric < 0:
		return unsupported("a file that does not say whether 0 is black or white")
	case photometric > palette:
		return unsupported("CMYK, YCbCr or Lab colour")
	case d.value(tagSamples) > 1 && d.value(tagPlanar) == 2:
		return unsupported("colour stored in separate planes")
	case d.value(tagSamples) > 1 && photometric != 2:
		return unsupported("grey or a palette with extra channels")
	case d.value(tagFillOrder) == 2 && !d.isFax():
		return unsupported("reversed bit order")
	}
	return nil
}

func (d directory) isFax() bool { return d.value(tagCompression) == 3 || d.value(tagCompression) == 4 }

// repair corrects what x/image/tiff reads otherwise than libtiff does.
func (d directory) repair(img image.Image) {
	const blackIsZero = 1
	switch m := img.(type) {
	case *image.Paletted:
		narrowPalette(m.Palette)
	case *image.Gray:
		if d.isFax() && d.value(tagPhotometric) == blackIsZero { // it takes every fax's zero for white
			for i, v := range m.Pix {
				m.Pix[i] = ^v
			}
		}
	}
}

// narrowPalette undoes the scaling of 8-bit colours by 256, where 257 is right.
func narrowPalette(palette color.Palette) {
	if slices.ContainsFunc(palette, func(c color.Color) bool {
		red, green, blue, _ := c.RGBA()
		return (red|green|blue)&0xff != 0
	}) {
		return
	}
	for i, c := range palette {
		palette[i] = color.RGBAModel.Convert(c)
	}
}
