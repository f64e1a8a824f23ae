package tiff

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"flag"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

// form is one way to store a picture of whole samples.
type form struct {
	rows, cols, samples, bits         int
	blockRows, tileCols               int // tileCols is 0 for strips
	bigEndian, big, planar, predicted bool
	compression                       int
}

func (f form) appendNumber(data []byte, v uint64, size int) []byte {
	word := binary.LittleEndian.AppendUint64(nil, v)[:size]
	if f.bigEndian {
		slices.Reverse(word)
	}
	return append(data, word...)
}

func (f form) packRow(samples []uint64) []byte {
	var row []byte
	for n, v := range samples {
		if slices.Contains([]int{8, 16, 32, 64}, f.bits) {
			row = f.appendNumber(row, v, f.bits/8)
			continue
		}
		for bit := range f.bits {
			at := n*f.bits + bit
			if at%8 == 0 {
				row = append(row, 0)
			}
			row[at/8] |= byte(v>>(f.bits-1-bit)&1) << (7 - at%8)
		}
	}
	return row
}

// block codes the samples from first on, of the pixels from (top, left) on.
func (f form) block(sample func(y, x, s int) uint64, top, left, first, count int) []byte {
	rows, cols := f.blockRows, f.tileCols
	if cols == 0 {
		rows, cols = min(rows, f.rows-top), f.cols
	}
	var data []byte
	for y := range rows {
		row := make([]uint64, cols*count)
		for n := range row {
			if row[n] = sample(top+y, left+n/count, first+n%count); f.predicted && n >= count {
				row[n] -= sample(top+y, left+n/count-1, first+n%count)
			}
		}
		data = append(data, f.packRow(row)...)
	}
	var out bytes.Buffer
	switch f.compression {
	case deflate:
		z, _ := zlib.NewWriterLevel(&out, zlib.NoCompression)
		_, _ = z.Write(data)
		_ = z.Close()
	case packBits:
		for run := range slices.Chunk(data, 3) {
			out.Write(append([]byte{byte(len(run) - 1)}, run...))
		}
	default:
		return data
	}
	return out.Bytes()
}

func (f form) file(sample func(y, x, s int) uint64) []byte { return f.withDirectory(f.blocks(sample)) }

// blocks returns room for a header, then the coded blocks, and their tags.
func (f form) blocks(sample func(y, x, s int) uint64) ([]byte, map[int][]int) {
	tags := map[int][]int{
		tagWidth: {f.cols}, tagHeight: {f.rows}, tagSamples: {f.samples}, tagBits: slices.Repeat([]int{f.bits}, f.samples),
		tagPhotometric: {BlackIsZero}, tagCompression: {f.compression}, tagRowsPerStrip: {f.blockRows},
	}
	offsets, sizes, count, step := tagStripOffsets, tagStripBytes, f.samples, f.cols
	if f.tileCols > 0 {
		offsets, sizes, step = tagTileOffsets, tagTileBytes, f.tileCols
		tags[tagTileWidth], tags[tagTileHeight] = []int{f.tileCols}, []int{f.blockRows}
	}
	if f.planar {
		tags[tagPlanar], count = []int{2}, 1
	}
	if f.predicted {
		tags[tagPredictor] = []int{2}
	}
	data := make([]byte, 16)
	for first := 0; first < f.samples; first += count {
		for top := 0; top < f.rows; top += f.blockRows {
			for left := 0; left < f.cols; left += step {
				block := f.block(sample, top, left, first, count)
				tags[offsets], tags[sizes] = append(tags[offsets], len(data)), append(tags[sizes], len(block))
				data = append(data, block...)
			}
		}
	}
	return data, tags
}

func (f form) withDirectory(data []byte, tags map[int][]int) []byte {
	header, wide, countBytes := []byte("II"), 4, 2
	if f.bigEndian {
		header = []byte("MM")
	}
	if f.big {
		header, wide, countBytes = f.appendNumber(f.appendNumber(f.appendNumber(header, '+', 2), 8, 2), 0, 2), 8, 8
	} else {
		header = f.appendNumber(header, '*', 2)
	}
	entries := f.appendNumber(nil, uint64(len(tags)), countBytes)
	for _, tag := range slices.Sorted(maps.Keys(tags)) {
		var field []byte
		for _, v := range tags[tag] {
			field = f.appendNumber(field, uint64(v), 4)
		}
		if len(field) > wide {
			field, data = f.appendNumber(nil, uint64(len(data)), wide), append(data, field...)
		}
		entries = f.appendNumber(f.appendNumber(f.appendNumber(entries, uint64(tag), 2), typeLong, 2), uint64(len(tags[tag])), wide)
		entries = append(entries, append(field, 0, 0, 0, 0)[:wide]...)
	}
	copy(data, f.appendNumber(header, uint64(len(data)), wide))
	return slices.Concat(data, entries, make([]byte, wide))
}

