package server

import (
	"context"
	"io"
	"time"
)

// byteTime slows a flood of input to 20 kB a second; no typist notices.
const byteTime = 50 * time.Microsecond

// newKeyboard reads from the client until ctx ends, and calls idle each time
// that nothing comes for the time patience, unless that is 0.
func newKeyboard(ctx context.Context, client io.Reader, patience time.Duration, idle func()) io.Reader {
	reader, writer := io.Pipe()
	if patience == 0 {
		patience = 1<<63 - 1
	}
	timer := time.NewTicker(patience)
	go func() {
		defer timer.Stop()
		for ctx.Err() == nil {
			select {
			case <-timer.C:
				idle()
			case <-ctx.Done():
			}
		}
		_ = writer.Close()
	}()
	go func() {
		buffer := make([]byte, 4096)
		for {
			n, err := client.Read(buffer)
			if err != nil || ctx.Err() != nil {
				return
			}
			timer.Reset(patience)
			_, _ = writer.Write(buffer[:n]) // fails only once ctx has ended
			time.Sleep(time.Duration(n) * byteTime)
		}
	}()
	return reader
}
