package tiff

import (
	"encoding/binary"
	"slices"
	"testing"
)

func wantRow(t *testing.T, data []byte, pages, page, y int, want ...uint64) {
	t.Helper()
	s, err := Open(data)
	if err != nil || s.Axes.Size() != pages {
		t.Fatalf("got %v, %v; want %d pages", s, err, pages)
	}
	p, err := s.Page(page)
	if err != nil {
		t.Fatal(err)
	}
	got := make([]uint64, p.Cols)
	if p.Row(got, y, 0); !slices.Equal(got, want) {
		t.Errorf("row %d of page %d is %v, want %v", y, page, got, want)
	}
}

func numbered(y, x, _ int) uint64 { return uint64(10*y + x + 1) }

func TestABlockThatIsLeftOutIsZeros(t *testing.T) {
	for _, compression := range []int{uncompressed, deflate} {
		f := form{rows: 2, cols: 4, samples: 1, bits: 8, blockRows: 2, tileCols: 2, compression: compression}
		data, tags := f.blocks(numbered)
		tags[tagTileOffsets][0], tags[tagTileBytes][0] = 0, 0
		wantRow(t, f.withDirectory(data, tags), 1, 0, 1, 0, 0, 13, 14)
	}
}

// Each stack is a picture of 8 rows, cut into 4 slices.
func TestStacksInOneDirectory(t *testing.T) {
	for _, f := range []form{{blockRows: 1}, {blockRows: 2}, {blockRows: 4, tileCols: 1}} {
		f.rows, f.cols, f.samples, f.bits, f.compression = 8, 2, 1, 16, deflate
		data, tags := f.blocks(numbered)
		tags[tagHeight], tags[tagImageDepth] = []int{2}, []int{4}
		if f.tileCols > 0 {
			tags[tagTileHeight], tags[tagTileDepth] = []int{2}, []int{2}
		}
		wantRow(t, f.withDirectory(data, tags), 4, 3, 1, 71, 72)
	}
	f := form{rows: 8, cols: 2, samples: 1, bits: 16, blockRows: 8, compression: uncompressed}
	for _, description := range []string{"ImageJ=1.54\nimages=4\nslices=2\nframes=2\n", `{"shape": [4, 2, 2], "truncated": true}`} {
		data, tags := f.blocks(numbered)
		tags[tagHeight], tags[tagStripBytes] = []int{2}, []int{8}
		for word := range slices.Chunk([]byte(description), 4) {
			tags[tagDescription] = append(tags[tagDescription], int(binary.LittleEndian.Uint32(append(word, 0, 0, 0))))
		}
		wantRow(t, f.withDirectory(data, tags), 4, 2, 0, 41, 42)
	}
}
