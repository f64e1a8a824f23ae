package export

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/saddle/saddle/internal/files/safetext"
)

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`,
	"<", `\<`, ">", `\>`, "&", `\&`, "~", `\~`, "$", `\$`, "#", `\#`, "@", `\@`,
)

func escapeMarkdown(s string) string { return markdownEscapes.Replace(safetext.Terminal(s)) }

// latexText spells the characters that are special to LaTeX, or that its default fonts lack.
var latexText = map[rune]string{
	'\\': `$\backslash$`, '{': `$\{$`, '}': `$\}$`, '$': `{\char36}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\^{}`, '~': `\~{}`, '|': `$|$`, '<': `$<$`, '>': `$>$`, '`': "{`}", '"': `{''}`,
	'[': "{[}", ']': "{]}", '*': "{*}", // after \\, these would be its options
	'–': "{--}", '—': "{---}", '…': `\dots{}`, '\u00a0': "~", '‘': "{`}", '’': "'", '“': "{``}", '”': "{''}",
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
}

// latexMath and latexAccents list each character before its command.
var (
	latexMath = pairs(`α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda
		μ \mu µ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega
		Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega ℓ \ell
		★ \star × \times · \cdot ± \pm − - ≤ \le ≥ \ge ≈ \approx ≠ \ne ∞ \infty ‖ \| ∇ \nabla ∗ \ast → \to ° ^\circ ᵀ ^T ⁺ ^+ ⁻ ^-
		⁰ ^0 ¹ ^1 ² ^2 ³ ^3 ⁴ ^4 ⁵ ^5 ⁶ ^6 ⁷ ^7 ⁸ ^8 ⁹ ^9 ₀ _0 ₁ _1 ₂ _2 ₃ _3 ₄ _4 ₅ _5 ₆ _6 ₇ _7 ₈ _8 ₉ _9`)
	latexAccents = pairs("\u0300 ` \u0301 ' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 \" \u030a r \u030b H \u030c v \u0327 c")
)

func pairs(list string) map[rune]string {
	commands := map[rune]string{}
	for pair := range slices.Chunk(strings.Fields(list), 2) {
		commands[[]rune(pair[0])[0]] = pair[1]
	}
	return commands
}

// escapeLaTeX writes s in ASCII that compiles with no package. A character that
// has no such spelling becomes a question mark, as in figures.
func escapeLaTeX(s string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(safetext.Terminal(s)) {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case latexText[r] != "":
			out.WriteString(latexText[r])
		case latexMath[r] != "":
			out.WriteString("$" + latexMath[r] + "$")
		case r == '-' && previous == '-':
			out.WriteString("{}-")
		case r <= unicode.MaxASCII:
			out.WriteRune(r)
		case len(parts) == 2 && parts[0] <= unicode.MaxASCII && latexAccents[parts[1]] != "":
			out.WriteString(`\` + latexAccents[parts[1]] + "{" + string(parts[0]) + "}")
		default:
			out.WriteByte('?')
		}
		previous = r
	}
	return out.String()
}
