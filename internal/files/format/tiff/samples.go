package tiff

import (
	"math"

	"github.com/saddle/saddle/internal/files/format/npy"
)

// Row fills dst with the bits of one sample of each pixel in row y.
func (p *Page) Row(dst []uint64, y, sample int) {
	down, across := p.blockCounts()
	first, stride := y/p.blockRows*across, p.blockSamples()
	if p.planes > 1 {
		first, sample = first+sample*down*across, 0
	}
	for i, block := range p.blocks[first:][:across] {
		row := block[y%p.blockRows*p.rowBytes():]
		part := dst[i*p.blockCols : min((i+1)*p.blockCols, p.Cols)]
		if p.Bits == 8 {
			for x := range part {
				part[x] = uint64(row[x*stride+sample])
			}
			continue
		}
		for x := range part {
			part[x] = p.sample(row, x*stride+sample)
		}
	}
}

// sample returns the nth sample of a row. Whole words are in the file's byte
// order, and other depths are packed from the highest bit down.
func (p *Page) sample(row []byte, n int) uint64 {
	switch p.Bits {
	case 8:
		return uint64(row[n])
	case 16:
		return uint64(p.dir.order.Uint16(row[2*n:]))
	case 32:
		return uint64(p.dir.order.Uint32(row[4*n:]))
	case 64:
		return p.dir.order.Uint64(row[8*n:])
	}
	var bits uint64
	end := (n + 1) * p.Bits
	for _, b := range row[n*p.Bits/8 : (end+7)/8] {
		bits = bits<<8 | uint64(b)
	}
	return bits >> (-end & 7) & (1<<p.Bits - 1)
}

func (p *Page) setSample(row []byte, n int, bits uint64) {
	switch p.Bits {
	case 8:
		row[n] = byte(bits)
	case 16:
		p.dir.order.PutUint16(row[2*n:], uint16(bits))
	case 32:
		p.dir.order.PutUint32(row[4*n:], uint32(bits))
	case 64:
		p.dir.order.PutUint64(row[8*n:], bits)
	}
}

// Value returns the number that a sample's bits stand for.
func (p *Page) Value(bits uint64) float64 {
	switch {
	case p.Format == Unsigned:
		return float64(bits)
	case p.Format == Signed:
		return float64(int64(bits<<(64-p.Bits)) >> (64 - p.Bits))
	case p.Bits == 16:
		return npy.Half(uint16(bits))
	case p.Bits == 32:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}
