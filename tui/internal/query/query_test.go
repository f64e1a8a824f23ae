package query

import (
	"image"
	"image/color"
	"io"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/graphics"
)

// listener is a model that takes answers, and keeps the other keys up to a Q.
type listener struct {
	Answers
	keys string
}

func (l *listener) Init() tea.Cmd { return nil }
func (l *listener) View() string  { return "" }

func (l *listener) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if key, ok := msg.(tea.KeyMsg); !l.Take(msg) && ok {
		if l.keys += key.String(); strings.HasSuffix(l.keys, "Q") {
			return l, tea.Quit
		}
	}
	return l, nil
}

// listen passes the pieces through Bubble Tea's own reader, in a read each.
func listen(t *testing.T, pieces ...string) *listener {
	t.Helper()
	var readers []io.Reader
	for _, piece := range append(pieces, "Q") {
		readers = append(readers, strings.NewReader(piece))
	}
	l := &listener{Answers: Answers{Window: image.Pt(120, 36)}}
	l.Input = NewInput(io.MultiReader(readers...))
	if _, err := tea.NewProgram(l, tea.WithInput(l.Input), tea.WithoutRenderer(), tea.WithoutSignalHandler()).Run(); err != nil {
		t.Fatal(err)
	}
	return l
}

func TestTheAnswersChooseTheProtocol(t *testing.T) {
	for _, c := range []struct {
		name, answer string
		protocol     graphics.Protocol
		cell         image.Point
	}{
		{"xterm 379", "\x1b[?1;0;256S\x1b[?63;1;2;4;6;9;15;16;22;28c\x1b[?2;0;1080;684S", graphics.Sixel, image.Pt(9, 19)},
		{"kitty 0.26", "\x1b_Gi=31;OK\x1b\\\x1b[?62;c\x1b[6;18;9t\x1b[4;648;1080t", graphics.Kitty, image.Pt(9, 18)},
		{"both", "\x1b_Gi=31;OK\x1b\\\x1b[?65;4c\x1b[4;720;1200t", graphics.Kitty, image.Pt(10, 20)},
		{"a refusal", "\x1b_Gi=31;ENOTSUPPORTED:not here\x1b\\\x1b[?4;2c\x1b[6;18;9t", "", image.Pt(9, 18)},
		{"sixel of no known size", "\x1b[?62;4c\x1b[6;999999;999999t", "", image.Pt(8, 16)},
		{"nonsense", "\x1b[?c\x1b[?S\x1b[;;t", "", image.Pt(8, 16)},
	} {
		l := listen(t, "a"+c.answer+"b")
		if got := l.Terminal(""); got.Protocol != c.protocol || got.Cell != c.cell || l.keys != "abQ" {
			t.Errorf("%s: got %+v and the keys %q", c.name, got, l.keys)
		}
		if got := l.Terminal(graphics.Sixel).Protocol; got != graphics.Sixel {
			t.Errorf("%s: forcing sixel gave %q", c.name, got)
		}
	}
}

func TestTheBackgroundMayComeInPieces(t *testing.T) {
	for _, pieces := range [][]string{
		{"\x1b]11;rgb:ffff/8080/0000\a"}, {"\x1b]1", "1;rgb:ff", "ff/8080/0000", "\x1b\\"}, {"\x1b", "]11;rgb:ff/80/00\a"},
	} {
		l := listen(t, pieces...)
		if l.Background == nil || color.RGBAModel.Convert(l.Background) != (color.RGBA{255, 128, 0, 255}) || strings.TrimPrefix(l.keys, "esc") != "Q" {
			t.Errorf("%q: got %v and the keys %q", pieces, l.Background, l.keys)
		}
	}
	if l := listen(t, "\x1b]", "x"); l.keys != "xQ" {
		t.Errorf("alt+] swallowed a key: %q", l.keys)
	}
}

func TestAReplyOutlivesBubbleTeasBuffer(t *testing.T) {
	type unknownSequence []byte
	in := NewInput(io.MultiReader(strings.NewReader("\x1b[6;18"), strings.NewReader(";9t"), strings.NewReader("0123456789")))
	buffer := make([]byte, 10)
	for range 3 {
		_, _ = in.Read(buffer)
	}
	a := Answers{Input: in}
	if !a.Take(unknownSequence(buffer)) || a.Terminal("").Cell != image.Pt(9, 18) {
		t.Errorf("got %+v", a.Terminal(""))
	}
}

func TestTheWindowsOwnPixelsWinOverTheLargestSixel(t *testing.T) {
	l := listen(t, "\x1b[?63;4c\x1b[?2;0;1000;1000S")
	if l.DriverSize = image.Pt(120*18, 36*38); l.Terminal("").Cell != image.Pt(18, 38) {
		t.Errorf("got %+v", l.Terminal(""))
	}
}

func TestAMultiplexerGetsOnlyTheSixelsThatItOffers(t *testing.T) {
	const tmux = "\x1b[6;18;9t\x1b[>84;0;0c"
	for _, c := range []struct {
		answer       string
		forced, want graphics.Protocol
	}{
		{tmux + "\x1b[?1;2c", graphics.Kitty, ""}, {tmux + "\x1b[?1;2c", graphics.Sixel, ""},
		{tmux + "\x1b[?1;2;4c", "", ""}, {tmux + "\x1b[?1;2;4c", graphics.Sixel, graphics.Sixel},
		{"\x1b[6;18;9t\x1b[?63;4c\x1b[>41;379;0c", "", graphics.Sixel},
	} {
		if got := listen(t, c.answer).Terminal(c.forced).Protocol; got != c.want {
			t.Errorf("%q, forced to %q: got %q", c.answer, c.forced, got)
		}
	}
}
