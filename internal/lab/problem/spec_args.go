package problem

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format"
)

// Args returns the command-line arguments, unquoted, that ask for the spec.
func (s Spec) Args() []string {
	args := []string{s.Problem}
	for _, file := range s.Files {
		if strings.HasPrefix(file, "-") {
			file = "./" + file // or it would be read as a flag
		}
		args = append(args, file)
	}
	for _, flag := range Flags() {
		switch text := s.Set[flag.Key]; {
		case flag.Switch && text == "true":
			args = append(args, "--"+flag.Key)
		case flag.Repeated:
			for line := range strings.Lines(text) {
				args = append(args, "--"+flag.Key, strings.TrimSuffix(line, "\n"))
			}
		case !flag.Switch && text != "":
			args = append(args, "--"+flag.Key, text)
		}
	}
	return args
}

// Paths returns every file that the spec reads.
func (s Spec) Paths() []string {
	paths := s.Sources()
	for i, source := range paths {
		paths[i], _ = format.SplitName(source)
	}
	if s.file != nil {
		paths = slices.Insert(paths, 0, s.file.Path)
	}
	return paths
}

// Sources is Paths as the user gave them, with the NAME of any FILE:NAME.
func (s Spec) Sources() []string {
	sources := slices.Clone(s.Files)
	for _, flag := range allFlags() {
		if source := s.Set[flag.Key]; flag.Path && source != "" {
			sources = append(sources, source)
		}
	}
	named := s.lets()
	for _, name := range named.names() {
		if source := named.file(name); source != "" {
			sources = append(sources, source)
		}
	}
	return sources
}