func (f form) pattern(y, x, s int) uint64 {
	return uint64(1+y*31+x*7+s*1009) * 0x9e3779b97f4a7c15 >> (64 - f.bits)
}

var forms = rapid.Custom(func(t *rapid.T) form {
	f := form{
		rows: rapid.IntRange(1, 6).Draw(t, "rows"), cols: rapid.IntRange(1, 9).Draw(t, "cols"), samples: rapid.IntRange(1, 4).Draw(t, "samples"),
		bits:      rapid.SampledFrom([]int{1, 2, 4, 8, 10, 12, 16, 32, 64}).Draw(t, "bits"),
		blockRows: rapid.IntRange(1, 7).Draw(t, "block rows"), tileCols: rapid.IntRange(0, 4).Draw(t, "tile columns"),
		bigEndian: rapid.Bool().Draw(t, "big-endian"), big: rapid.Bool().Draw(t, "BigTIFF"), planar: rapid.Bool().Draw(t, "planar"),
		compression: rapid.SampledFrom([]int{uncompressed, deflate, packBits}).Draw(t, "compression"),
	}
	f.predicted = f.compression == deflate && f.bits%8 == 0 && rapid.Bool().Draw(t, "predicted")
	return f
})

func firstPage(data []byte) (*Page, error) {
	s, err := Open(data)
	if err != nil {
		return nil, err
	}
	return s.Page(0)
}

func TestEveryFormReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := forms.Draw(t, "form")
		p, err := firstPage(f.file(f.pattern))
		if err != nil || p.Rows != f.rows || p.Cols != f.cols {
			t.Fatalf("got %v, %v", p, err)
		}
		row := make([]uint64, f.cols)
		for line := range f.rows * f.samples {
			y, s := line/f.samples, line%f.samples
			p.Row(row, y, s)
			for x, got := range row {
				if want := f.pattern(y, x, s); got != want {
					t.Fatalf("sample %d at (%d, %d) is %d, want %d", s, y, x, got, want)
				}
			}
		}
	})
}

func TestWrittenFloatsReadBack(t *testing.T) {
	values := []float64{1.5, -2, 1e10, 0, 255, 0.25}
	for samples, pages := range map[int]int{1: 3, 3: 1} {
		var out bytes.Buffer
		if err := Write(&out, values, 1, 2, samples); err != nil {
			t.Fatal(err)
		}
		p, err := firstPage(out.Bytes())
		if err != nil || p.Colours != samples {
			t.Fatalf("got %v, %v", p, err)
		}
		if s, err := Open(out.Bytes()); err != nil || s.Axes.Size() != pages {
			t.Fatalf("got %v, %v; want %d pages", s, err, pages)
		}
		row := make([]uint64, 2)
		if p.Row(row, 0, 0); p.Value(row[0]) != values[0] || p.Value(row[1]) != values[samples] {
			t.Errorf("%d samples: got the row %x", samples, row)
		}
	}
	if Write(&bytes.Buffer{}, []float64{1e39}, 1, 1, 1) == nil {
		t.Error("a value past float32 was written")
	}
}

func TestTheFloatPredictor(t *testing.T) {
	// 1.0 and −2.5 are 3f800000 and c0200000.
	row := []byte{0x3f, 0xc0 - 0x3f, 0x80 - 0xc0 + 0x100, 0x20 - 0x80 + 0x100, 0x100 - 0x20, 0, 0, 0}
	p := Page{Bits: 32, Format: Float, Samples: 1, planes: 1, dir: directory{order: binary.LittleEndian}}
	if p.undoFloatPredictor(row); p.Value(p.sample(row, 0)) != 1 || p.Value(p.sample(row, 1)) != -2.5 {
		t.Errorf("got %x", row)
	}
}

func FuzzDecode(f *testing.F) {
	for seed := range 12 {
		form := forms.Example(seed)
		f.Add(form.file(form.pattern))
	}
	f.Fuzz(func(_ *testing.T, data []byte) {
		s, err := Open(data)
		if err != nil {
			return
		}
		if p, err := s.Page(s.Axes.Size() - 1); err == nil {
			row := make([]uint64, p.Cols)
			p.Row(row, 0, 0)
			p.Row(row, p.Rows-1, p.Samples-1)
		}
	})
}
