// Package safetext keeps users' text, such as file names and labels, from
// acting as commands to the terminal or the shell that receives it.
package safetext

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Terminal returns s as one printable line. Control characters, marks that
// reorder text and bytes that are not UTF-8 become visible escapes such as \n
// and \x1b. Applying it twice changes nothing more.
func Terminal(s string) string {
	if isPlain(s) {
		return s
	}
	var out strings.Builder
	eachCharacter(s, func(character string) {
		if isPlain(character) {
			out.WriteString(character)
			return
		}
		quoted := strconv.QuoteToASCII(character)
		out.WriteString(quoted[1 : len(quoted)-1])
	})
	return out.String()
}

// Shell returns s as one word of a POSIX shell, quoted only if need be. The
// word is also safe on a terminal: control characters take the $'…' form.
func Shell(s string) string {
	switch {
	case !isPlain(s):
		return dollarQuoted(s)
	case s != "" && s[0] != '=' && !strings.ContainsFunc(s, needsQuotes): // zsh expands a leading =
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

func dollarQuoted(s string) string {
	var out strings.Builder
	out.WriteString("$'")
	eachCharacter(s, func(character string) {
		if isPlain(character) && !strings.ContainsAny(character, `'\!`) {
			out.WriteString(character)
			return
		}
		for _, b := range []byte(character) {
			fmt.Fprintf(&out, `\%03o`, b)
		}
	})
	out.WriteString("'")
	return out.String()
}

// eachCharacter visits each rune of s, and each stray byte, as it is spelt in s.
func eachCharacter(s string, visit func(string)) {
	for s != "" {
		_, size := utf8.DecodeRuneInString(s)
		visit(s[:size])
		s = s[size:]
	}
}

func isPlain(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsFunc(s, isControl)
}

func isControl(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func needsQuotes(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-+=:,./@%", r)
}
