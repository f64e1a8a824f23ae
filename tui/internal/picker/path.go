package picker

import (
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const separator = string(filepath.Separator)

var escaped = regexp.MustCompile(`\\(.)`)

// unwrap undoes what terminals and file managers do to a path that is dropped
// or copied: quotes, backslashes or a file: address.
func unwrap(pasted string) string {
	s := strings.TrimSpace(pasted)
	if last := len(s) - 1; last > 0 && s[0] == s[last] && (s[0] == '\'' || s[0] == '"') {
		return strings.ReplaceAll(s[1:last], `'\''`, "'")
	}
	if address, err := url.Parse(s); err == nil && address.Scheme == "file" && address.Path != "" {
		return address.Path
	}
	if _, err := os.Lstat(s); err != nil && separator == "/" {
		return escaped.ReplaceAllString(s, "$1")
	}
	return s
}

func isRooted(path string) bool {
	return filepath.IsAbs(path) || strings.HasPrefix(path, "~/")
}

// resolve returns the absolute form of a path typed in folder.
func resolve(folder, typed string) string {
	if rest, ok := strings.CutPrefix(typed+"/", "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(folder, typed)
}

// fromHere shortens a path under the working folder, for labels and printed commands.
func fromHere(path string) string {
	here, _ := os.Getwd() // on failure Rel fails too
	relative, err := filepath.Rel(here, path)
	switch {
	case err != nil || !filepath.IsLocal(relative):
		return path
	case strings.HasPrefix(relative, "-"): // or a command would take it for a flag
		return "." + separator + relative
	}
	return relative
}

// fromHome spells a folder for display, with ~ and a final separator.
func fromHome(folder string) string {
	folder = strings.TrimSuffix(folder, separator) + separator
	if home, err := os.UserHomeDir(); err == nil {
		if rest, ok := strings.CutPrefix(folder, home+separator); ok {
			return "~" + separator + rest
		}
	}
	return folder
}
