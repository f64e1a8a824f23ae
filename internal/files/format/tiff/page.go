package tiff

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
)

// What a page's samples stand for.
const (
	WhiteIsZero = 0
	BlackIsZero = 1
	RGB         = 2
	Palette     = 3
	CMYK        = 5
	yCbCr       = 6
)

// The formats of a sample.
const (
	Unsigned = 1
	Signed   = 2
	Float    = 3
)

// The meanings of the sample after the colours.
const (
	Unspecified   = 0
	Premultiplied = 1
	Straight      = 2
)

const maxSamples = 16 // to a pixel

// Page is one picture of a file.
type Page struct {
	Rows, Cols   int
	Samples      int // to a pixel: the Colours, then any others
	Colours      int
	Bits, Format int // of a sample
	Photometric  int
	Alpha        int   // the meaning of the first sample after the Colours
	ColorMap     []int // 16-bit reds, then greens, then blues
	Orientation  int

	compression, predictor int
	planes                 int // 1, or Samples if each has blocks of its own
	blockRows, blockCols   int // of a strip or a tile
	blocks                 [][]byte
	dir                    directory
}

// UnsupportedError names a sound variant that is not read.
type UnsupportedError string

func (e UnsupportedError) Error() string {
	return string(e) + " cannot be read; save the picture as PNG, or as TIFF with no compression, LZW or Deflate"
}

func damaged(what string) error {
	return fmt.Errorf("the file is damaged (%s); copy or save it again", what)
}

// describe reads a directory's tags, and none of its pixels.
func describe(d directory) (*Page, error) {
	if !d.isWhole() {
		return nil, limits.ErrTruncated
	}
	p := &Page{
		Rows: d.value(tagHeight, 0), Cols: d.value(tagWidth, 0), Samples: d.value(tagSamples, 1),
		Bits: d.value(tagBits, 1), Format: d.value(tagSampleFormat, Unsigned), Photometric: d.value(tagPhotometric, -1),
		ColorMap: d.values(tagColorMap), Orientation: d.value(tagOrientation, 0),
		compression: d.value(tagCompression, uncompressed), predictor: d.value(tagPredictor, 1), planes: 1, dir: d,
	}
	if d.value(tagPlanar, 1) == 2 {
		p.planes = p.Samples
	}
	if err := p.checkSamples(); err != nil {
		return nil, err
	}
	return p, p.findColours()
}

func (p *Page) checkSamples() error {
	if err := limits.Grid(p.Rows, p.Cols); err != nil {
		return err
	}
	switch {
	case p.Samples < 1 || p.Samples > maxSamples:
		return UnsupportedError(fmt.Sprintf("a pixel of %d samples", p.Samples))
	case slices.ContainsFunc(p.dir.values(tagBits), func(bits int) bool { return bits != p.Bits }):
		return UnsupportedError("a pixel whose samples differ in depth")
	case p.Format < Unsigned || p.Format > Float:
		return errors.New("its samples are not real numbers; save their real part or their magnitude")
	case p.Bits < 1, p.Bits > 32 && p.Bits != 64, p.Format == Float && p.Bits != 16 && p.Bits != 32 && p.Bits != 64:
		return UnsupportedError(fmt.Sprintf("a sample of %d bits", p.Bits))
	}
	return nil
}

func (p *Page) findColours() error {
	if p.Photometric == yCbCr && p.compression == jpegCoding {
		p.Photometric = RGB // once it is decoded
	}
	p.Colours = map[int]int{WhiteIsZero: 1, BlackIsZero: 1, Palette: 1, RGB: 3, CMYK: 4}[p.Photometric]
	switch {
	case p.Photometric < 0:
		return UnsupportedError("a file that does not say whether 0 is black or white")
	case p.Colours == 0:
		return UnsupportedError("YCbCr, Lab or raw sensor colour")
	case p.Samples < p.Colours:
		return damaged("it has too few samples for its colours")
	case p.Photometric == Palette && (p.Format != Unsigned || p.Bits > 16 || len(p.ColorMap) < 3):
		return damaged("its palette does not fit its samples")
	case p.Samples == p.Colours+1 && p.Photometric == RGB: // OpenCV does not say that the fourth is alpha
		p.Alpha = p.dir.value(tagExtraSamples, Straight)
	case p.Samples > p.Colours:
		p.Alpha = p.dir.value(tagExtraSamples, Unspecified)
	}
	return nil
}

// readBlocks decodes each strip or tile of one of the directory's slices.
func (p *Page) readBlocks(slice int) error {
	d := p.dir
	offsets, sizes := d.values(tagStripOffsets), d.values(tagStripBytes)
	p.blockRows, p.blockCols = min(cmp.Or(d.value(tagRowsPerStrip, 0), p.Rows), p.Rows), p.Cols
	depth, blockDepth := d.depth(), 1
	tiled := d.value(tagTileWidth, 0) > 0
	if tiled {
		offsets, sizes = d.values(tagTileOffsets), d.values(tagTileBytes)
		p.blockRows, p.blockCols = d.value(tagTileHeight, 0), d.value(tagTileWidth, 0)
		blockDepth = d.value(tagTileDepth, 1)
	}
	if limits.Grid(p.blockRows, p.blockCols) != nil || limits.Grid(p.blockRows*p.blockCols, blockDepth) != nil {
		return damaged("its strips or tiles have no usable size")
	}
	down, across := p.blockCounts()
	layers := (depth-1)/blockDepth + 1
	if count := p.planes * down * across; len(offsets)/layers < count || len(sizes)/layers < count && p.compression != uncompressed {
		return damaged("some strips or tiles are missing")
	}
	if p.compression != uncompressed || slices.Contains(offsets, 0) {
		if err := limits.Memory(p.rowBytes(), p.blockRows, blockDepth, down, across, p.planes); err != nil {
			return err
		}
	}
	shift := slice / depth * p.bytes() // past the directory's depth, slices follow one another unlisted
	slice %= depth
	for n := range p.planes * down * across {
		i := (n/(down*across)*layers+slice/blockDepth)*down*across + n%(down*across)
		rows := p.blockRows
		if !tiled {
			rows = min(rows, p.Rows-n%down*p.blockRows)
		}
		length := rows * p.rowBytes()
		offset, size := offsets[i]+shift, blockDepth*length
		if p.compression != uncompressed {
			size = sizes[i]
		}
		switch {
		case offsets[i] == 0 && i < len(sizes) && sizes[i] == 0: // a sparse file leaves out a block of zeros
			p.blocks = append(p.blocks, make([]byte, length))
			continue
		case offsets[i] == 0:
			return damaged("a strip or tile lies on its header")
		case offset > len(d.data) || size > len(d.data)-offset:
			return limits.ErrTruncated
		}
		block, err := p.decodeBlock(d.data[offset:][:size], blockDepth*rows)
		if err != nil {
			return err
		}
		p.blocks = append(p.blocks, block[slice%blockDepth*length:])
	}
	return nil
}

// bytes is the size of the page in uncompressed strips.
func (p *Page) bytes() int { return p.planes * p.Rows * ((p.Cols*p.blockSamples()*p.Bits + 7) / 8) }

func (p *Page) blockCounts() (down, across int) {
	return (p.Rows-1)/p.blockRows + 1, (p.Cols-1)/p.blockCols + 1
}

// blockSamples is the number of samples to a pixel in one block.
func (p *Page) blockSamples() int { return p.Samples / p.planes }

func (p *Page) rowBytes() int { return (p.blockCols*p.blockSamples()*p.Bits + 7) / 8 }
