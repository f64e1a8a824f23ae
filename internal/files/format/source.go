package format

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/saddle/saddle/internal/files/format/libsvm"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/mat"
	"github.com/saddle/saddle/internal/files/format/mps"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/npz"
	"github.com/saddle/saddle/internal/files/format/octave"
	"github.com/saddle/saddle/internal/files/format/picture"
	"github.com/saddle/saddle/internal/files/format/table"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
)

const headBytes = 1 << 12

type kind int

const (
	pictureFile kind = iota
	npyFile
	marketFile
	tableFile
	mpsFile
	matFile // this and those after it hold arrays by name
	npzFile
	octaveFile
	libsvmFile
)

// hasNames reports a kind that can hold several arrays.
func (k kind) hasNames() bool { return k >= matFile }

// source is an input of known kind, unzipped and, if it is text, in UTF-8.
type source struct {
	*bufio.Reader
	kind    kind
	size    int64     // on disk, or 0 where that says nothing of the content
	raw     io.Reader // the file itself
	options Options
	origin  Origin
	name    string      // of the array or column that is wanted, if any
	table   table.Table // once a table has been read
	notes   []string
}

// readFile runs read on the file at path, and puts its name on errors and notes.
func readFile[T Grid | Vector | Matrix | Array | Arrays | []Listed | *mps.Program](path string, o Options, read func(*source) (T, error)) (result T, notes []string, err error) {
	name := safetext.Terminal(path)
	if path == "" {
		name = `""`
	}
	defer func() {
		if err != nil {
			var zero T
			result, err = zero, fmt.Errorf("%s: %w", name, explain(err))
		}
	}()
	path, inner := SplitName(path)
	s, err := openKeptPipe(path)
	if s == nil && err == nil {
		var file *os.File
		if file, err = os.Open(path); err == nil {
			defer file.Close() //nolint:errcheck // nothing was written
			s, err = openSource(file)
		}
	}
	if err != nil {
		return result, nil, err
	}
	s.name, s.options, s.origin.ColumnMajor = inner, o, s.kind == matFile || s.kind == octaveFile
	result, err = read(s)
	for _, note := range s.notes {
		notes = append(notes, name+": "+note)
	}
	return result, notes, err
}

func openSource(file *os.File) (*source, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; give a file inside it")
	case info.Mode().IsRegular():
		return identify(file, info.Size())
	}
	return identify(file, 0)
}

func identify(r io.Reader, size int64) (*source, error) {
	s := &source{raw: r, size: size}
	head, err := s.switchTo(r)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		if r, err = gzip.NewReader(s.Reader); err == nil {
			s.size = 0
			head, err = s.switchTo(r)
		}
	}
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(head, []byte(npy.Magic)):
		s.kind = npyFile
	case mat.Detect(head):
		s.kind = matFile
	case npz.Detect(head):
		s.kind = npzFile
	case picture.Detect(head):
		s.kind = pictureFile
	default:
		if err := checkForeign(head); err != nil {
			return nil, err
		}
		return s, s.identifyText()
	}
	return s, nil
}

func (s *source) identifyText() error {
	head, err := s.switchTo(text.UTF8(s.Reader))
	switch {
	case err != nil:
		return err
	case text.IsBinary(head):
		return errors.New("this kind of file is not known; give PNG, JPEG, TIFF, BMP, GIF, WebP, PGM, PPM, .npy, .npz, .mat of version 5 to 7, CSV or Matrix Market")
	case picture.Detect(head): // a plain PGM that an editor saved with a byte-order mark
		s.kind = pictureFile
	case octave.Detect(head):
		s.kind = octaveFile
	case market.Detect(head):
		s.kind = marketFile
	case libsvm.Detect(head):
		s.kind = libsvmFile
	case mps.Detect(head):
		s.kind = mpsFile
	default:
		s.kind = tableFile
	}
	return nil
}

// text reads all that is left.
func (s *source) text() (string, error) {
	data, err := limits.ReadAll(s, s.size)
	if err != nil {
		return "", err
	}
	if err := limits.Memory(1, len(data)); err != nil {
		return "", err
	}
	return string(data), nil
}

// switchTo makes r the source's reader, and returns its first bytes.
func (s *source) switchTo(r io.Reader) ([]byte, error) {
	s.Reader = bufio.NewReaderSize(r, 1<<16)
	head, err := s.Peek(headBytes)
	if !errors.Is(err, io.EOF) {
		return head, err
	}
	if len(head) == 0 {
		return nil, errors.New("the file is empty; copy or save it again")
	}
	return head, nil
}

// explain rewords the errors of the file system and of gzip.
func explain(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w; check the name and the folder", fs.ErrNotExist)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%w; make the file readable", fs.ErrPermission)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return limits.ErrTruncated
	case corrupt, errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return errors.New("its gzip compression is damaged; copy or save it again")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
