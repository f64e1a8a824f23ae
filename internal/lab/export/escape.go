package export

import (
	"regexp"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
)

var plainNumber = regexp.MustCompile(`^[-+]?[0-9.]+(e[-+]?[0-9]+)?$`)

// escapeCSV keeps a spreadsheet from taking text for a formula. That includes
// text after a semicolon, where some locales start a new field.
func escapeCSV(s string) string {
	if plainNumber.MatchString(s) {
		return s
	}
	fields := strings.Split(safetext.Terminal(s), ";")
	for i, field := range fields {
		if start := strings.TrimLeft(field, ` "`); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
			fields[i] = "'" + field
		}
	}
	return strings.Join(fields, ";")
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`,
	"<", `\<`, ">", `\>`, "&", `\&`, "~", `\~`, "$", `\$`, "#", `\#`, "@", `\@`,
)

func escapeMarkdown(s string) string { return markdownEscapes.Replace(safetext.Terminal(s)) }

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "|", `\textbar{}`, "<", `$<$`, ">", `$>$`,
	"[", "{[}", "]", "{]}", "*", "{*}", // after \\, these would be its options
	"--", "-{}-", "`", "{`}",
	"τ", `$\tau$`, "λ", `$\lambda$`, "γ", `$\gamma$`, "Φ", `$\Phi$`, "×", `$\times$`, "²", `$^2$`,
	"≤", `$\le$`, "≥", `$\ge$`, "±", `$\pm$`, "−", `$-$`, "–", "--", "…", `\dots{}`,
)

func escapeLaTeX(s string) string { return latexEscapes.Replace(safetext.Terminal(s)) }
