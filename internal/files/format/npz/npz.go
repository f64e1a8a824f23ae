// Package npz reads the archives of numpy.savez and scipy.sparse.save_npz, and
// writes the former.
package npz

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/npy"
)

const suffix = ".npy"

// Detect reports whether head starts a ZIP archive whose first member is a .npy file.
func Detect(head []byte) bool {
	const nameLength, nameStart = 26, 30
	if len(head) < nameStart || !bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return false
	}
	end := nameStart + int(head[nameLength]) + int(head[nameLength+1])<<8
	return end <= len(head) && bytes.HasSuffix(head[:end], []byte(suffix))
}

// List returns the archive's arrays. A sparse matrix is one array.
func List(r io.ReaderAt, size int64) ([]array.Entry, error) {
	archive, err := zip.NewReader(r, size)
	switch {
	case errors.Is(err, zip.ErrFormat): // the directory comes last
		return nil, limits.ErrTruncated
	case err != nil:
		return nil, err
	case len(archive.File) > array.MaxEntries:
		return nil, array.ErrTooMany
	}
	var entries []array.Entry
	parts := members{}
	for _, file := range archive.File {
		if name, isArray := strings.CutSuffix(file.Name, suffix); isArray {
			m := member{file, size}
			e, err := m.entry(name)
			if err != nil {
				return nil, err
			}
			entries, parts[name] = append(entries, e), m
		}
	}
	if parts.isSparse() {
		e, err := parts.sparseEntry()
		if err != nil {
			return nil, err
		}
		return []array.Entry{e}, nil
	}
	return entries, nil
}

// member is one .npy file in an archive.
type member struct {
	file        *zip.File
	archiveSize int64
}

func (m member) open(read func(io.Reader) error) error {
	r, err := m.file.Open()
	if err == nil {
		err = read(bufio.NewReader(r))
		_ = r.Close() // nothing was written
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		return errors.New("its kind of compression cannot be read; save it with numpy.savez or numpy.savez_compressed")
	case corrupt, errors.Is(err, zip.ErrChecksum), errors.Is(err, zip.ErrFormat):
		return errors.New("the .npz archive is damaged; copy or save it again")
	}
	return err
}

func (m member) entry(name string) (array.Entry, error) {
	e := array.Entry{Name: name, Load: m.load}
	err := m.open(func(r io.Reader) error {
		h, err := npy.ReadHeader(r)
		if unusable, ok := errors.AsType[npy.UnusableError](err); ok {
			e.Other, err = unusable.What, nil
		}
		e.Shape, e.Complex = h.Shape, h.Complex
		return err
	})
	return e, err
}

func (m member) load() (a array.Array, err error) {
	var size int64 // unknown if compressed, since the directory's word is no proof
	if m.file.Method == zip.Store {
		size = m.archiveSize
	}
	err = m.open(func(r io.Reader) error {
		h, err := npy.ReadHeader(r)
		if err == nil {
			a, err = array.FromNPY(h, r, size)
		}
		return err
	})
	return a, err
}

// Write saves dense arrays uncompressed, as numpy.savez does.
func Write(w io.Writer, arrays []array.Named) error {
	archive := zip.NewWriter(w)
	date := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // so that equal arrays give equal files
	for _, a := range arrays {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: a.Name + suffix, Method: zip.Store, Modified: date})
		if err != nil {
			return err
		}
		if err := npy.Write(file, a.Shape, a.Values, a.Imag); err != nil {
			return err
		}
	}
	return archive.Close()
}
