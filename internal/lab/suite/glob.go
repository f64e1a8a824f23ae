package suite

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/problem"
)

// path returns the file that the argument names, if any, and the text before it.
func (a argument) path() (before, path string) {
	if setting, _ := flagNamed(a.key); a.key == "" || setting.Path {
		return "", a.value
	}
	name, value, _ := strings.Cut(a.value, "=")
	if _, err := strconv.ParseFloat(value, 64); a.key == problem.KeyLet && err != nil {
		return name + "=", value
	}
	return "", ""
}

// match is a line's arguments with a file in place of each glob.
type match struct {
	args []argument
	path string // that the first glob matched
}

// expand returns a match for each file of the line's glob. Several globs go in step.
func expand(args []argument, folder string) ([]match, error) {
	matches, first := []match{{args: args}}, ""
	for i, a := range args {
		before, pattern := a.path()
		paths := glob(folder, pattern)
		switch {
		case paths == nil: // as in a shell, it stands for itself
			continue
		case first == "":
			matches, first = nil, pattern
			for _, path := range paths {
				matches = append(matches, match{slices.Clone(args), path})
			}
		case len(paths) != len(matches):
			return nil, fmt.Errorf("%s matches %d files, but %s matches %d: a line's globs are paired in order",
				text.Quote(first), len(matches), text.Quote(pattern), len(paths))
		}
		for k, path := range paths {
			matches[k].args[i].value = before + path
		}
	}
	return matches, nil
}

// glob returns the files that match FILE or FILE:NAME, in order and spelt from
// folder. It leaves out hidden files, unless the pattern asks for them.
func glob(folder, pattern string) []string {
	if !strings.ContainsAny(pattern, "*?[") {
		return nil
	}
	name := ""
	if at := strings.LastIndex(pattern, ":"); at > strings.LastIndexAny(pattern, "*?]/") {
		pattern, name = pattern[:at], pattern[at:]
	}
	// The part before the first wildcard is a folder, in which no character is special.
	fixed, _ := filepath.Split(pattern[:strings.IndexAny(pattern+"*", "*?[")])
	root := fixed
	if !filepath.IsAbs(fixed) {
		root = filepath.Join(folder, fixed, ".")
	}
	found, _ := fs.Glob(os.DirFS(root), filepath.ToSlash(pattern[len(fixed):])) // a malformed pattern matches nothing
	var paths []string
	for _, path := range found {
		if !strings.HasPrefix(filepath.Base(path), ".") || strings.HasPrefix(filepath.Base(pattern), ".") {
			paths = append(paths, fixed+path+name)
		}
	}
	return paths
}
