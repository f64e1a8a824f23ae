package format

import (
	"bytes"
	"os"
	"sync"

	"github.com/saddle/saddle/internal/files/format/limits"
)

// keptPipes maps a pipe's name to the function that returns its contents.
var keptPipes sync.Map

// KeepPipe has every reading of path, if it is a pipe, give what the first gave.
// It is for a caller that will read its inputs again, as at another size.
func KeepPipe(path string) {
	if info, err := os.Stat(path); err != nil || info.Mode()&(os.ModeNamedPipe|os.ModeSocket) == 0 {
		return
	}
	keptPipes.LoadOrStore(path, sync.OnceValues(func() ([]byte, error) {
		pipe, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer pipe.Close() //nolint:errcheck // nothing was written
		return limits.ReadAll(pipe, 0)
	}))
}

// openKeptPipe returns nil and no error unless KeepPipe took path.
func openKeptPipe(path string) (*source, error) {
	contents, kept := keptPipes.Load(path)
	if !kept {
		return nil, nil
	}
	data, err := contents.(func() ([]byte, error))()
	if err != nil {
		return nil, err
	}
	return identify(bytes.NewReader(data), 0)
}
