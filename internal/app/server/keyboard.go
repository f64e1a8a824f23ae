package server

import (
	"context"
	"io"
	"regexp"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/lucasb-eyer/go-colorful"
)

const (
	// answerTime is how long a terminal has to tell its background colour.
	answerTime = 400 * time.Millisecond
	// byteTime slows a flood of input to 20 kB a second; no typist notices.
	byteTime = 50 * time.Microsecond
)

// answers matches a terminal's background colour, and its device attributes.
var answers = regexp.MustCompile(`\x1b\]11;([^\x07\x1b]*)(?:\x07|\x1b\\)|\x1b\[\?[0-9;]*c`)

// keyboard is a guest's input, without the terminal's answers: however late
// they come, they must not be taken for keys.
type keyboard struct {
	*io.PipeReader
	dark chan bool // the first answer
}

// newKeyboard reads from the client until ctx ends, and calls idle if nothing
// comes for the time patience, unless that is 0.
func newKeyboard(ctx context.Context, client io.Reader, patience time.Duration, idle func()) *keyboard {
	reader, writer := io.Pipe()
	k := &keyboard{PipeReader: reader, dark: make(chan bool, 1)}
	if patience == 0 {
		patience = 1<<63 - 1
	}
	timer := time.AfterFunc(patience, idle)
	context.AfterFunc(ctx, func() {
		timer.Stop()
		_ = writer.Close()
	})
	go func() {
		buffer := make([]byte, 4096)
		for {
			n, err := client.Read(buffer)
			if err != nil || !timer.Stop() {
				return
			}
			timer.Reset(patience)
			if keys := answers.ReplaceAllFunc(buffer[:n], k.take); len(keys) > 0 {
				_, _ = writer.Write(keys) // fails only once ctx has ended
			}
			time.Sleep(time.Duration(n) * byteTime)
		}
	}()
	return k
}

// take removes an answer from the input, and notes what it says.
func (k *keyboard) take(answer []byte) []byte {
	dark := true
	if background := ansi.XParseColor(string(answers.FindSubmatch(answer)[1])); background != nil {
		c, _ := colorful.MakeColor(background)
		_, _, lightness := c.Hsl()
		dark = lightness < 0.5
	}
	select {
	case k.dark <- dark:
	default:
	}
	return nil
}

// askIfDark asks for the terminal's background, and takes silence for dark.
// Nearly every terminal answers the second question, which ends the wait.
func (k *keyboard) askIfDark(terminal io.Writer) bool {
	_, _ = io.WriteString(terminal, ansi.RequestBackgroundColor+ansi.RequestPrimaryDeviceAttributes) // a failure is silence
	select {
	case dark := <-k.dark:
		return dark
	case <-time.After(answerTime):
		return true
	}
}
