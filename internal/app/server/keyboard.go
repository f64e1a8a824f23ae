package server

import (
	"context"
	"io"
	"time"
)

// byteTime slows a flood of input to 20 kB a second; no typist notices.
const byteTime = 50 * time.Microsecond

// newKeyboard reads from the client until ctx ends, and calls idle if nothing
// comes for the time patience, unless that is 0.
func newKeyboard(ctx context.Context, client io.Reader, patience time.Duration, idle func()) io.Reader {
	reader, writer := io.Pipe()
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
			_, _ = writer.Write(buffer[:n]) // fails only once ctx has ended
			time.Sleep(time.Duration(n) * byteTime)
		}
	}()
	return reader
}
