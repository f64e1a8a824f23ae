package picker

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
)

const parentName = ".."

type entry struct {
	name   string // on disk
	label  string // as shown and typed
	folded string // the label in lower case
	folder bool
	size   string // looked up when first drawn, since a folder may hold thousands
}

func newEntry(name string, folder bool) *entry {
	label := safetext.Terminal(name)
	return &entry{name: name, label: label, folded: strings.ToLower(label), folder: folder}
}

// list returns a folder's parent, then its folders, then its files.
func list(folder string) ([]*entry, error) {
	found, err := os.ReadDir(folder)
	if err != nil {
		return nil, cannotOpen(folder, err)
	}
	var folders, files []*entry
	for _, f := range found {
		if f.IsDir() || f.Type()&fs.ModeSymlink != 0 && isFolder(filepath.Join(folder, f.Name())) {
			folders = append(folders, newEntry(f.Name(), true))
		} else {
			files = append(files, newEntry(f.Name(), false))
		}
	}
	for _, group := range [][]*entry{folders, files} {
		slices.SortStableFunc(group, func(a, b *entry) int { return compareNames(a.folded, b.folded) })
	}
	if filepath.Dir(folder) == folder {
		return slices.Concat(folders, files), nil
	}
	return slices.Concat([]*entry{newEntry(parentName, true)}, folders, files), nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func cannotOpen(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot open %s: %w", filepath.Base(path), err)
}

// compareNames puts slice2 before slice10.
func compareNames(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		order := cmp.Compare(a[0], b[0])
		if len(restA) < len(a) && len(restB) < len(b) {
			x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
		} else {
			restA, restB = a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}

// filter returns the entries that hold text in any case: the one so named, then
// those that start with it, then the rest. Hidden names show once a dot is typed.
func filter(entries []*entry, text string) []*entry {
	folded := strings.ToLower(text)
	var exact, starting, others []*entry
	for _, e := range entries {
		switch {
		case e.label == text:
			exact = append(exact, e)
		case e.name == parentName && text != "":
		case e.name != parentName && e.name[0] == '.' && !strings.HasPrefix(text, "."):
		case strings.HasPrefix(e.folded, folded):
			starting = append(starting, e)
		case e.name[0] != '.' && strings.Contains(e.folded, folded):
			others = append(others, e)
		}
	}
	return slices.Concat(exact, starting, others)
}

// sharedStart is the longest text that starts every label that text starts.
func sharedStart(entries []*entry, text string) string {
	var shared []rune
	folded, found := strings.ToLower(text), false
	for _, e := range entries {
		if !strings.HasPrefix(e.folded, folded) || e.name == parentName {
			continue
		}
		label := []rune(e.label)
		if !found {
			shared, found = label, true
		}
		n := 0
		for n < min(len(shared), len(label)) && shared[n] == label[n] {
			n++
		}
		shared = shared[:n]
	}
	return string(shared)
}

func describeSize(path string) string {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "missing"
	case !info.Mode().IsRegular():
		return "special"
	case info.Size() < 1000:
		return fmt.Sprintf("%d B", info.Size())
	}
	size, units := float64(info.Size())/1000, "kMGTPE"
	for ; size >= 999.5; units = units[1:] {
		size /= 1000
	}
	if size < 9.95 {
		return fmt.Sprintf("%.1f %cB", size, units[0])
	}
	return fmt.Sprintf("%.0f %cB", size, units[0])
}
