package theme

import (
	"io"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/cancelreader"
	"golang.org/x/term"
)

// answerPatience is how long a terminal has to answer. Lip Gloss's own query
// waits five seconds for a silent one, and never asks under tmux.
const answerPatience = 600 * time.Millisecond

var (
	backgroundReport = regexp.MustCompile(`\]11;rgba?:([[:xdigit:]]{2})[^/]*/([[:xdigit:]]{2})[^/]*/([[:xdigit:]]{2})`)
	attributesReport = regexp.MustCompile(`\[\?[\d;]*c$`)
)

// AskLight asks a terminal whether its background is light. With no answer it reports false.
func AskLight(in, out *os.File) bool {
	if runtime.GOOS == "windows" || !term.IsTerminal(int(out.Fd())) {
		return false
	}
	cooked, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		return false
	}
	defer func() { _ = term.Restore(int(in.Fd()), cooked) }()
	reader, err := cancelreader.NewReader(in)
	if err != nil {
		return false
	}
	defer func() { _ = reader.Close() }()
	defer time.AfterFunc(answerPatience, func() { reader.Cancel() }).Stop()

	// Every terminal answers the second question, so one that ignores the first costs no wait.
	if _, err := out.WriteString(ansi.RequestBackgroundColor + ansi.RequestPrimaryDeviceAttributes); err != nil {
		return false
	}
	return readLight(reader)
}

// readLight reads a byte at a time, so as to leave the keys that follow the answers.
func readLight(r io.Reader) bool {
	var answer []byte
	for next := make([]byte, 1); !attributesReport.Match(answer) && len(answer) < 512; {
		if _, err := io.ReadFull(r, next); err != nil {
			break
		}
		answer = append(answer, next[0])
	}
	found := backgroundReport.FindSubmatch(answer)
	if found == nil {
		return false
	}
	var rgb [3]uint8
	for i := range rgb {
		v, _ := strconv.ParseUint(string(found[i+1]), 16, 8)
		rgb[i] = uint8(v)
	}
	return Luma(rgb[0], rgb[1], rgb[2]) >= 128
}

// Luma returns the brightness of a colour, from 0 to 255.
func Luma(r, g, b uint8) int { return (299*int(r) + 587*int(g) + 114*int(b)) / 1000 }
