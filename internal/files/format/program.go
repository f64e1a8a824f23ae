package format

import (
	"errors"

	"github.com/saddle/saddle/internal/files/format/mps"
)

// ReadProgram reads a linear program from an MPS file.
func ReadProgram(path string) (*mps.Program, error) {
	p, notes, err := readFile(path, Options{}, (*source).program)
	if err == nil {
		p.Notes = notes
	}
	return p, err
}

func (s *source) program() (*mps.Program, error) {
	switch {
	case s.kind != mpsFile && s.kind != tableFile: // long comments can hide its start
		return nil, errors.New("this is not an MPS file; export the program as MPS, or type it as a formula on these arrays")
	case s.name != "":
		return nil, errors.New("an MPS file holds one program; leave out the colon and the name")
	}
	content, err := s.text()
	if err != nil {
		return nil, err
	}
	p, err := mps.Read(content)
	if err == nil {
		s.notes = p.Notes
	}
	return p, err
}
