package graphics

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/sixel"
)

// noise returns a picture of random pixels among so many colours.
func noise(w, h, colors int) *image.RGBA {
	random, m := rand.New(rand.NewPCG(1, 2)), image.NewRGBA(image.Rect(0, 0, w, h))
	for i := range w * h {
		v := uint8(random.IntN(colors) * 255 / max(colors-1, 1))
		m.SetRGBA(i%w, i/w, color.RGBA{v, 255 - v, v / 2, 255})
	}
	return m
}

func largestDifference(want *image.RGBA, got image.Image, offset image.Point) (worst int) {
	for y := range want.Rect.Dy() {
		for x := range want.Rect.Dx() {
			a, b := want.RGBAAt(x, y), color.RGBAModel.Convert(got.At(x+offset.X, y+offset.Y)).(color.RGBA)
			for _, d := range []int{int(a.R) - int(b.R), int(a.G) - int(b.G), int(a.B) - int(b.B), int(a.A) - int(b.A)} {
				worst = max(worst, d, -d)
			}
		}
	}
	return worst
}

func TestAnotherDecoderReadsTheSixels(t *testing.T) {
	// A sixel colour is in whole percent, and the palette tells 64 levels apart.
	for _, c := range []struct{ w, h, colors, registers, within int }{
		{1, 1, 1, 256, 2}, {50, 6, 1, 256, 2}, {33, 7, 2, 256, 2}, {2, 95, 16, 16, 2}, {70, 41, 256, 256, 8}, {70, 41, 256, 16, 16},
	} {
		want, margin := noise(c.w, c.h, c.colors), image.Pt(c.w%4, c.h%20)
		data := encodeSixel(want, margin, c.registers)
		// That decoder drops the sixels after a repeat, so spell the repeats out.
		data = regexp.MustCompile(`!\d+.`).ReplaceAllFunc(data, func(repeat []byte) []byte {
			r, _ := sixel.DecodeRepeat(repeat)
			return bytes.Repeat([]byte{r.Char}, r.Count)
		})
		got, err := new(sixel.Decoder).Decode(bytes.NewReader(data[bytes.IndexByte(data, 'q')+1 : len(data)-2]))
		if err != nil || got.Bounds().Max != want.Rect.Max.Add(margin) {
			t.Fatalf("%+v: got %v, %v", c, got, err)
		}
		if d, n := largestDifference(want, got, margin), len(regexp.MustCompile(`#\d+;2;`).FindAll(data, -1)); d > c.within || n > c.registers {
			t.Errorf("%+v: off by %d, in %d colours", c, d, n)
		}
	}
}

func TestKittyGetsThePixelsInChunks(t *testing.T) {
	want := noise(90, 70, 256)
	var b bytes.Buffer
	placeKitty(&b, 1, &encoded{data: encodeKitty(want, image.Pt(100, 80))})
	var text, more string
	for _, chunk := range regexp.MustCompile(`\x1b_G[^;]*m=(\d);([^\x1b]*)\x1b\\`).FindAllStringSubmatch(b.String(), -1) {
		if more, text = more+chunk[1], text+chunk[2]; len(chunk[2]) > 4096 {
			t.Errorf("a chunk has %d bytes", len(chunk[2]))
		}
	}
	got, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)))
	if err != nil || !regexp.MustCompile(`^1+0$`).MatchString(more) || largestDifference(want, got, image.Pt(5, 5)) > 0 {
		t.Errorf("the chunks %s gave another picture: %v", more, err)
	}
}

// link sends whole frames as Bubble Tea does.
type link struct {
	*Screen
	writer *Writer
	out    strings.Builder
	now    time.Time
	rate   float64
}

func newLink(p Protocol) *link {
	l := &link{Screen: NewScreen(), now: time.Now(), rate: 1e9}
	l.SetTerminal(Terminal{p, image.Pt(4, 8), 256})
	l.writer = l.Writer(&l.out)
	return l
}

func (l *link) write(text string) string {
	l.out.Reset()
	_, _ = l.writer.Write([]byte(text))
	return l.out.String()
}

