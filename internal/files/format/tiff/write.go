package tiff

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// Write saves values as uncompressed 32-bit floats, which ImageJ, MATLAB and
// Python all read. They fill one or more pages of rows×cols×samples.
func Write(w io.Writer, values []float64, rows, cols, samples int) error {
	const headerBytes = 8
	page := rows * cols * samples
	if page < 1 || len(values) == 0 || len(values)%page != 0 {
		return fmt.Errorf("%d values do not fill pages of %d×%d×%d", len(values), rows, cols, samples)
	}
	if len(values) > math.MaxInt32/4 {
		return errors.New("a TIFF of over 2 GiB cannot be written; save it as .npy")
	}
	if at := slices.IndexFunc(values, func(v float64) bool { return math.Abs(v) > math.MaxFloat32 && !math.IsInf(v, 0) }); at >= 0 {
		return fmt.Errorf("%g is too large for a TIFF's 32-bit floats; save it as .npy or .mat", values[at])
	}
	le := binary.LittleEndian
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	at := headerBytes + 4*len(values)
	_, _ = out.Write(le.AppendUint32([]byte("II*\x00"), uint32(at)))
	for _, v := range values {
		_, _ = out.Write(le.AppendUint32(out.AvailableBuffer(), math.Float32bits(float32(v))))
	}
	for start := 0; start < len(values); start += page {
		directory := floatDirectory(at, headerBytes+4*start, rows, cols, samples, start+page < len(values))
		_, _ = out.Write(directory)
		at += len(directory)
	}
	return out.Flush()
}

// floatDirectory describes a page of one strip. It will lie at the offset at, and
// ends with the lists of values that do not fit in their entries.
func floatDirectory(at, strip, rows, cols, samples int, more bool) []byte {
	const entryBytes = 12
	photometric := BlackIsZero
	if samples == 3 {
		photometric = RGB
	}
	entries := []struct{ tag, kind, count, value int }{
		{tagWidth, typeLong, 1, cols}, {tagHeight, typeLong, 1, rows}, {tagBits, typeShort, samples, 32},
		{tagCompression, typeShort, 1, uncompressed}, {tagPhotometric, typeShort, 1, photometric},
		{tagStripOffsets, typeLong, 1, strip}, {tagSamples, typeShort, 1, samples}, {tagRowsPerStrip, typeLong, 1, rows},
		{tagStripBytes, typeLong, 1, 4 * rows * cols * samples}, {tagPlanar, typeShort, 1, 1}, {tagSampleFormat, typeShort, samples, Float},
	}
	le := binary.LittleEndian
	data, listsAt := le.AppendUint16(nil, uint16(len(entries))), at+2+entryBytes*len(entries)+4
	var lists []byte
	for _, e := range entries {
		field := e.value
		if e.count > 1 {
			field = listsAt + len(lists)
			lists = append(lists, slices.Repeat(le.AppendUint16(nil, uint16(e.value)), e.count)...)
		}
		data = le.AppendUint16(le.AppendUint16(data, uint16(e.tag)), uint16(e.kind))
		data = le.AppendUint32(le.AppendUint32(data, uint32(e.count)), uint32(field))
	}
	next := 0
	if more {
		next = listsAt + len(lists)
	}
	return append(le.AppendUint32(data, uint32(next)), lists...)
}
