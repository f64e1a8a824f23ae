package tiff

import (
	"bytes"
	"io"
	"iter"

	"golang.org/x/image/ccitt"
)

// A fax's white is the bit 0, whatever colour the page gives it.
var faxOptions = &ccitt.Options{Invert: true}

func (p *Page) faxReader(data []byte, rows int) (io.Reader, error) {
	const twoDimensional = 1
	switch {
	case p.Bits != 1 || p.Samples != 1:
		return nil, damaged("fax coding is for one bit to a pixel")
	case p.compression == faxGroup4:
		return ccitt.NewReader(bytes.NewReader(data), ccitt.MSB, ccitt.Group4, p.blockCols, rows, faxOptions), nil
	case p.dir.value(tagFaxOptions, 0)&twoDimensional != 0:
		return nil, UnsupportedError("two-dimensional Group 3 fax coding")
	}
	// ccitt does not expect the zeros that may pad a line, except after the last.
	// So each line is given to it as a picture of its own.
	var decoded bytes.Buffer
	for line := range faxLines(data) {
		if decoded.Len() == rows*p.rowBytes() {
			break
		}
		r := ccitt.NewReader(bytes.NewReader(line), ccitt.MSB, ccitt.Group3, p.blockCols, 1, faxOptions)
		if _, err := io.CopyN(&decoded, r, int64(p.rowBytes())); err != nil {
			return nil, p.explain(err)
		}
	}
	return &decoded, nil
}

// faxLines yields each line of Group 3, from the code that starts it. That code
// is eleven zeros and a one, and no run of other codes holds so many zeros.
func faxLines(data []byte) iter.Seq[[]byte] {
	const startZeros, startBits = 11, 12
	return func(yield func([]byte) bool) {
		var line []byte
		zeros, length := 0, 0
		for at := range 8 * len(data) {
			bit := data[at/8] >> (7 - at%8) & 1
			switch {
			case bit == 1 && zeros >= startZeros:
				if line != nil && !yield(line) {
					return
				}
				line, length = []byte{0, 0x10}, startBits
			case line != nil:
				if length%8 == 0 {
					line = append(line, 0)
				}
				line[length/8] |= bit << (7 - length%8)
				length++
			}
			if zeros++; bit == 1 {
				zeros = 0
			}
		}
		if line != nil {
			yield(line)
		}
	}
}
