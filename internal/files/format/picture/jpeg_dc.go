package picture

import (
	"bytes"
	"errors"
	"math/bits"
	"slices"
)

var errBadCodes = errors.New("a scan's codes do not fit its tables")

// dcSplitter takes the luma out of the scans that interleave it with colour. In
// a progressive JPEG those hold only each block's DC coefficient.
type dcSplitter struct {
	frame    jpegFrame
	tables   [4][]byte // for DC: how many codes have each length from 1 to 16, then their symbols
	interval []byte    // the header of the restart interval in force
}

func (d *dcSplitter) observe(s jpegSegment) {
	const lengths = 16
	if s.marker == jpegInterval {
		d.interval = s.header
	}
	for rest := s.header; s.marker == jpegHuffman && len(rest) > lengths; {
		end := 1 + lengths
		for _, count := range rest[1 : 1+lengths] {
			end += int(count)
		}
		if end > len(rest) {
			return
		}
		if int(rest[0]) < len(d.tables) {
			d.tables[rest[0]] = rest[1:end]
		}
		rest = rest[end:]
	}
}

// lumaScan returns segments that give a grey picture what s gives the luma.
func (d *dcSplitter) lumaScan(s jpegSegment) ([]byte, error) {
	if len(s.header) < 6 || len(s.header) != 4+2*int(s.header[0]) {
		return nil, errBadCodes
	}
	components, progress := s.header[1:len(s.header)-3], s.header[len(s.header)-3:]
	switch {
	case components[0] != d.frame.luma: // scans list components in the frame's order
		return nil, nil
	case progress[1] != 0:
		return nil, errUnsupportedScans
	}
	refining := progress[2]>>4 != 0
	values, err := d.read(&bitReader{data: s.coded}, components, refining)
	if err != nil {
		return nil, err
	}
	// Each size of difference, from 0 to 15 bits, is its own 5-bit code.
	const spareTable = 3
	table := []byte{spareTable, 0, 0, 0, 0, 16, 16: 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	segments := []jpegSegment{
		{marker: jpegHuffman, header: table},
		{marker: jpegInterval, header: []byte{0, 0}},
		{jpegScan, slices.Concat([]byte{1, d.frame.luma, spareTable << 4}, progress), codeDC(values, refining)},
	}
	if d.interval != nil {
		segments = append(segments, jpegSegment{marker: jpegInterval, header: d.interval})
	}
	if own := d.tables[spareTable]; own != nil {
		segments = append(segments, jpegSegment{marker: jpegHuffman, header: append([]byte{spareTable}, own...)})
	}
	var file []byte
	for _, each := range segments {
		file = each.appendTo(file)
	}
	return file, nil
}

// read returns a value for each luma block, row by row: its coefficient's first
// bits, or if refining, its next bit.
func (d *dcSplitter) read(r *bitReader, components []byte, refining bool) ([]int, error) {
	f, interval := d.frame, 0
	if len(d.interval) == 2 {
		interval = int(be.Uint16(d.interval))
	}
	rows, cols := (f.rows+7)/8, (f.cols+7)/8
	unitRows, unitCols := (rows+f.down-1)/f.down, (cols+f.across-1)/f.across
	next := func(table byte) int {
		if refining {
			return r.bits(1)
		}
		return r.difference(d.tables[table>>4&3])
	}
	values, last := make([]int, rows*cols), 0
	for unit := 0; unit < unitRows*unitCols && !r.failed; unit++ {
		if interval > 0 && unit > 0 && unit%interval == 0 {
			r.restart()
			last = 0
		}
		for block := range f.across * f.down {
			if refining {
				last = 0
			}
			last += next(components[1])
			if row, col := unit/unitCols*f.down+block/f.across, unit%unitCols*f.across+block%f.across; row < rows && col < cols {
				values[row*cols+col] = last
			}
		}
		for other := range slices.Chunk(components[2:], 2) {
			next(other[1])
		}
	}
	if r.failed {
		return nil, errBadCodes
	}
	return values, nil
}

// codeDC is the reverse of read, for a scan of one component with no restarts.
func codeDC(values []int, refining bool) []byte {
	var coded []byte
	pending, count := 0, 0
	put := func(value, size int) {
		pending, count = pending<<size|value&(1<<size-1), count+size
		for ; count >= 8; count -= 8 {
			coded = append(coded, byte(pending>>(count-8)))
		}
	}
	last := 0
	for _, v := range values {
		if refining {
			put(v, 1)
			continue
		}
		difference := v - last
		size := bits.Len(uint(max(difference, -difference)))
		if difference < 0 {
			difference--
		}
		put(size, 5)
		put(difference, size)
		last = v
	}
	put(-1, 7)
	return bytes.ReplaceAll(coded, []byte{0xff}, []byte{0xff, 0})
}

// bitReader reads coded data, in which a 0 follows each byte 0xff.
type bitReader struct {
	data    []byte
	current byte
	left    int // of the bits of current
	failed  bool
}

func (r *bitReader) bits(n int) int {
	value := 0
	for range n {
		if r.left == 0 {
			if len(r.data) == 0 || r.data[0] == 0xff && !bytes.HasPrefix(r.data[1:], []byte{0}) {
				r.failed = true
				return 0
			}
			if r.current, r.data, r.left = r.data[0], r.data[1:], 8; r.current == 0xff {
				r.data = r.data[1:]
			}
		}
		r.left--
		value = value<<1 | int(r.current>>r.left&1)
	}
	return value
}

// restart skips the rest of the byte, and the marker after it.
func (r *bitReader) restart() {
	rest := r.data
	for len(rest) > 0 && rest[0] == 0xff {
		rest = rest[1:]
	}
	if len(rest) == 0 || len(rest) == len(r.data) || rest[0]&^7 != jpegRestart {
		r.failed = true
		return
	}
	r.data, r.left = rest[1:], 0
}

// difference reads the Huffman code of a size, and then a number of that size.
func (r *bitReader) difference(table []byte) int {
	const lengths = 16
	code, first, symbols := 0, 0, table[min(lengths, len(table)):]
	for _, count := range table[:min(lengths, len(table))] {
		code = code<<1 | r.bits(1)
		if code-first < int(count) {
			size := int(symbols[code-first] & 15)
			value := r.bits(size)
			if size > 0 && value < 1<<(size-1) {
				value -= 1<<size - 1
			}
			return value
		}
		first, symbols = (first+int(count))<<1, symbols[count:]
	}
	r.failed = true
	return 0
}
