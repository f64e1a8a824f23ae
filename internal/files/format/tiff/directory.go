// Package tiff reads the samples of TIFF and BigTIFF files at any depth, and
// writes floats. golang.org/x/image supplies the LZW and fax codings; its own
// reader takes only unsigned samples in a few layouts.
package tiff

import (
	"encoding/binary"
)

const (
	tagSubfile      = 254
	tagWidth        = 256
	tagHeight       = 257
	tagBits         = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagFillOrder    = 266
	tagDescription  = 270
	tagStripOffsets = 273
	tagOrientation  = 274
	tagSamples      = 277
	tagRowsPerStrip = 278
	tagStripBytes   = 279
	tagPlanar       = 284
	tagFaxOptions   = 292
	tagPredictor    = 317
	tagColorMap     = 320
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileBytes    = 325
	tagExtraSamples = 338
	tagSampleFormat = 339
	tagJPEGTables   = 347
	tagImageDepth   = 32997
	tagTileDepth    = 32998
)

// The types of a tag's values.
const (
	typeByte      = 1
	typeText      = 2
	typeShort     = 3
	typeLong      = 4
	typeUndefined = 7
	typeLong8     = 16
)

var typeBytes = map[int]int{typeByte: 1, typeText: 1, typeShort: 2, typeLong: 4, typeUndefined: 1, typeLong8: 8}

// directory is a page's table of tags. EXIF data has the same form.
type directory struct {
	data    []byte
	order   binary.ByteOrder
	wide    int // the bytes of an offset: 4, or 8 in BigTIFF
	entries []byte
	next    int // the offset of the next page's directory, or 0
}

// Detect reports whether head starts a TIFF or a BigTIFF.
func Detect(head []byte) bool {
	switch string(head[:min(len(head), 4)]) {
	case "II*\x00", "MM\x00*", "II+\x00", "MM\x00+":
		return true
	}
	return false
}

func firstDirectory(data []byte) (directory, bool) {
	if !Detect(data) {
		return directory{}, false
	}
	d := directory{data: data, order: binary.BigEndian, wide: 4}
	if data[0] == 'I' {
		d.order = binary.LittleEndian
	}
	if d.order.Uint16(data[2:]) == '+' {
		d.wide = 8
	}
	if len(data) < 2*d.wide {
		return directory{}, false
	}
	d.next = d.number(data[d.wide:], d.wide)
	return d.following()
}

// number reads an unsigned integer. One that no file could mean becomes a value
// that is too large for any use, yet safe to add to.
func (d directory) number(b []byte, size int) int {
	const huge = 1<<31 - 1
	switch size {
	case 1:
		return int(b[0])
	case 2:
		return int(d.order.Uint16(b))
	case 4:
		return int(min(d.order.Uint32(b), huge))
	}
	return int(min(d.order.Uint64(b), huge))
}

func (d directory) entryBytes() int { return 4 + 2*d.wide }

func (d directory) following() (directory, bool) {
	countBytes := 2
	if d.wide == 8 {
		countBytes = 8
	}
	if d.next == 0 || d.next > len(d.data)-countBytes {
		return directory{}, false
	}
	rest, count := d.data[d.next+countBytes:], d.number(d.data[d.next:], countBytes)
	if count > len(rest)/d.entryBytes() {
		return directory{}, false
	}
	d.entries, rest, d.next = rest[:count*d.entryBytes()], rest[count*d.entryBytes():], 0
	if len(rest) >= d.wide {
		d.next = d.number(rest, d.wide)
	}
	return d, true
}

// field returns the bytes under a tag, and the size of each value. It is not ok
// if the tag is there but the bytes lie outside the file.
func (d directory) field(tag int) (data []byte, size int, ok bool) {
	for entry := d.entries; len(entry) > 0; entry = entry[d.entryBytes():] {
		size = typeBytes[d.number(entry[2:], 2)]
		if d.number(entry, 2) != tag || size == 0 {
			continue
		}
		count, data := d.number(entry[4:], d.wide), entry[4+d.wide:][:d.wide]
		if count > d.wide/size {
			data = d.data[min(d.number(data, d.wide), len(d.data)):]
		}
		if count > len(data)/size {
			return nil, size, false
		}
		return data[:count*size], size, true
	}
	return nil, 1, true
}

func (d directory) values(tag int) []int {
	data, size, _ := d.field(tag)
	values := make([]int, len(data)/size)
	for i := range values {
		values[i] = d.number(data[i*size:], size)
	}
	return values
}

// value returns the first number under a tag, or usual if there is none.
func (d directory) value(tag, usual int) int {
	if data, size, _ := d.field(tag); len(data) > 0 {
		return d.number(data, size)
	}
	return usual
}

// isWhole reports whether the tags that pixels depend on lie within the file.
func (d directory) isWhole() bool {
	for _, tag := range []int{
		tagBits, tagStripOffsets, tagStripBytes, tagColorMap, tagTileOffsets, tagTileBytes, tagExtraSamples, tagSampleFormat, tagJPEGTables,
	} {
		if _, _, ok := d.field(tag); !ok {
			return false
		}
	}
	return true
}

// isPreview reports whether the page is a reduced copy of another.
func (d directory) isPreview() bool { return d.value(tagSubfile, 0)&1 == 1 }

// Orientation returns the orientation tag of EXIF data, or 0 if it has none.
func Orientation(exif []byte) int {
	d, _ := firstDirectory(exif)
	return d.value(tagOrientation, 0)
}
