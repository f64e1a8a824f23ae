package safetext

import (
	"regexp"
	"strings"
)

var plainNumber = regexp.MustCompile(`^[-+]?[0-9.]+(e[-+]?[0-9]+)?$`)

// Spreadsheet keeps a spreadsheet from taking a CSV field for a formula. That
// includes text after a semicolon, where some locales start a new field.
func Spreadsheet(s string) string {
	if plainNumber.MatchString(s) {
		return s
	}
	fields := strings.Split(Terminal(s), ";")
	for i, field := range fields {
		if start := strings.TrimLeft(field, ` "`); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
			fields[i] = "'" + field
		}
	}
	return strings.Join(fields, ";")
}
