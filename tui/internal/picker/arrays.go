package picker

import (
	"path/filepath"

	"github.com/saddle/saddle/internal/files/format"
)

// listArrays returns a way out and then the arrays of a file that holds several,
// so that it opens as a folder does. Of any other file it returns nothing, and
// leaves its faults for the reader to report.
func listArrays(path string) []*entry {
	if checkFile(path) != nil {
		return nil
	}
	arrays, _ := format.ListArrays(path)
	if len(arrays) < 2 {
		return nil
	}
	entries := []*entry{newEntry(parentName, true)}
	for _, a := range arrays {
		if a.Name != "" {
			e := newEntry(a.Name, false)
			e.size = a.Size
			entries = append(entries, e)
		}
	}
	return entries
}

// openArrays shows a file's arrays with one highlighted, and reports whether it has several.
func (m *Model) openArrays(path, highlight string) bool {
	entries := listArrays(path)
	if entries == nil {
		return false
	}
	m.folder, m.file = filepath.Dir(path), filepath.Base(path)
	m.show(entries, highlight)
	return true
}

// followName shows the arrays of the file in a typed FILE:NAME, filtered by the name.
func (m *Model) followName(text string) bool {
	path := resolve(m.folder, text)
	file, name := format.SplitName(path)
	if file == path || !m.openArrays(file, "") {
		return false
	}
	m.setText(name)
	return true
}
