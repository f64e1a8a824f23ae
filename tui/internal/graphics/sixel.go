package graphics

import (
	"bytes"
	"fmt"
	"image"
	"strconv"

	"github.com/charmbracelet/x/ansi"
)

// sixelColors is the most that a picture uses. Its size grows with their number.
const sixelColors = 64

// encodeSixel returns img as a sixel sequence, after a clear margin and in at most so
// many colours. The encoder of x/ansi always takes 256, which not every terminal has.
func encodeSixel(img *image.RGBA, margin image.Point, colors int) []byte {
	width, height := margin.X+img.Rect.Dx(), margin.Y+img.Rect.Dy()
	palette, indices := quantize(img, min(colors, sixelColors))
	out := fmt.Appendf(nil, `"1;1;%d;%d`, width, height)
	percent := func(v uint8) int { return (int(v)*100 + 127) / 255 }
	for i, c := range palette {
		out = fmt.Appendf(out, "#%d;2;%d;%d;%d", i, percent(c[0]), percent(c[1]), percent(c[2]))
	}
	// A band is six rows. For each colour, a byte to a column has a bit for each row.
	band := make([]byte, len(palette)*width)
	for top := 0; top < height; top += 6 {
		clear(band)
		for y := max(top, margin.Y); y < min(top+6, height); y++ {
			for x, index := range indices[(y-margin.Y)*img.Rect.Dx():][:img.Rect.Dx()] {
				band[int(index)*width+margin.X+x] |= 1 << (y - top)
			}
		}
		for i := range palette {
			if columns := bytes.TrimRight(band[i*width:(i+1)*width], "\x00"); len(columns) > 0 {
				out = append(appendRuns(strconv.AppendInt(append(out, '#'), int64(i), 10), columns), '$')
			}
		}
		out = append(bytes.TrimSuffix(out, []byte{'$'}), '-') // to the next band
	}
	// With P2 = 1 the margin, and the rows of the last band under the picture, stay as they are.
	return []byte(ansi.SixelGraphics(0, 1, 0, out[:len(out)-1]))
}

func appendRuns(out, columns []byte) []byte {
	for len(columns) > 0 {
		n, glyph := 1, '?'+columns[0]
		for n < len(columns) && columns[n] == columns[0] {
			n++
		}
		if columns = columns[n:]; n > 3 {
			out, n = strconv.AppendInt(append(out, '!'), int64(n), 10), 1
		}
		for range n {
			out = append(out, glyph)
		}
	}
	return out
}
