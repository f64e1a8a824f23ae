package glossary

import (
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

func headings(entries []*Entry) string {
	var names []string
	for _, e := range entries {
		names = append(names, e.Names[0])
	}
	return strings.Join(names, "|")
}

func TestTermsAreFoundInProseAndFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"M₂ ≽ AM₁⁻¹Aᵀ":                        "M₁|≽|A|⁻¹|ᵀ",
		"⟨Ax, z⟩ − g*(z)":                     "⟨ ⟩|A|x|dual variable|conjugate",
		"A timid σ. A is long.":               "σ|A",
		"Saddle gaps, the gap, PDHG's epochs": "saddle gap|gap|PDHG|epoch",
		"Press v at 1e-6, as x steps":         "x",
		"Φ* and φ":                            "optimum|saddle function",
	} {
		if got := headings(In(text)); got != want {
			t.Errorf("%q mentions %s, want %s", text, got, want)
		}
	}
	if got := Rest("a ψ and q"); !slices.Equal(got, []string{"a", "ψ", "and", "q"}) || IsSymbol("a") || IsSymbol("and") || !IsSymbol("ψ") {
		t.Errorf("the rest is %q", got)
	}
}

func TestEachSpellingLeadsToItsOwnEntry(t *testing.T) {
	for _, e := range All() {
		if e.Text == "" {
			t.Errorf("%s has no text", e.Heading())
		}
		for _, spelling := range e.Spellings() {
			if found := In(spelling); len(tokenize(spelling)) > 0 && (len(found) != 1 || found[0] != e) {
				t.Errorf("%q of %s leads to %s", spelling, e.Heading(), headings(found))
			}
		}
	}
}

func TestTheMenusAndTheGlossaryUseNoSymbolWithoutAnEntry(t *testing.T) {
	var texts []string
	for _, e := range All() {
		texts = append(texts, e.Text)
	}
	for _, c := range slices.Concat(solve.Preconditioners(), solve.Inners()) {
		texts = append(append(texts, c.Title, c.Summary), c.Formula...)
	}
	for _, k := range problem.Kinds() {
		texts = append(texts, k.Title, k.Summary, k.Formula)
	}
	for _, text := range texts {
		if symbols := slices.DeleteFunc(Rest(text), func(s string) bool { return !IsSymbol(s) }); len(symbols) > 0 {
			t.Errorf("the glossary lacks %q, of %q", symbols, text)
		}
	}
	for _, term := range strings.Split("conjugate,prox,y,slack,≽,divergence,Poisson equation,saddle gap,Lyapunov function,coercive,KŁ,"+
		"passes over A,certified,infeasible,unbounded,inconsistent,converged,diverged,max-iter,timeout", ",") {
		if len(In(term)) != 1 || len(Rest(term)) > 0 {
			t.Errorf("%s has no entry", term)
		}
	}
}
