package query

import (
	"io"
	"regexp"
	"sync"
)

// Input reads a terminal for Bubble Tea, and copies the control sequences that
// answer questions. Bubble Tea passes those on as slices of its read buffer, which
// its next read is already filling, so their bytes cannot be read there.
type Input struct {
	in      io.Reader
	pending []byte // the start of a sequence that the last read cut short

	mu      sync.Mutex
	replies []string
}

// NewInput returns the reader to give Bubble Tea in place of in.
func NewInput(in io.Reader) *Input { return &Input{in: in} }

var (
	reply      = regexp.MustCompile(`\x1b\[([?>]?[0-9;]{0,80}[ctS])`)
	replyStart = regexp.MustCompile(`\x1b(\[[?>]?[0-9;]{0,80})?$`)
)

func (i *Input) Read(p []byte) (int, error) {
	const kept = 32 // more than one round of questions brings
	n, err := i.in.Read(p)
	text := string(i.pending) + string(p[:n])
	i.pending = []byte(replyStart.FindString(text))
	i.mu.Lock()
	defer i.mu.Unlock()
	for _, match := range reply.FindAllStringSubmatch(text, -1) {
		i.replies = append(i.replies[max(len(i.replies)-kept, 0):], match[1])
	}
	return n, err
}

// take returns the replies since the last call, each without its ESC [.
func (i *Input) take() []string {
	i.mu.Lock()
	defer i.mu.Unlock()
	replies := i.replies
	i.replies = nil
	return replies
}
