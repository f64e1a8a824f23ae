package prefs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/safetext"
)

const (
	fileName = "state.json"
	maxBytes = 4 << 20
)

var errDamaged = errors.New("it is damaged")

// Store holds the preferences, and writes each change to its file if it has one.
// The zero value has none, and remembers only while the program runs.
type Store struct {
	OnChange func() // if set, is called after each change; it must not block

	mu    sync.Mutex
	path  string
	prefs Prefs
	err   error
}

// Open returns the store in a state folder; with "" it has no file. A file that
// is missing, damaged or of a later format counts as empty.
func Open(folder string) *Store {
	s := &Store{}
	if folder != "" {
		s.path = filepath.Join(folder, fileName)
		s.prefs, s.err = read(s.path)
	}
	if errors.Is(s.err, errDamaged) {
		s.err = fmt.Errorf("%s is damaged, so nothing was remembered; it will be kept as %s.damaged", safetext.Shell(s.path), fileName)
	} else if s.err != nil {
		s.err = fmt.Errorf("nothing was remembered from %s: %w", safetext.Shell(s.path), s.err)
	}
	return s
}

// Err says why Open could not use the file that is there, or returns nil.
func (s *Store) Err() error { return s.err }

// Get returns a copy of the preferences.
func (s *Store) Get() Prefs {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.prefs.clone()
}

// Change applies edit, and saves the result. The file is read again first, so
// that two explorers keep each other's changes; edit may thus be called twice,
// on separate copies. If saving fails the change still holds in memory, and the
// error is returned only once: later changes are not saved.
func (s *Store) Change(edit func(*Prefs)) error {
	if s.OnChange != nil {
		defer s.OnChange() // once the lock is free
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	edit(&s.prefs)
	s.prefs = s.prefs.clone()
	if s.path == "" {
		return nil
	}
	if err := update(s.path, edit); err != nil {
		s.path = ""
		return fmt.Errorf("settings and progress will not be remembered: %w", err)
	}
	return nil
}

func update(path string, edit func(*Prefs)) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	p, err := read(path)
	if errors.Is(err, errDamaged) { // it may hold a student's answers
		err = os.Rename(path, path+".damaged")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", safetext.Shell(path), err)
	}
	edit(&p)
	p.Format = Format
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(p)
	})
}

func read(path string) (Prefs, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Prefs{}, nil
	case err != nil:
		return Prefs{}, err
	case !info.Mode().IsRegular(): // reading a pipe would never end
		return Prefs{}, errors.New("it is not a plain file")
	case info.Size() > maxBytes:
		return Prefs{}, errDamaged
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return Prefs{}, err
	}
	var p Prefs
	// A value of the wrong type does not stop the decoding, so Format is still read.
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &p)
	switch {
	case p.Format > Format:
		return Prefs{}, fmt.Errorf("it has format %d, of a later saddle", p.Format)
	case err != nil || p.Format < 1:
		return Prefs{}, errDamaged
	}
	return p, nil
}