// show sends a frame a second after the last, with a picture of 3×2 cells at column 1 of line 1.
func (l *link) show(colors int, edit func(string) string) (string, Placed) {
	l.BeginFrame()
	block := l.Mark(&Picture{Source: func(w, h int) *image.RGBA { return noise(w, h, colors) }, Cols: 3, Rows: 2, Cells: "abc\ndef"})
	l.now = l.now.Add(time.Second)
	placed := l.Place(edit("top\n|"+strings.ReplaceAll(block, "\n", "|\n|")+"|\nend"), Allowance{Now: l.now, PerSecond: l.rate})
	return l.write(ansi.CursorHomePosition + placed.Frame), placed
}

func unchanged(frame string) string { return frame }

func TestAPictureIsSentOnceAndLeavesNothingBehind(t *testing.T) {
	for protocol, signs := range map[Protocol]struct{ drawn, removed string }{
		Kitty: {"\x1b[2;2H\x1b_Ga=T", "\x1b_Ga=d,d=I,i=2"}, Sixel: {"\x1b[2;2H\x1bP", "\x1b[2;2H   \x1b[3;2H   "},
	} {
		for name, leave := range map[string]func(*link) string{
			"another screen": func(l *link) string { out, _ := l.show(9, func(string) string { return "other" }); return out },
			"a dialog": func(l *link) string {
				out, _ := l.show(9, func(frame string) string { return strings.Replace(frame, "ef", "XX", 1) })
				if !strings.Contains(out, "|abc|\n|dXX|") {
					t.Errorf("%s: the cells are not back: %q", protocol, out)
				}
				return out
			},
			"clearing": func(l *link) string { return l.write(ansi.EraseEntireScreen) },
			"quitting": func(l *link) string { return l.write(ansi.ResetModeAltScreenSaveCursor) },
		} {
			l := newLink(protocol)
			for i, colors := range []int{5, 5, 9} {
				out, _ := l.show(colors, unchanged)
				if strings.Contains(out, signs.drawn) != (i != 1) || !strings.Contains(out, "|\x1b[3C|\n|\x1b[3C|") || strings.Contains(out, markStart) {
					t.Fatalf("%s, frame %d: %q", protocol, i, out)
				}
			}
			if out := leave(l); !strings.Contains(out, signs.removed) || strings.Contains(out, signs.drawn) {
				t.Errorf("%s, %s: %q", protocol, name, out)
			}
			if out, _ := l.show(9, unchanged); !strings.Contains(out, signs.drawn) {
				t.Errorf("%s: the picture did not come back after %s", protocol, name)
			}
		}
	}
}

func TestALivePictureTakesTwoIDsInTurn(t *testing.T) {
	l := newLink(Kitty)
	for i := range 20 {
		if out, _ := l.show(2+i, unchanged); !strings.Contains(out, fmt.Sprintf("a=T,f=100,i=%d,", 1+i%2)) {
			t.Fatalf("frame %d: %q", i, out)
		}
	}
}

func TestAChangingPictureWaitsForTheLink(t *testing.T) {
	l := newLink(Sixel)
	l.rate = 1
	l.show(5, unchanged)
	if out, placed := l.show(9, unchanged); strings.Contains(out, "\x1bP") || !placed.Behind {
		t.Errorf("over the budget it sent %q", out)
	}
	if out, placed := l.show(9, unchanged); !strings.Contains(out, "\x1bP") || placed.Behind {
		t.Errorf("it never caught up: %q", out)
	}
}

// BenchmarkEncode times the worst picture, noise, at the size of a pane in a window of 120×36.
func BenchmarkEncode(b *testing.B) {
	m := noise(300, 300, 256)
	b.Run("kitty", func(b *testing.B) {
		for b.Loop() {
			encodeKitty(m, m.Rect.Max)
		}
	})
	b.Run("sixel", func(b *testing.B) {
		for b.Loop() {
			encodeSixel(m, image.Point{}, 256)
		}
	})
}
