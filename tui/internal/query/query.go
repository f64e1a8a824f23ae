// Package query asks a terminal for its background and its graphics. Nothing
// waits for the answers: they come among the keys, whenever they do.
package query

import (
	"cmp"
	"image"
	"image/color"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/graphics"
)

// The questions.
const (
	Background = ansi.RequestBackgroundColor
	// KittyProbe offers a picture of one pixel. tmux takes it for a title, so the title is saved and restored round it.
	KittyProbe = "\x1b[22;2t" + "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\" + "\x1b[23;2t"
	// Attributes asks for the number of sixel colours, the kind of terminal, and what it can do.
	Attributes = "\x1b[?1;1;0S" + ansi.RequestSecondaryDeviceAttributes + ansi.RequestPrimaryDeviceAttributes
	// Sizes asks for the pixels of a cell, of the window and of the largest sixel. xterm answers only the last.
	Sizes = "\x1b[16t\x1b[14t\x1b[?2;1;0S"
)

// Terminal says what a terminal is to be asked.
type Terminal struct {
	FollowBackground bool
	Graphics         graphics.Protocol  // "" is whatever it offers
	Multiplexed      bool               // it is known to be tmux or screen
	Input            *Input             // may be nil
	DriverSize       func() image.Point // its pixels; may be nil
	Direct           io.Writer          // reaches it if there is no graphics.Writer; may be nil
}

// Answers is what a terminal has said so far.
type Answers struct {
	Background  color.Color // nil if it has not said
	Window      image.Point // in cells; set it before asking for Sizes
	DriverSize  image.Point // the window's pixels according to the terminal's driver or SSH, or 0
	Input       *Input      // has the control sequences; if nil, they are taken from Bubble Tea's messages
	Multiplexed bool        // tmux or screen is answering, for itself

	kitty, sixel bool
	colors       int
	// A cell's pixels, as it follows from each answer to Sizes.
	cell, cellOfWindow, cellOfSixel image.Point

	inString bool // within an OSC or APC string
	text     string
}

// Take reports whether msg is part of an answer, and notes what it says.
func (a *Answers) Take(msg tea.Msg) bool {
	if key, ok := msg.(tea.KeyMsg); ok {
		return a.takeKey(key)
	}
	// Bubble Tea passes on a control sequence that it does not know as a private type of []byte.
	v := reflect.ValueOf(msg)
	if v.Kind() != reflect.Slice || v.Type().Elem().Kind() != reflect.Uint8 {
		return false
	}
	if a.Input != nil {
		for _, sequence := range a.Input.take() {
			a.takeControl(sequence)
		}
		return true
	}
	sequence, ok := strings.CutPrefix(string(v.Bytes()), "\x1b[")
	if ok && sequence != "" {
		a.takeControl(sequence)
	}
	return ok
}

const backgroundAnswer, kittyAnswer = "]11;", "_Gi=31;"

// takeKey gathers a string, which Bubble Tea reads as alt+] or alt+_, some text, and alt+\ or ctrl+g.
func (a *Answers) takeKey(key tea.KeyMsg) bool {
	name, text := key.String(), string(key.Runes)
	opens := func(s string) bool {
		return strings.HasPrefix(s, backgroundAnswer) || strings.HasPrefix(s, kittyAnswer)
	}
	switch joined := a.text + text; {
	case name == "alt+]" || name == "alt+_" || !key.Paste && opens(text): // a slow link may part the ESC from the rest
		a.inString, a.text = true, text
	case !a.inString:
		return false
	case name == "alt+\\" || name == "ctrl+g":
		a.inString = false
		if spec, ok := strings.CutPrefix(a.text, backgroundAnswer); ok {
			a.Background = ansi.XParseColor(spec)
		}
		a.kitty = a.kitty || a.text == kittyAnswer+"OK"
	case text != "" && len(joined) < 200 && (opens(joined) || strings.HasPrefix(backgroundAnswer, joined) || strings.HasPrefix(kittyAnswer, joined)):
		a.text = joined
	default:
		a.inString = false
		return false
	}
	return true
}

func (a *Answers) takeControl(sequence string) {
	var p []int
	for field := range strings.SplitSeq(strings.TrimLeft(sequence[:len(sequence)-1], "?>"), ";") {
		n, _ := strconv.Atoi(field)
		p = append(p, n)
	}
	switch final := sequence[len(sequence)-1]; {
	case final == 'c' && sequence[0] == '>':
		a.Multiplexed = a.Multiplexed || p[0] == 'T' || p[0] == 'S' // as tmux and screen name themselves
	case final == 'c':
		a.sixel = slices.Contains(p[1:], 4)
	case final == 't' && len(p) == 3 && p[0] == 6:
		a.cell = plausible(image.Pt(p[2], p[1]))
	case final == 't' && len(p) == 3 && p[0] == 4:
		a.cellOfWindow = a.cellOf(image.Pt(p[2], p[1]))
	case final == 'S' && len(p) == 3 && p[0] == 1 && p[1] == 0:
		a.colors = p[2]
	case final == 'S' && len(p) == 4 && p[0] == 2 && p[1] == 0:
		a.cellOfSixel = a.cellOf(image.Pt(p[2], p[3]))
	}
}

func (a *Answers) cellOf(pixels image.Point) image.Point {
	return plausible(image.Pt(pixels.X/max(a.Window.X, 1), pixels.Y/max(a.Window.Y, 1)))
}

// plausible returns cell, or 0 if no font has that size.
func plausible(cell image.Point) image.Point {
	if cell.X < 3 || cell.X > 100 || cell.Y < cell.X || cell.Y > 4*cell.X {
		return image.Point{}
	}
	return cell
}

// Terminal returns what to draw with: the forced protocol, or with "" the best that was offered.
func (a *Answers) Terminal(forced graphics.Protocol) graphics.Terminal {
	t := graphics.Terminal{
		Protocol: forced, Colors: max(cmp.Or(a.colors, 256), 2),
		Cell: cmp.Or(a.cell, a.cellOfWindow, a.cellOf(a.DriverSize), a.cellOfSixel),
	}
	switch {
	case a.Multiplexed && (forced != graphics.Sixel || !a.sixel): // it would drop the pixels, and leave blank panels
		t.Protocol = ""
	case forced != "":
	case a.kitty:
		t.Protocol = graphics.Kitty
	case a.sixel && t.Cell != image.Point{}: // without the size, a sixel could spill over the text
		t.Protocol = graphics.Sixel
	}
	t.Cell = cmp.Or(t.Cell, image.Pt(8, 16))
	return t
}
