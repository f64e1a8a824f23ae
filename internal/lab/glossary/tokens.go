package glossary

import (
	"regexp"
	"strings"
	"unicode"
)

var (
	// A token is a number, a norm that has its own entry, a word, or one letter or
	// sign with its star and subscript. Arithmetic and punctuation are not tokens.
	tokenPattern = regexp.MustCompile(`\d[\d.]*(?:e-?\d+|[kM]\b)?|‖A‖|‖[₁₂]|\b[xz]-steps?|[A-Za-zŁé]+(?:\d\b)?\*?[₁₂]?|\p{Greek}\*?[₁₂]?|[\p{Lm}ℓ‖⟨⟩⁺⁻∀-⋿⪰]`)
	// A product of two one-letter symbols, such as Ax or AM₁.
	productPattern = regexp.MustCompile(`^(?:[ADRK][ADRMxuzv]|zx)\*?[₁₂]?$`)
	// "A" that opens a sentence, or follows a drawing, before a word that is no verb of the matrix.
	articlePattern = regexp.MustCompile(`(^|[.:?!│✓✗)] *)A (\[*[a-z]{2,}|Poisson|KŁ)`)
	matrixVerbs    = regexp.MustCompile(`A (is|has|and|fixes)$`)
	// A possessive, and a letter that names a key.
	noisePattern = regexp.MustCompile(`'s\b|[Pp]ress [a-z]\b`)
)

func tokenize(text string) []string {
	text = articlePattern.ReplaceAllStringFunc(noisePattern.ReplaceAllString(text, ""), func(s string) string {
		if matrixVerbs.MatchString(s) {
			return s
		}
		return strings.Replace(s, "A ", "a ", 1)
	})
	var tokens []string
	for _, token := range tokenPattern.FindAllString(text, -1) {
		switch {
		case unicode.IsDigit(rune(token[0])), strings.ContainsAny(token, "−≤≥≠≈⋅√∞"):
		case productPattern.MatchString(token):
			tokens = append(tokens, token[:1], token[1:])
		default:
			tokens = append(tokens, token)
		}
	}
	return tokens
}

// key is the same for spellings that differ by capitals or a plural. Symbols keep their case.
func key(tokens []string) string {
	keys := make([]string, len(tokens))
	for i, token := range tokens {
		if keys[i] = token; !IsSymbol(token) {
			keys[i] = strings.ToLower(token)
			if len(token) > len("its") {
				keys[i] = strings.TrimSuffix(keys[i], "s")
			}
		}
	}
	return strings.Join(keys, " ")
}

// IsSymbol reports whether one of Rest's results is a letter or a sign, not a word.
func IsSymbol(token string) bool {
	letters := []rune(strings.TrimRight(token, "*₁₂"))
	return len(letters) <= 1 && token != "a" || token == "‖A‖"
}
