package tui

import (
	"fmt"
	"image"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"golang.org/x/term"

	"github.com/saddle/saddle/tui/internal/graphics"
	"github.com/saddle/saddle/tui/internal/query"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Output returns the writer to give the explorer's [tea.Program] in place of the
// terminal's own, out. Through it the explorer asks the terminal for its background
// and its graphics, and sends pixels. Without it, pictures are drawn in character
// cells. Call it once, before the program starts.
func (m *Model) Output(out io.Writer) io.Writer {
	pixels := graphics.NewScreen()
	m.state.Theme.Pixels = pixels
	file, ok := out.(*os.File)
	if !ok {
		return pixels.Writer(out)
	}
	m.state.Terminal.DriverSize = func() image.Point { return query.DriverSize(file.Fd()) }
	return terminalFile{file, file, pixels.Writer(out)}
}

// Input returns the reader to give the explorer's [tea.Program] in place of the
// terminal's own, in. Through it the terminal's answers are read safely, while
// more input arrives. Call it once, before the program starts.
func (m *Model) Input(in io.Reader) io.Reader {
	input := query.NewInput(in)
	m.state.Terminal.Input = input
	if file, ok := in.(*os.File); ok {
		return terminalFile{file, input, file}
	}
	return input
}

// WindowPixelsMsg gives the explorer its window's size in pixels, as SSH reports
// it. Send it just before each [tea.WindowSizeMsg], with 0 if it is not known.
type WindowPixelsMsg struct{ Width, Height int }

// terminalFile keeps the descriptor by which Bubble Tea sets the terminal up and finds its size.
type terminalFile struct {
	file *os.File
	io.Reader
	io.Writer
}

func (t terminalFile) Fd() uintptr  { return t.file.Fd() }
func (t terminalFile) Name() string { return t.file.Name() }
func (t terminalFile) Close() error { return t.file.Close() }

// terminal returns what to ask the terminal, once the theme is settled.
func (o Options) terminal(th *theme.Theme) (query.Terminal, error) {
	// Bubble Tea reads a Windows console as key events, which would take the answers apart.
	deaf := o.Renderer == nil && runtime.GOOS == "windows"
	t := query.Terminal{FollowBackground: (o.Theme == "" || o.Theme == "auto") && !deaf, Multiplexed: o.multiplexed()}
	if o.Renderer == nil && term.IsTerminal(int(os.Stdout.Fd())) {
		t.Direct = os.Stdout
	}
	switch protocol := graphics.Protocol(o.Graphics); protocol {
	case graphics.Kitty, graphics.Sixel, graphics.Off:
		t.Graphics = protocol
	case "", "auto":
		if o.onConsole() {
			t.Graphics = graphics.Off
		}
	default:
		return t, fmt.Errorf("unknown graphics %q: use auto, kitty, sixel or off", o.Graphics)
	}
	// A multiplexer answers for itself, whether or not the terminal outside it has graphics.
	if th.ASCII || th.LowBandwidth || th.Depth == theme.NoColor || deaf || t.Multiplexed && t.Graphics != graphics.Sixel {
		t.Graphics = graphics.Off
	}
	return t, nil
}

func (o Options) theme() (*theme.Theme, error) {
	look := theme.Options{ASCII: o.ASCII, LowBandwidth: o.LowBandwidth}
	renderer := o.Renderer
	if renderer == nil {
		renderer = lipgloss.NewRenderer(os.Stdout)
		look.ASCII = o.ASCII || runtime.GOOS != "windows" && !UTF8Locale(os.Environ())
	}
	switch o.Theme {
	case "", "auto":
		look.Light = o.Renderer != nil && !renderer.HasDarkBackground()
	case "light":
		look.Light = true
	case "dark":
	default:
		return nil, fmt.Errorf("unknown theme %q: use auto, dark or light", o.Theme)
	}
	return theme.New(renderer, look), nil
}

func (o Options) term() string {
	if o.Term == "" && o.Renderer == nil {
		return os.Getenv("TERM")
	}
	return o.Term
}

// onConsole reports whether the terminal is a system console or a serial one, whose few glyphs include no braille.
func (o Options) onConsole() bool {
	name := o.term()
	return strings.HasPrefix(name, "linux") || strings.HasPrefix(name, "cons") || strings.HasPrefix(name, "vt1") || strings.HasPrefix(name, "vt2")
}

// multiplexed reports whether the terminal is known to be tmux or screen, whatever TERM was set to inside it.
func (o Options) multiplexed() bool {
	name := o.term()
	return strings.HasPrefix(name, "tmux") || strings.HasPrefix(name, "screen") || o.Renderer == nil && os.Getenv("TMUX")+os.Getenv("STY") != ""
}
