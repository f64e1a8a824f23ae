// Package mat reads and writes MATLAB's .mat files of versions 5 to 7, which
// share one layout. Variables are read as a stream, so that one array of a large
// file costs only its own memory.
package mat

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
)

const (
	headerBytes = 128
	subsystemAt = 116 // the offset of MATLAB's private data is kept here
	versionAt   = 124
)

// Detect reports whether head starts a .mat file of version 5 or later.
func Detect(head []byte) bool {
	if len(head) < headerBytes {
		return bytes.HasPrefix(head, []byte("MATLAB 5.0 MAT-file"))
	}
	switch string(head[versionAt:headerBytes]) {
	case "\x00\x01IM", "\x01\x00MI", "\x00\x02IM", "\x02\x00MI":
		return true
	}
	return false
}

// List returns the file's arrays, with those inside structs and cells.
func List(r io.ReaderAt, size int64) ([]array.Entry, error) {
	var header [headerBytes]byte
	if _, err := r.ReadAt(header[:], 0); err != nil {
		return nil, cutShort(err)
	}
	var order binary.ByteOrder = binary.LittleEndian
	if header[versionAt+2] == 'M' {
		order = binary.BigEndian
	}
	if order.Uint16(header[versionAt:]) != 0x100 {
		return nil, errors.New("this .mat file is of version 7.3, which is HDF5 and cannot be read; in MATLAB, load it and save it again with save(name, '-v7')")
	}
	var entries []array.Entry
	budget := array.MaxEntries
	for at := int64(headerBytes); at < size; {
		var tag [tagBytes]byte
		if _, err := r.ReadAt(tag[:], at); err != nil {
			return nil, cutShort(err)
		}
		v := variable{r, order, at, int64(order.Uint32(tag[4:])), order.Uint32(tag[:]) == typeCompressed}
		if at += tagBytes + v.size; at > size {
			return nil, limits.ErrTruncated
		}
		if uint64(v.offset) == order.Uint64(header[subsystemAt:]) {
			continue
		}
		w := walker{budget: budget}
		if err := v.walk(&w); err != nil {
			return nil, err
		}
		for i, e := range w.entries {
			e.Load = func() (array.Array, error) { return v.load(i) }
			entries = append(entries, e)
		}
		budget = w.budget
	}
	return entries, nil
}

// variable is an element at the top of a file.
type variable struct {
	file         io.ReaderAt
	order        binary.ByteOrder
	offset, size int64
	compressed   bool
}

func (v variable) walk(w *walker) (err error) {
	const bestRatio = 1032 // of deflate
	defer func() {
		if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt ||
			errors.Is(err, zlib.ErrHeader) || errors.Is(err, zlib.ErrChecksum) || errors.Is(err, zlib.ErrDictionary) {
			err = errDamaged
		}
	}()
	s := &stream{r: bufio.NewReader(io.NewSectionReader(v.file, v.offset, tagBytes+v.size)), order: v.order, proven: v.size}
	if v.compressed {
		inflated, err := zlib.NewReader(io.NewSectionReader(v.file, v.offset+tagBytes, v.size))
		if err != nil {
			return cutShort(err)
		}
		s.r, s.proven = bufio.NewReader(inflated), bestRatio*v.size
	}
	if err := w.matrix(s, "", 0); err != nil || w.loaded == nil {
		return err
	}
	_, err = io.Copy(io.Discard, s.r) // so that zlib verifies its checksum
	return cutShort(err)
}

// load reads the variable's nth entry.
func (v variable) load(n int) (array.Array, error) {
	w := walker{budget: array.MaxEntries, wanted: n + 1}
	if err := v.walk(&w); err != nil {
		return array.Array{}, err
	}
	if w.loaded == nil { // the file has changed
		return array.Array{}, errDamaged
	}
	return *w.loaded, nil
}
