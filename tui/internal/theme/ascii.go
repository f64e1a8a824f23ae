package theme

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Text returns s as the terminal can show it. In ASCII mode symbols are spelt
// out, so τ becomes tau and M₂⁻¹ becomes M2^-1; the width may change. Escape
// sequences pass through.
func (t *Theme) Text(s string) string {
	if !t.ASCII || !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return s
	}
	var b strings.Builder
	raised, afterName := false, false
	for _, r := range strings.ReplaceAll(s, " · ", " - ") {
		up, isRaised := superscripts[r]
		word := up
		switch {
		case !isRaised:
			word = spell(r)
		case !raised && r != '⁺' && r != 'ᵀ':
			b.WriteByte('^')
		}
		if afterName && unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) {
			b.WriteByte(' ') // τA is "tau A", not "tauA"
		}
		b.WriteString(word)
		raised, afterName = isRaised, len(word) > 1 && unicode.Is(unicode.Greek, r)
	}
	return b.String()
}

// Glyph returns the character that stands for r in one cell of a drawing.
func (t *Theme) Glyph(r rune) rune {
	if !t.ASCII || r < utf8.RuneSelf {
		return r
	}
	return PlainGlyph(r)
}

// PlainGlyph returns the ASCII character that stands for r.
func PlainGlyph(r rune) rune {
	if s := spell(r); s != "" {
		return rune(s[0])
	}
	return ' '
}

func spell(r rune) string {
	if r < utf8.RuneSelf {
		return string(r)
	}
	if s, ok := spellings[r]; ok {
		return s
	}
	switch {
	case r >= '─' && r <= '╿':
		return "+"
	case r >= '▀' && r <= '▟':
		return "#"
	case r >= '⠀' && r <= '⣿':
		return "."
	case unicode.Is(unicode.Mn, r):
		return ""
	}
	// Accented letters and subscripts decompose into a plain one.
	if base := norm.NFKD.String(string(r))[0]; base < utf8.RuneSelf {
		return string(base)
	}
	return "?"
}

var superscripts = map[rune]string{
	'⁰': "0", '¹': "1", '²': "2", '³': "3", '⁴': "4", '⁵': "5", '⁶': "6", '⁷': "7", '⁸': "8", '⁹': "9",
	'⁺': "+", '⁻': "-", 'ᵀ': "'", 'ᵏ': "k", 'ⁿ': "n", 'ᵖ': "p", 'ᴺ': "N",
}

var spellings = func() map[rune]string {
	const pairs = `
		α alpha β beta γ gamma δ delta ε eps η eta θ theta κ kappa λ lambda μ mu µ u ν nu π pi ρ rho
		σ sigma τ tau φ phi ω omega Δ d Φ Phi Σ sum ∑ sum Ω Omega Λ Lambda Γ Gamma ℓ l ℝ R
		‖ || − - × x · . ÷ / ± +- ≤ <= ≥ >= ≠ != ≈ ~ ⪰ >= ⪯ <= ≻ > ≺ < ∞ inf √ sqrt ∇ grad ∂ d
		∈ in ⟨ < ⟩ > ½ 1/2 ⅓ 1/3 ¼ 1/4 ° deg ′ ' ₋ - ∝ ~ ≪ << ≫ >> ⇒ => ∘ o ⋅ .
		≽ >= ≼ <= ⊕ (+) Ł L ⇔ <=> ∗ *
		← <- → -> ↑ ^ ↓ v ↔ <-> ↗ / ↙ / ↖ \ ↘ \ ↵ enter … ... – - — -- ‘ ' ’ ' “ " ” " ‹ < › > « << » >>
		▸ > ▶ > ► > ◂ < ◀ < ▲ ^ ▴ ^ ▼ v ▾ v ● * • * ○ o ◆ * ◇ o ■ # □ o ★ * ☆ * ✓ + ✔ + ✗ x ✘ x ✕ x ⚠ !
		─ - ━ = ╌ . ┄ . ┈ . ═ = ╴ - ╶ - ╸ = ╺ = │ | ┃ | ║ | ╎ : ┆ : ┊ : ╱ / ╲ \
		░ . ▒ : ▓ % ▏ | ▁ _`
	m := map[rune]string{}
	words := strings.Fields(pairs)
	for i := 0; i < len(words); i += 2 {
		r, _ := utf8.DecodeRuneInString(words[i])
		m[r] = words[i+1]
	}
	return m
}()
