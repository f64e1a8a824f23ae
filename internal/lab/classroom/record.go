package classroom

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/safetext"
)

const (
	recordName, tableName = "class.json", "class.csv"
	// restTime lets the changes of a busy class gather between two writes.
	restTime = 100 * time.Millisecond
	// retryTime is the wait after a write that failed.
	retryTime = 5 * time.Second
)

// record keeps a room in a folder, off the goroutines that change the room.
type record struct {
	folder   string
	snapshot func() savedClass
	report   func(error)
	pending  chan struct{}

	mu      sync.Mutex        // held while writing
	written map[string][]byte // by file name
	failing bool
}

// Record restores the class that a folder holds, and keeps it there until stop
// is called. It must come before any student. A write that fails is reported,
// and tried again.
func (r *Room[S]) Record(folder string, report func(error)) (stop func() error, err error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("cannot keep a record (%w); give another folder", err)
	}
	unlock, err := atomicfile.Lock(filepath.Join(folder, recordName))
	if err != nil {
		return nil, err
	}
	rec := &record{folder: folder, snapshot: r.saved, report: report, pending: make(chan struct{}, 1), written: map[string][]byte{}}
	if err = r.open(rec); err == nil {
		err = rec.write()
	}
	if err != nil {
		unlock()
		return nil, err
	}
	done := make(chan struct{})
	var writer sync.WaitGroup
	writer.Go(func() { rec.follow(done) })
	return sync.OnceValue(func() error {
		defer unlock()
		close(done)
		writer.Wait()
		clear(rec.written) // in case someone has removed a file
		return rec.write()
	}), nil
}

// open reads the record, if there is one. One that cannot be used is left as it is.
func (r *Room[S]) open(rec *record) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.record = rec
	path, table := filepath.Join(rec.folder, recordName), filepath.Join(rec.folder, tableName)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Lstat(table); err == nil {
			return fmt.Errorf("%s is not from a record, and would be replaced; move it, or give another folder", safetext.Shell(table))
		}
		return nil
	}
	var data []byte
	if err == nil && !info.Mode().IsRegular() { // reading a pipe would never end
		err = errors.New("it is not a plain file")
	}
	if err == nil {
		data, err = os.ReadFile(path)
	}
	if err == nil {
		err = r.restore(data)
	}
	if err != nil {
		return fmt.Errorf("cannot go on with the record %s: %w; move it, or give another folder", safetext.Shell(path), err)
	}
	return nil
}

// changed asks for a write. It may be called on nil.
func (rec *record) changed() {
	if rec != nil {
		select {
		case rec.pending <- struct{}{}:
		default:
		}
	}
}

func (rec *record) follow(done <-chan struct{}) {
	for {
		select {
		case <-rec.pending:
		case <-done:
			return
		}
		rest := restTime
		if !rec.flush() {
			rest = retryTime
		}
		select {
		case <-time.After(rest):
		case <-done:
			return
		}
	}
}

// flush writes now. Of several failures in a row it reports the first.
func (rec *record) flush() (ok bool) {
	err := rec.write()
	rec.mu.Lock()
	defer rec.mu.Unlock()
	if err != nil && !rec.failing {
		rec.report(fmt.Errorf("the record is not being saved, and will be tried again: %w", err))
	}
	if rec.failing = err != nil; rec.failing {
		rec.changed()
	}
	return !rec.failing
}

// write replaces each file that differs, whole or not at all.
func (rec *record) write() error {
	rec.mu.Lock()
	defer rec.mu.Unlock()
	class := rec.snapshot()
	if err := rec.replace(recordName, class.writeJSON); err != nil {
		return err
	}
	return rec.replace(tableName, class.writeCSV)
}

func (rec *record) replace(name string, encode func(io.Writer) error) error {
	var data bytes.Buffer
	if err := encode(&data); err != nil || bytes.Equal(data.Bytes(), rec.written[name]) {
		return err
	}
	err := atomicfile.Write(filepath.Join(rec.folder, name), func(w io.Writer) error {
		_, err := w.Write(data.Bytes())
		return err
	})
	if err == nil {
		rec.written[name] = data.Bytes()
	}
	return err
}
