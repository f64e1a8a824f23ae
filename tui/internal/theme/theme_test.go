package theme_test

import (
	"strings"
	"testing"

	"github.com/muesli/termenv"

	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestASCIISpellsFormulas(t *testing.T) {
	th := uitest.Mode{Profile: termenv.Ascii, Options: theme.Options{ASCII: true}}.Theme()
	for text, want := range map[string]string{
		"M₂ = τAAᵀ":          "M2 = tau AA'",
		"M₂ ⪰ AM₁⁻¹Aᵀ":       "M2 >= AM1^-1A'",
		"‖Du‖₁ + λ‖u − b‖₁":  "||Du||1 + lambda||u - b||1",
		"Σᵢ|Aᵢⱼ|":            "sumi|Aij|",
		"x⁺ in 128²":         "x+ in 128^2",
		"╭─ café 猫 ─╮":       "+- cafe ? -+",
		"\x1b[1mτ\x1b[0m=1":  "\x1b[1mtau\x1b[0m=1",
		"bad \xff byte, x̄.": "bad ? byte, x.",
	} {
		if got := th.Text(text); got != want {
			t.Errorf("Text(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestSeriesDifferAtEveryDepth(t *testing.T) {
	for _, profile := range []termenv.Profile{termenv.TrueColor, termenv.ANSI256, termenv.ANSI} {
		for _, light := range []bool{false, true} {
			th := uitest.Mode{Profile: profile, Options: theme.Options{Light: light}}.Theme()
			seen := map[theme.Color]bool{th.Colors.Faint: true}
			for i := range 8 {
				if seen[th.Series(i)] {
					t.Errorf("%s, light %v: curve %d repeats a colour", profile.Name(), light, i)
				}
				seen[th.Series(i)] = true
			}
		}
	}
}

func TestColorSequences(t *testing.T) {
	for _, c := range []struct {
		mode    uitest.Mode
		r, g, b uint8
		want    string
	}{
		{uitest.Mode{Profile: termenv.TrueColor}, 1, 2, 3, "48;2;1;2;3"},
		{uitest.Mode{Profile: termenv.TrueColor, Options: theme.Options{LowBandwidth: true}}, 255, 0, 0, "48;5;196"},
		{uitest.Mode{Profile: termenv.ANSI256}, 128, 128, 128, "48;5;244"},
		{uitest.Mode{Profile: termenv.ANSI256}, 95, 135, 215, "48;5;68"},
		{uitest.Mode{Profile: termenv.ANSI}, 110, 120, 125, "100"},
		{uitest.Mode{Profile: termenv.Ascii}, 255, 0, 0, "49"},
	} {
		if got := string(c.mode.Theme().RGB(c.r, c.g, c.b).AppendSGR(nil, true)); got != c.want {
			t.Errorf("%s: (%d, %d, %d) gives %s, want %s", c.mode.Profile.Name(), c.r, c.g, c.b, got, c.want)
		}
	}
}

func TestNoColorKeepsEmphasis(t *testing.T) {
	th := uitest.Mode{Profile: termenv.Ascii}.Theme()
	selected := th.Selected.Render("tab")
	uitest.CheckBlock(t, th, selected, 3, 1)
	if !strings.Contains(selected, "7m") {
		t.Errorf("the selected tab is %q, which is not reversed", selected)
	}
}
