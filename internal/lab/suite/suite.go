// Package suite reads lists of problems. A suite is a text file with one problem
// to a line, in the words of saddle run, with comments and globs.
package suite

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
)

// Suite is a list of problems, with different names.
type Suite struct {
	Name    string // as it was opened
	Entries []Entry
}

// Entry is one problem. Its files have not been read, and may not exist.
type Entry struct {
	Name  string   // the line's label, or else its words
	Words []string // as written, with globs expanded and paths from the suite's folder
	Spec  problem.Spec

	limits []func(*lab.Goal)
}

// Goal returns a goal with the changes that the entry's line makes to it.
func (e Entry) Goal(goal lab.Goal) lab.Goal {
	for _, set := range e.limits {
		set(&goal)
	}
	return goal
}

//go:embed builtin
var builtIn embed.FS

// BuiltIn names the suites of generated samples.
var BuiltIn = []string{"paper", "imaging", "tables"}

// Open reads a built-in suite or a file. A file with a built-in name is ./NAME.
func Open(name string) (Suite, error) {
	if slices.Contains(BuiltIn, name) {
		in, err := builtIn.Open("builtin/" + name + ".txt")
		if err != nil {
			return Suite{}, err
		}
		return Parse(name, "", in)
	}
	in, err := os.Open(name)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return Suite{}, fmt.Errorf("cannot read the suite %s: %w; give a text file, or one of %s",
			safetext.Shell(name), pathErr.Err, strings.Join(BuiltIn, ", "))
	}
	defer func() { _ = in.Close() }()
	return Parse(name, filepath.Dir(name), in)
}

// Paths returns every file that the suite and its problems read.
func (s Suite) Paths() []string {
	var paths []string
	if !slices.Contains(BuiltIn, s.Name) {
		paths = append(paths, s.Name)
	}
	for _, e := range s.Entries {
		paths = append(paths, e.Spec.Paths()...)
	}
	return paths
}
